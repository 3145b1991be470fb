import { execFile } from 'node:child_process';
import { appendFileSync, mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { promisify } from 'node:util';
import { build } from 'esbuild';
import { expect, it } from 'vitest';
import { families } from '../../src/index.js';
import { scratch } from '../support/real-data.js';
import { blocksIn, filesIn, PAGES, textOf } from './manual.js';

const examples = PAGES.flatMap((page) =>
  blocksIn(page)
    .filter(({ language }) => /^tsx?$/.test(language))
    .map((block, index) => ({ name: `${basename(page, '.md')}-${index}`, ...block })),
);

const NEEDS_DEVICE = /^[^/\n]*\b(serial|tcp|ble|usb|scan|ms5837)\(|'divestream\/(web|ble)'|transport: Transport/m;

/** What each of the others prints. */
const OUTPUTS = {
  'README-0': /^([\d.]+ m\n){7}$/,
  'api-3': /^[\d.]+ m\n$/,
  'decompression-0': /^0 0 0\n135 .*\n1500 [1-9].*\n1644 .*\n$/,
  'decompression-1': /^[\d.]+ min \[\s+\{.*depth: 18/s,
  'emulators-0': /code: 'io'/,
  'operators-0': /type: 'vendor',\s+data: Uint8Array\(16\) \[(\s+2,){15}\s+2\s+\]/,
  'reactive-apps-0': /^connecting 0 0\n.*\ndone 1 7\n$/s,
  'traces-0': /^7 dives\n(.*?\ndive(?=\n)){7}/s,
};

/** For an example that only defines a function. */
const CALLS = {
  'api-3': `
    const { downloadDives } = await import('divestream');
    const { demoDevice, fastForward, virtualLink } = await import('divestream/testing');
    const { model, emulator } = demoDevice();
    const { dives } = await downloadDives(model, virtualLink(emulator, { scheduler: fastForward() }));
    console.log(read(dives[0].record.data).maxDepth, 'm');`,
};

/** A project that has the built package installed. */
function userProject() {
  const path = scratch();
  mkdirSync(path('node_modules'));
  symlinkSync(resolve('.'), path('node_modules', 'divestream'), 'junction');
  for (const name of ['rxjs', '@types', '@angular'])
    symlinkSync(resolve('node_modules', name), path('node_modules', name), 'junction');
  writeFileSync(path('package.json'), '{"type": "module"}');
  return path;
}

it('every example compiles, and those that need no device run', async () => {
  const path = userProject();
  for (const { name, language, code } of examples) writeFileSync(path(`${name}.${language}`), code);
  writeFileSync(
    path('tsconfig.json'),
    JSON.stringify({
      compilerOptions: {
        strict: true,
        module: 'nodenext',
        target: 'es2022',
        types: ['node'],
        jsx: 'preserve',
        jsxImportSource: 'react',
      },
    }),
  );
  const node = async (file: string) => (await promisify(execFile)(process.execPath, [file], { cwd: path() })).stdout;
  expect(await node(resolve('node_modules/typescript/bin/tsc')).catch(({ stdout }) => stdout)).toBe('');

  for (const [name, call] of Object.entries(CALLS)) appendFileSync(path(`${name}.js`), call);
  const runnable = examples.filter(({ code }) => !NEEDS_DEVICE.test(code)).map(({ name }) => name);
  expect(runnable.sort()).toEqual(Object.keys(OUTPUTS));
  await Promise.all(runnable.map(async (name) => expect(await node(`${name}.js`), name).toMatch(OUTPUTS[name])));
});

it('an app of one family bundles for a browser, with no other family', async () => {
  const contents =
    "export { download, parseWith, replay, toXml } from 'divestream'; export { petrel } from 'divestream/families/petrel';";
  const { outputFiles } = await build({
    stdin: { contents, resolveDir: userProject()() },
    bundle: true,
    format: 'esm',
    platform: 'browser',
    write: false,
  });
  const included = families.filter(({ models }) => outputFiles[0].text.includes(`"${models[0].product}"`));
  expect(included.map(({ name }) => name)).toEqual(['petrel']);
});

it("the tutorial's excerpts are the example's own code", () => {
  const files = ['src', 'test'].flatMap((folder) => filesIn(`examples/driver/${folder}`, '.ts')).map(textOf);
  const excerpts = blocksIn('docs/drivers.md').filter(({ language }) => language === 'ts excerpt');
  expect(excerpts).toHaveLength(6);
  expect(excerpts.filter(({ code }) => !files.some((text) => text.includes(code)))).toEqual([]);
});
