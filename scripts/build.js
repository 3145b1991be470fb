// Builds dist/: the library with its declarations, an entry point per family, the bundled command and the dashboard.
import { execFileSync } from 'node:child_process';
import { chmodSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';
import { build as buildPage } from 'vite';

const manifest = JSON.parse(readFileSync('package.json', 'utf8'));

rmSync('dist', { recursive: true, force: true });
execFileSync(process.execPath, ['node_modules/typescript/bin/tsc'], { stdio: 'inherit' });

mkdirSync('dist/families');
for (const path of readdirSync('src/protocols', { recursive: true, encoding: 'utf8' })) {
  const [vendor, family, file] = path.split(/[\\/]/);
  if (file !== 'index.ts') continue;
  for (const extension of ['js', 'd.ts']) {
    writeFileSync(
      `dist/families/${family}.${extension}`,
      `export * from '../protocols/${vendor}/${family}/index.js';\n`,
    );
  }
}

rmSync('dist/cli', { recursive: true });
await build({
  entryPoints: ['src/cli/main.ts'],
  outfile: manifest.bin.divestream,
  bundle: true,
  platform: 'node',
  format: 'esm',
  target: 'node20',
  external: Object.keys(manifest.optionalDependencies),
  // Its ES modules can be tree-shaken; the ones that Node would pick cannot.
  alias: { rxjs: './node_modules/rxjs/dist/esm/index.js' },
  // commander and cli-progress are CommonJS, and require Node's own modules.
  banner: {
    js: "#!/usr/bin/env node\nimport { createRequire as requireFrom } from 'node:module';\nconst require = requireFrom(import.meta.url);",
  },
});
chmodSync(manifest.bin.divestream, 0o755);

await buildPage({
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
