import { expect, it } from 'vitest';
import { download, findModel } from '../../../src/index.js';
import { hid, usb, type WebUsbDevice } from '../../../src/node.js';
import { bytes, fixed, request, session } from '../../../src/streams/index.js';
import { scripted } from '../../../src/testing/index.js';
import { map, take } from 'rxjs';
import { fakeNodeHid, fakeUsbDevice, withoutStrings } from '../../support/devices/usb.js';
import { sampleDevice, variants } from '../../support/kits.js';
import { outcomeOf } from '../../support/running.js';

const cobalt = sampleDevice('cobalt', variants.find(({ family }) => family === 'cobalt')!.name, { samples: 700 });
const eon = sampleDevice('eonsteel', 'over-usb');
const fakeCobalt = () => fakeUsbDevice(cobalt.emulator, cobalt.model.usbId!);
const onBus = (...devices: WebUsbDevice[]) => usb(cobalt.model, { usbBus: { getDevices: async () => devices } });

it('downloads a Cobalt through a USBDevice', async () => {
  const { device, state } = fakeCobalt();
  const other = withoutStrings({ vendorId: 0x046d, productId: 0xc077 });
  expect(await outcomeOf(download(cobalt.model, onBus(other, withoutStrings(device))))).toMatchObject({
    data: cobalt.data,
    warnings: [],
    error: undefined,
  });
  expect([cobalt.dives[0].length > 8192, state]).toMatchObject([true, { isOpen: false, isClaimed: false }]);
});

it('loses nothing of an answer that ends in a full packet', async () => {
  const answer = bytes(Array.from({ length: 128 }, (_, index) => index));
  const emulator = scripted(
    Infinity,
    (say) =>
      function* () {
        yield 1;
        say(answer);
      },
  );
  const events = session(onBus(fakeUsbDevice(emulator, cobalt.model.usbId!).device), {
    policy: () => ({ timeout: 5000, retries: 0, quiet: 1 }),
    work: (wire) =>
      request(wire, [1]).pipe(
        fixed(128),
        take(1),
        map((data) => ({ type: 'vendor' as const, data })),
      ),
  });
  expect((await outcomeOf(events)).events).toEqual([{ type: 'vendor', data: answer }]);
});

it('explains a USB device that is absent, or taken', async () => {
  const { device, state } = fakeCobalt();
  device.claimInterface = () => Promise.reject(new Error('interface is busy'));
  const errorOn = async (...devices) => (await outcomeOf(download(cobalt.model, onBus(...devices)))).error;
  expect(await errorOn()).toMatchObject({ code: 'no-device', message: 'No USB device 0471:0888 is plugged in' });
  expect(await errorOn(device)).toMatchObject({ code: 'no-access', hint: expect.stringContaining('udev') });
  expect(state.isOpen).toBe(false);
});

it('finds a HID device by its model, its id or its path', async () => {
  const { nodeHid } = fakeNodeHid(eon.emulator, eon.model.usbId!);
  for (const target of [eon.model, '1493:0030', '/dev/hidraw1'])
    expect((await outcomeOf(download(eon.model, hid(target, { nodeHid })))).data).toEqual(eon.data);
  expect((await outcomeOf(download(eon.model, hid(findModel('D5'), { nodeHid })))).error?.code).toBe('no-device');
});

it('names the libraries that node-hid needs, if its binary does not load', async () => {
  const { nodeHid } = fakeNodeHid(eon.emulator, eon.model.usbId!);
  nodeHid.devicesAsync = () => Promise.reject(new Error('libudev.so.1: cannot open shared object file'));
  expect((await outcomeOf(download(eon.model, hid(eon.model, { nodeHid })))).error).toMatchObject({
    code: 'unsupported',
    hint: expect.stringMatching(/npm install node-hid.*libudev/),
  });
});
