// How the built command chooses between the two nobles on each system, and explains one that fails.
import { expect, it } from 'vitest';
import { resultOf } from '../support/command.js';
import { ADDRESS, idOf } from '../support/devices/bluetooth.js';
import { FLAVOUR_NAMES } from '../support/devices/flavours.js';
import { onFakeRadio } from '../support/hosted-radio.js';
import { sampleDevice } from '../support/kits.js';

const start = onFakeRadio();
const run = (radio: object, ...args: string[]) => resultOf(start(radio, ...args));
const dataIn = (json: string) => JSON.parse(json).dives.map(({ record }) => record.data);

const { data } = sampleDevice('petrel', 'over-ble');
const teric = { model: 'Teric', dives: data, gatt: 'shearwater' };

it.each([
  [{ throws: 'EAFNOSUPPORT' }, /^error: This computer has no Bluetooth.*\nPlug in/],
  [{ throws: 'MODULE_NOT_FOUND' }, /^error: BlueZ does not answer.*\n.*systemctl.*\n.*npm install @abandonware\/noble/],
  [{ throws: 'MODULE_NOT_FOUND', others: 'MODULE_NOT_FOUND' }, /^error: .*did not load.*\n.*npm install @stoprocent/],
  [{ flavour: 'Linux, BlueZ', state: 'refusesScan' }, /^error: .*did not start to scan \(Resource Not Ready\)/],
  [{ flavour: 'macOS, abandonware', aborts: true }, /^error: .*not allowed.*\n.*Privacy & Security/],
  [
    { flavour: 'Windows, abandonware', throws: 'MODULE_NOT_FOUND', others: 'ERR_DLOPEN_FAILED' },
    /npm install @abandonware\/noble.*Visual Studio/,
  ],
  [{ state: 'unauthorized' }, /^error: .*not allowed.*\n.*setcap/],
  [{ state: 'poweredOff' }, /^error: Bluetooth is off.*\nTurn Bluetooth on/],
])('a radio that fails with %o is explained', async (radio, message) => {
  expect(await run(radio, '-d', 'Teric', 'download', ADDRESS)).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(message),
  });
});

it.each(FLAVOUR_NAMES)('on %s, the package that works is found and used', async (flavour) => {
  const args = ['-d', 'Teric', 'download', '-t', 'ble', '-f', 'json', idOf(ADDRESS, flavour)];
  const { stdout } = await run({ flavour, devices: [teric] }, ...args);
  expect(dataIn(stdout)).toEqual(data);
});

it('--radio chooses the package, and no other is tried', async () => {
  const scanWith = (radio: string) =>
    run({ devices: [teric] }, '--radio', radio, 'scan', '-t', 'ble', '--seconds', '1');
  expect(await Promise.all([scanWith('abandonware'), scanWith('stoprocent')])).toMatchObject([
    { status: 0, stdout: expect.stringContaining('Shearwater Teric') },
    { status: 1, stderr: expect.stringMatching(/^error: BlueZ does not answer.*\n.*\n$/) },
  ]);
});

it('a device that BlueZ only remembers is not listed, but is reached by its address', async () => {
  const radio = { flavour: 'Linux, BlueZ', devices: [{ ...teric, isRemembered: true }] };
  const [seen, reached] = await Promise.all([
    run(radio, 'scan', '-t', 'ble', '--seconds', '1', '--all'),
    run(radio, '-d', 'Teric', 'download', '-f', 'json', ADDRESS),
  ]);
  expect([seen.stdout, dataIn(reached.stdout)]).toEqual(['', data]);
});

it("noble's own HCI code finds a device on an adapter of either age, or says why it cannot", async () => {
  const scanOn = (takes: string, hears?: string) =>
    run({ controller: { takes, hears } }, 'scan', '-t', 'ble', '--seconds', '1');
  const found = { status: 0, stdout: expect.stringMatching(/aa:bb:cc:00:00:01 +Perdix +Shearwater Perdix/) };
  const scans = [scanOn('legacy', 'Perdix'), scanOn('extended', 'Perdix'), scanOn('extended'), scanOn('none')];
  expect(await Promise.all(scans)).toMatchObject([
    found,
    found,
    { status: 1, stderr: expect.stringMatching(/^error: .*refused the usual scan.*\n.*BlueZ/) },
    { status: 1, stderr: expect.stringMatching(/^error: .*did not start to scan/) },
  ]);
});

it('a scan that could not cover Bluetooth does not say that nothing is there', async () => {
  const { stderr } = await run({ state: 'poweredOff' }, '-d', 'Teric', 'download');
  expect(stderr).toMatch(/Bluetooth is off/);
  expect((await run({ state: 'poweredOff' }, '-q', 'scan')).stderr).not.toMatch(/was found/);
});

it('doctor names the package in use, and what kept the other from working', async () => {
  const [working, broken] = await Promise.all([
    run({ devices: [teric] }, 'doctor'),
    run({ state: 'unauthorized' }, 'doctor'),
  ]);
  expect(working.stdout).toMatch(/^divestream \S+, Node [^]*\n {2}@stoprocent\/noble 2\./);
  expect(working.stdout).toMatch(/\(ble\): can work\n.*BlueZ does not answer.*\n.*scans, with @abandonware/);
  expect(working.stdout).not.toContain(ADDRESS);
  expect([broken.status, broken.stdout]).toEqual([0, expect.stringMatching(/\(ble\): CANNOT WORK\n.*\n.*setcap/)]);
});
