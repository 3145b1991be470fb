// Builds dist/: the library with its declarations, the command and the dashboard.
import { execFileSync } from 'node:child_process';
import { chmodSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { build } from 'vite';

const manifest = JSON.parse(readFileSync('package.json', 'utf8'));
const filesIn = (folder) =>
  readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .map((path) => `${folder}/${path.replaceAll('\\', '/')}`)
    .filter((path) => statSync(path).isFile());

/** Each family gets an entry point, under its own name alone. */
function addFamilies() {
  mkdirSync('dist/families');
  for (const path of filesIn('src/protocols')) {
    const [, , vendor, family, file] = path.split('/');
    if (file !== 'index.ts') continue;
    for (const extension of ['js', 'd.ts']) {
      writeFileSync(
        `dist/families/${family}.${extension}`,
        `export * from '../protocols/${vendor}/${family}/index.js';\n`,
      );
    }
  }
}

/** Removes the modules and declarations that no entry point leads to. */
function prune() {
  const named = Object.values(manifest.exports).flatMap(({ types, default: code }) => (types ? [types, code] : []));
  const entries = [...named.filter((path) => !path.includes('*')), ...filesIn('dist/families')];
  const reached = new Set(entries.map((path) => join(path)));
  for (const path of reached) {
    const extension = path.endsWith('.d.ts') ? 'd.ts' : 'js';
    for (const [, module] of readFileSync(path, 'utf8').matchAll(/['"](\.\.?\/[^'"]+)\.js['"]/g)) {
      reached.add(join(dirname(path), `${module}.${extension}`));
    }
  }
  for (const path of filesIn('dist')) if (!reached.has(join(path))) rmSync(path);
}

/** Where the compiler has inferred a typed array, it names a buffer type, which TypeScript 5.6 does not take. */
function plainArrays() {
  for (const path of filesIn('dist').filter((file) => file.endsWith('.d.ts')))
    writeFileSync(path, readFileSync(path, 'utf8').replace(/(?<=\dArray|DataView|Buffer)<ArrayBuffer(Like)?>/g, ''));
}

/** The modules stay apart, so that an app's bundler can leave out the families that it does not use. */
function buildLibrary() {
  execFileSync(process.execPath, ['node_modules/typescript/bin/tsc'], { stdio: 'inherit' });
  addFamilies();
  prune();
  plainArrays();
}

async function buildCommand() {
  await build({
    configFile: false,
    logLevel: 'warn',
    ssr: { noExternal: true },
    // Its ES modules can be tree-shaken; the ones that Node would pick cannot.
    resolve: { alias: { rxjs: resolve('node_modules/rxjs/dist/esm/index.js') } },
    build: {
      ssr: 'src/cli/main.ts',
      target: 'node20',
      emptyOutDir: false,
      minify: !process.env.PROFILE,
      license: { fileName: 'cli/licenses.md' },
      // CommonJS starts sooner than ES modules do.
      rolldownOptions: { output: { format: 'cjs', entryFileNames: 'cli.cjs', chunkFileNames: 'cli/[name].cjs' } },
    },
  });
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
buildLibrary();
await buildCommand();
await buildDashboard();
