// The built command and the real node-hid, with a hidraw device that umockdev fakes from a trace of the reference.
import { spawn } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { COMMAND, resultOf } from '../support/command.js';
import { traceOf } from '../support/fixtures.js';
import { sampleDevice } from '../support/kits.js';
import { scratch } from '../support/real-data.js';

const NODE = '/dev/hidraw7';
const PARENT = '/devices/usb1/0003:1493:0030.0001';
const DEVICE = String.raw`P: ${PARENT}/hidraw/hidraw7
N: hidraw7
E: DEVNAME=${NODE}
E: SUBSYSTEM=hidraw
A: dev=245:7
L: device=../../../0003:1493:0030.0001

P: ${PARENT}
E: SUBSYSTEM=hid
E: HID_ID=0003:00001493:00000030
E: HID_NAME=Suunto EON Steel
E: HID_UNIQ=1
H: report_descriptor=0600FF0901A101C0
`;
const IOCTLS = `@DEV ${NODE}\nHIDIOCGRDESCSIZE 0 08000000\n`;

const escaped = (hex: string) =>
  [...Buffer.from(hex, 'hex')]
    .map((byte) => (byte === 94 ? '^`' : byte <= 32 ? `^${String.fromCharCode(byte + 64)}` : String.fromCharCode(byte)))
    .join('');

// The fake node is a stream of bytes, so only a pause keeps two reports apart.
const dialogue = [...traceOf('eonsteel', 'over-usb').matchAll(/(Read|Write): .*data=(\w+)/g)].map(
  ([, direction, data]) => `${direction[0].toLowerCase()} 40 ${escaped(data)}\n`,
);

function underMock(script: string[], device: string, ...args: string[]) {
  const path = scratch();
  writeFileSync(path('device'), device);
  writeFileSync(path('ioctls'), IOCTLS);
  writeFileSync(path('script'), script.join(''), 'latin1');
  const mocks = ['-d', path('device')];
  if (script.length > 0) mocks.push('-i', `${NODE}=${path('ioctls')}`, '-s', `${NODE}=${path('script')}`);
  return resultOf(spawn('umockdev-run', [...mocks, '--', process.execPath, COMMAND, ...args]));
}

const { data } = sampleDevice('eonsteel', 'over-usb');
const dataIn = (json: string) => JSON.parse(json).dives.map(({ record }) => record.data);

it('scan names an EON Steel', async () => {
  const { stdout } = await underMock([], DEVICE, 'scan', '-t', 'usbhid');
  expect(stdout).toMatch(/\nusbhid +\/dev\/hidraw7 +Suunto EON Steel +Suunto EON Steel\n$/);
});

/** Like most, it has no serial number, for which the usb package would open it. */
const MOUSE = `P: /devices/pci0000:00/usb1/1-4
E: SUBSYSTEM=usb
E: DEVTYPE=usb_device
${Object.entries({
  busnum: 1,
  devnum: 5,
  devpath: 4,
  idVendor: '045e',
  idProduct: '00cb',
  bcdDevice: '0100',
  version: ' 2.00',
  bDeviceClass: '00',
  bDeviceSubClass: '00',
  bDeviceProtocol: '00',
  speed: 1.5,
  product: 'Mouse',
})
  .map(([name, value]) => `A: ${name}=${value}\n`)
  .join('')}
`;

it('a mouse beside it does not end the scan', async () => {
  const { status, stdout } = await underMock([], MOUSE + DEVICE, 'scan', '--all', '--seconds', '0');
  expect([status, stdout]).toEqual([0, expect.stringMatching(/\nusbhid +\/dev\/hidraw7 +Suunto EON Steel/)]);
  expect(stdout).toMatch(/\nusb +045e:00cb +Mouse/);
});

it('doctor gives the udev rule for a device that cannot be opened', async () => {
  const { stdout } = await underMock([], DEVICE.replace('N: hidraw7\n', ''), 'doctor');
  expect(stdout).toMatch(/\(usbhid\): CANNOT WORK\n.*EON Steel.* cannot be opened/);
  expect(stdout).toContain('SUBSYSTEM=="hidraw", ATTRS{idVendor}=="1493", ATTRS{idProduct}=="0030", TAG+="uaccess"');
});

it('download finds it with no flags, and says what the reference said', { retry: 2 }, async () => {
  const { status, stdout, stderr } = await underMock(dialogue, DEVICE, 'download', '-f', 'json');
  expect([status, stderr, dataIn(stdout)]).toEqual([0, expect.stringContaining('Downloaded 3 dives'), data]);
});

it('a device that cannot be opened is explained', async () => {
  const { status, stderr } = await underMock(
    [],
    DEVICE.replace('N: hidraw7\n', ''),
    '-d',
    'EON Steel',
    'download',
    NODE,
  );
  expect([status, stderr]).toEqual([1, expect.stringMatching(/Cannot open \/dev\/hidraw7.*\n.*udev rule/)]);
});
