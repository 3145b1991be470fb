// Builds dist/: the library with its declarations, the command and the dashboard.
import { execFileSync } from 'node:child_process';
import { chmodSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { build } from 'vite';

const manifest = JSON.parse(readFileSync('package.json', 'utf8'));
const filesIn = (folder) =>
  readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map(({ parentPath, name }) => join(parentPath, name).replaceAll('\\', '/'));

const FAMILY_SOURCE = /^src\/(protocols\/[^/]+\/([^/]+)\/index)\.ts$/;

/** The name of each entry point's file in dist/, and its module in src/. */
const entries = [
  ...['index', 'node', 'web', 'streams/index', 'testing/index', 'deco/index'].map((name) => [name, name]),
  ...filesIn('src').flatMap((path) => {
    const [, module, family] = FAMILY_SOURCE.exec(path) ?? [];
    return family ? [[`families/${family}`, module]] : [];
  }),
];

/** Keeps those that an entry point leads to. */
function buildDeclarations() {
  execFileSync(process.execPath, ['node_modules/typescript/bin/tsc'], { stdio: 'inherit' });
  mkdirSync('dist/families');
  for (const [name, module] of entries) {
    if (name !== module) writeFileSync(`dist/${name}.d.ts`, `export * from '../${module}.js';\n`);
  }
  const reached = new Set(entries.map(([name]) => join('dist', `${name}.d.ts`)));
  for (const path of reached) {
    for (const [, imported] of readFileSync(path, 'utf8').matchAll(/['"](\.\.?\/[^'"]+)\.js['"]/g)) {
      reached.add(join(dirname(path), `${imported}.d.ts`));
    }
  }
  for (const path of filesIn('dist')) if (!reached.has(join(path))) rmSync(path);
}

const forNode = (options, { build: more, ...config } = {}) =>
  build({
    configFile: false,
    logLevel: 'warn',
    build: { ssr: true, target: 'node20', emptyOutDir: false, rolldownOptions: options, ...more },
    ...config,
  });

/** Node takes a millisecond over each file that it imports, so modules that are always used together are joined. */
const buildLibrary = () =>
  forNode({
    input: Object.fromEntries(entries.map(([name, module]) => [name, `src/${module}.ts`])),
    output: { entryFileNames: '[name].js', chunkFileNames: 'chunks/[name].js' },
  });

/** CommonJS starts sooner than ES modules do. */
async function buildCommand() {
  await forNode(
    {
      input: 'src/cli/main.ts',
      output: { format: 'cjs', entryFileNames: 'cli.cjs', chunkFileNames: 'cli/[name].cjs' },
    },
    {
      ssr: { noExternal: true },
      // Its ES modules can be tree-shaken; the ones that Node would pick cannot.
      resolve: { alias: { rxjs: join(process.cwd(), 'node_modules/rxjs/dist/esm/index.js') } },
      build: { minify: !process.env.PROFILE, license: { fileName: 'cli/licenses.md' } },
    },
  );
  chmodSync(manifest.bin.divestream, 0o755);
}

const buildDashboard = () =>
  build({
    configFile: false,
    root: 'src/dashboard',
    base: './',
    logLevel: 'warn',
    build: {
      outDir: '../../dist/dashboard',
      emptyOutDir: true,
      assetsDir: '',
      cssCodeSplit: false,
      modulePreload: false,
      license: { fileName: 'licenses.md' },
      // It holds every family, since a dropped log may be of any.
      chunkSizeWarningLimit: 1000,
      rolldownOptions: { output: { format: 'iife' } },
    },
    plugins: [
      {
        // A page that is opened from the disk may load neither modules nor anything marked `crossorigin`.
        name: 'classic-script',
        transformIndexHtml: (html) => html.replace('type="module"', 'defer').replaceAll(' crossorigin', ''),
      },
    ],
  });

rmSync('dist', { recursive: true, force: true });
buildDeclarations();
await buildLibrary();
await buildCommand();
await buildDashboard();
