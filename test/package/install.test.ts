// The package as users get it: installed into an empty folder, from the registry's dependencies.
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { afterAll, beforeAll, expect, inject, it, onTestFinished } from 'vitest';
import { families } from '../../src/index.js';
import { scratch } from '../support/real-data.js';

const manifest = JSON.parse(readFileSync('package.json', 'utf8'));
const NATIVES = Object.keys(manifest.optionalDependencies);
const ENTRY_POINTS = Object.keys(manifest.exports)
  .filter((path) => !path.endsWith('.json'))
  .flatMap((path) => (path.endsWith('*') ? families.map(({ name }) => path.replace('*', name)) : path))
  .map((path) => path.replace('.', 'divestream'));

const path = scratch(((remove) => afterAll(remove, 300_000)) as never);
const run = (cwd: string, program: string, args: string[], env = {}) =>
  promisify(execFile)(program, args, { cwd, env: { ...process.env, ...env } });

const packed = inject('packed');
const sources = { tarball: packed.tarball, git: `git+${pathToFileURL(path('repository')).href}` };

beforeAll(async () => {
  // A repository of the files as they are now, committed or not.
  const filter = (file: string) => !/(^|\/)(node_modules|dist|\.git)$/.test(file);
  cpSync('.', path('repository'), { recursive: true, filter });
  const git = (...args: string[]) => run(path('repository'), 'git', args);
  await git('init', '-q');
  await git('add', '.');
  await git('-c', 'user.name=test', '-c', 'user.email=test@example.com', 'commit', '-qm', 'The working tree');
}, 120_000);

it('the tarball holds only the built product and its manual, and passes publint', async () => {
  const outside = packed.files.map((file) => file.path).filter((file) => !/^dist\/|^docs\/.*\.md$/.test(file));
  expect(outside.sort()).toEqual(['LICENSE', 'README.md', 'package.json']);
  expect(packed.size).toBeLessThan(1_200_000);
  await run('.', 'npx', ['publint', '--strict', sources.tarball]);
});

const APP = `
${ENTRY_POINTS.map((name, index) => `import * as entry${index} from '${name}';`).join('\n')}
import { download } from 'divestream';
import { demoDevice, fastForward, virtualLink } from 'divestream/testing';

console.log([${ENTRY_POINTS.map((_, index) => `entry${index}`).join()}].every((entry) => Object.keys(entry).length > 0));
const { model, emulator } = demoDevice();
let dives = 0;
await download(model, virtualLink(emulator, { scheduler: fastForward() })).forEach((event) => {
  // @ts-expect-error Only a dive event has a dive, so the types are not \`any\`.
  if (event.dive) dives++;
});
console.log(dives);`;

async function checkLibrary(app: string) {
  writeFileSync(join(app, 'app.ts'), APP);
  const types = ['--typeRoots', resolve('node_modules/@types'), '--types', 'node'];
  const compile = ['--strict', '--module', 'nodenext', '--target', 'es2022', ...types, 'app.ts'];
  await run(app, process.execPath, [resolve('node_modules/typescript/bin/tsc'), ...compile]);
  expect((await run(app, process.execPath, ['app.js'])).stdout).toBe('true\n7\n');
}

async function checkCommand(app: string) {
  const command = join(app, 'node_modules/.bin/divestream');
  const demo = await run(app, command, ['-l', 'demo.log', 'demo']);
  expect(demo.stdout.trim().split('\n')).toHaveLength(1 + 7);
  expect((await run(app, command, ['replay', '-f', 'table', 'demo.log'])).stdout).toBe(demo.stdout);

  const server = spawn(command, ['-q', 'dashboard', '--port', '0'], { cwd: app });
  onTestFinished(() => void server.kill());
  const url = String(await once(server.stdout, 'data')).trim();
  const [, script] = /<script[^>]* src="([^"]+)"/.exec(await (await fetch(url)).text())!;
  expect(await (await fetch(new URL(script, url))).text()).toContain('Petrel');

  writeFileSync(join(app, 'no-port'), '');
  return run(app, command, ['-d', 'Petrel 2', 'download', 'no-port']).then(
    () => '',
    ({ stderr }) => stderr,
  );
}

/** Stands in for each native package. Its install script fails, as theirs do with no compiler and no prebuilt binary. */
async function failingNatives() {
  const overrides = {};
  for (const [index, name] of NATIVES.entries()) {
    const folder = path(`native-${index}`);
    mkdirSync(folder, { recursive: true });
    writeFileSync(
      join(folder, 'package.json'),
      JSON.stringify({ name, version: '1.0.0', scripts: { install: 'exit 1' } }),
    );
    overrides[name] = `file:${join(folder, (await run(folder, 'npm', ['pack', '--silent'])).stdout.trim())}`;
  }
  return overrides;
}

it('with no compiler and no install scripts, every kind of link has its package', async () => {
  const app = path('no-scripts');
  mkdirSync(app);
  writeFileSync(join(app, 'package.json'), '{}');
  await run(app, 'npm', [
    'install',
    '--no-audit',
    '--no-fund',
    '--prefer-offline',
    '--ignore-scripts',
    sources.tarball,
  ]);
  const { stdout } = await run(app, join(app, 'node_modules/.bin/divestream'), ['--radio', 'stoprocent', 'doctor']);
  expect(stdout).toContain('BlueZ does not answer (connect');
  expect(stdout).not.toMatch(/did not load|not installed/);
});

it.each([
  ['tarball', 'with'],
  ['tarball', 'without'],
  ['git', 'with'],
  ['git', 'without'],
] as const)('installs from the %s %s the native packages', async (source, natives) => {
  const [app, isBroken] = [path(`${source}-${natives}`), natives === 'without'];
  mkdirSync(app);
  const overrides = isBroken ? await failingNatives() : {};
  writeFileSync(join(app, 'package.json'), JSON.stringify({ type: 'module', overrides }));
  // With no compiler, noble fails too in the clone that npm builds from.
  const compilers = isBroken ? { CC: 'false', CXX: 'false' } : {};
  await run(app, 'npm', ['install', '--no-audit', '--no-fund', '--prefer-offline', sources[source]], compilers);
  expect(NATIVES.filter((name) => existsSync(join(app, 'node_modules', name)))).toEqual(isBroken ? [] : NATIVES);

  await checkLibrary(app);
  const complaint = await checkCommand(app);
  expect(complaint).toMatch(isBroken ? /needs the package serialport/ : /no-port/);
  expect(complaint.includes('needs the package')).toBe(isBroken);
});
