// The library in React Native's JavaScript engine, lowered as its bundler does it.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { findFamily } from '../../src/index.js';
import { toHex } from '../../src/streams/index.js';
import { deviceOf } from '../support/kit.js';
import { kits, variants } from '../support/kits.js';
import { scratch } from '../support/real-data.js';
import { exportsOf } from './exports.js';

const require = createRequire(import.meta.url);
const here = fileURLToPath(new URL('.', import.meta.url));
const path = scratch(afterAll);

const BINARIES = { linux: 'linux64-bin/hermes', darwin: 'osx-bin/hermes', win32: 'win64-bin/hermes.exe' };
/** The others go through the most common service. */
const SERVICES = {
  ostc3: 'telit',
  screen: 'seac',
  goa: 'cressi',
  symbios: 'halcyon',
  i330r: 'pelagic',
  extreme: 'mclean',
};

const devices = variants
  .filter(({ testCase: { model, options } }) => (options?.transport ?? model.transports[0]) === 'ble')
  .map(({ family, kit, testCase, name: variant }) => ({
    family,
    variant,
    name: testCase.model.name,
    options: testCase.options,
    dives: deviceOf(kit, testCase).dives.map(toHex),
    services: SERVICES[family] ?? 'shearwater',
  }));

let reports;

beforeAll(() => {
  const { outputFiles } = buildSync({
    entryPoints: [`${here}app.js`],
    define: { DEVICES: JSON.stringify(devices) },
    bundle: true,
    target: 'es2022',
    write: false,
  });
  // The linter forbids the other methods that Hermes lacks, on any path. This name is also that of many a field.
  expect(outputFiles[0].text.split('\n').filter((line) => line.includes('.at('))).toEqual([]);
  const presets = [[require('@react-native/babel-preset'), { enableBabelRuntime: false }]];
  const options = { filename: 'app.js', cwd: here, presets, babelrc: false, compact: false, sourceType: 'script' };
  writeFileSync(path('app.js'), require('@babel/core').transformSync(outputFiles[0].text, options).code);
  const hermes = `${here}node_modules/hermes-engine-cli/${BINARIES[process.platform]}`;
  const output = execFileSync(hermes, ['-w', path('app.js')], { encoding: 'utf8', maxBuffer: Infinity });
  reports = output
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
}, 300_000);

it('every family with Bluetooth LE is tried', () => {
  const hasBle = ({ family }) => findFamily(family).models.some(({ transports }) => transports.includes('ble'));
  expect(new Set(devices.map(({ family }) => family))).toEqual(
    new Set(kits.filter(hasBle).map(({ family }) => family)),
  );
});

it.for(devices)('$family $variant: Hermes downloads, keeps, replays and exports as Node does', async (device) => {
  const { stored, exports, ...report } = reports[devices.indexOf(device)];
  expect(report).toEqual({ data: device.dives.toSorted(), again: 0, replayed: device.dives.length });
  const texts = new Map<string, string>(stored);
  const logbook = { names: () => texts.keys(), load: (name) => texts.get(name), save: () => undefined };
  expect(exports).toEqual(await exportsOf(logbook));
});
