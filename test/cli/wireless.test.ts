// The built command and the real noble in its own process, on a fake radio.
import { expect, it } from 'vitest';
import { resultOf } from '../support/command.js';
import { ADDRESS } from '../support/devices/bluetooth.js';
import { onFakeRadio } from '../support/hosted-radio.js';
import { sampleDevice } from '../support/kits.js';

const start = onFakeRadio();
const run = (radio: object, ...args: string[]) => resultOf(start(radio, ...args));
const dataIn = (json: string) => JSON.parse(json).dives.map(({ record }) => record.data);

const { data } = sampleDevice('petrel', 'over-ble');
const teric = { model: 'Teric', dives: data, gatt: 'shearwater' };

it('scan shows a name as text', async () => {
  const devices = [teric, { ...teric, name: 'OSTC4\u001b[2J', address: 'aa:bb:cc:00:00:02' }];
  expect(await run({ devices }, 'scan', '-t', 'ble', '--seconds', '1')).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/\nble +aa:bb:cc:00:00:01 +Teric +Shearwater Teric\nble +\S+ +OSTC4\?\[2J +Hein/),
  });
});

it('download needs no flags with one device, and exits by itself', async () => {
  const { status, stdout, stderr } = await run({ devices: [teric] }, 'download', '-t', 'ble', '-f', 'json');
  expect([status, stderr, dataIn(stdout)]).toEqual([0, expect.stringContaining('(Shearwater Teric)'), data]);
});

it('download does not guess between two devices', async () => {
  const devices = [teric, { ...teric, dives: [], address: 'aa:bb:cc:00:00:02' }];
  const [unsure, told] = await Promise.all([
    run({ devices }, 'download', '-t', 'ble'),
    run({ devices }, '-d', 'Teric', 'download', '-f', 'json', ADDRESS),
  ]);
  expect([unsure.status, unsure.stderr]).toEqual([
    1,
    expect.stringMatching(/2 devices: aa:.*01.*aa:.*02.*\nGive the address/),
  ]);
  expect(dataIn(told.stdout)).toEqual(data);
});

it('asks for a PIN once, keeps the access code, and leaves both out of the log', async () => {
  const i330r = sampleDevice('i330r', 'list', { samples: 9 });
  const radio = { devices: [{ model: 'i330R', dives: i330r.data, gatt: 'pelagic', options: { pin: '987654' } }] };
  const typing = (text: string) => {
    const child = start(radio, '-d', 'i330R', '-v', 'download', '-f', 'json', ADDRESS);
    child.stdin.write(text);
    return resultOf(child);
  };
  const first = await typing('111111\r\n987654\r\n');
  expect([first.status, first.stderr.split('PIN shown').length - 1, dataIn(first.stdout)]).toEqual([0, 2, i330r.data]);
  expect(first.stderr).not.toMatch(/987654|090807060504/);
  const second = await typing('');
  expect([second.status, second.stderr.includes('PIN shown'), dataIn(second.stdout)]).toEqual([0, false, i330r.data]);
});

it('timesync sets the clock', async () => {
  const { status, stderr } = await run({ devices: [teric] }, '-d', 'Teric', '-v', 'timesync', ADDRESS);
  expect([status, stderr]).toEqual([0, expect.stringMatching(/Write: .*2E9031[^]*The clock is set/)]);
});

it('a transport that the model lacks is refused before anything is opened', async () => {
  expect(await run({}, '-d', 'EON Core', 'download', '/dev/no-such-port')).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(
      /^error: The Suunto EON Core cannot be reached over a serial port.\nIt has USB HID and Bluetooth LE/,
    ),
  });
});
