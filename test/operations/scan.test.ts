import { firstValueFrom } from 'rxjs';
import { describe, expect, it } from 'vitest';
import { download, identify, models } from '../../src/index.js';
import { scan, type FoundDevice, type SerialBinding } from '../../src/node.js';
import { emulate } from '../../src/testing/index.js';
import { fakeRadio, GATT } from '../support/devices/bluetooth.js';
import { fakeNodeHid, fakeUsbDevice, withoutStrings } from '../support/devices/usb.js';
import { sampleDevice } from '../support/kits.js';
import { outcomeOf } from '../support/running.js';

const namesFor = (name: string) => [...new Set(identify({ kind: 'ble', name }).candidates.map((model) => model.name))];

describe('identify', () => {
  it('a Suunto Ocean is no Oceans S1', () => {
    expect(identify({ kind: 'ble', name: 'S19 1DFC LE' })).toEqual({ candidates: [], unsupported: 'Suunto Ocean' });
    expect(namesFor('S1')).toEqual(['Oceans S1']);
  });

  it.each([
    ['HUD', 'Scubapro G2 HUD'],
    ['A2', 'Scubapro Aladin A2'],
    ['Galileo 3', 'Scubapro G3'],
    ['OSTC4-12345', 'Heinrichs Weikamp OSTC 4'],
    ['H0712345', 'Halcyon Symbios Handset'],
    ['2503070123', 'Halcyon Symbios Handset'],
    ['FQ001124', 'Aqualung i770R'],
    ['EON Steel Black', 'Suunto EON Steel Black'],
    ['peregrine tx', 'Shearwater Peregrine TX'],
    ['4_1A2B', 'Cressi Donatello'],
  ])('%s is the %s', (name, model) => expect(namesFor(name)).toEqual([model]));

  it('an ambiguous name gives candidates, and the device decides', async () => {
    const { emulator, model } = sampleDevice('petrel', 'over-ble', {
      model: models.find(({ product }) => product === 'Perdix AI')!,
    });
    const { noble } = fakeRadio([{ emulator, services: GATT.shearwater }]);
    const found = (await firstValueFrom(scan({ kinds: ['ble'], noble, duration: Infinity }))) as FoundDevice;
    expect(found.candidates.map(({ product }) => product)).toEqual(['Perdix', 'Perdix AI']);
    const { dives } = await outcomeOf(download(found.candidates[0], found.transport()));
    expect(dives.map(({ record }) => record.model)).toEqual([model.number, model.number, model.number]);
  });

  it.each(['', 'JBL Flip 5', 'A100', 'Galaxy S10', 'Tablet de Ana', 'DS-Lite', 'Hudson'])(
    '"%s" is no dive computer',
    (name) => expect(namesFor(name)).toEqual([]),
  );

  it('knows every BLE model by the name of its emulator, and mixes up no families', () => {
    for (const model of models.filter(({ transports }) => transports.includes('ble'))) {
      const { candidates } = identify({ kind: 'ble', name: emulate(model, { transport: 'ble' }).advertisedName });
      expect([model.name, candidates.includes(model), new Set(candidates.map(({ family }) => family)).size]).toEqual([
        model.name,
        true,
        1,
      ]);
    }
  });
});

describe('scan', () => {
  const { emulator } = sampleDevice('petrel', 'over-ble');
  const serialBinding = {
    list: async () => [
      { path: '/dev/ttyS0' },
      { path: '/dev/ttyUSB0', manufacturer: 'FTDI', vendorId: '0403', productId: '6001' },
      { path: '/dev/ttyACM0', vendorId: 'FFFF', productId: '0005' },
    ],
  } as SerialBinding;
  const everywhere = (state?: string) => {
    const { noble, bindings } = fakeRadio(
      ['Teric', 'Kettle', 'S19 1DFC LE'].map((name, index) => ({ emulator, services: {}, name, address: `0${index}` })),
      state,
    );
    const { nodeHid } = fakeNodeHid(emulator, { vendorId: 0x1493, productId: 0x0033 });
    const usbBus = {
      getDevices: async () => [
        fakeUsbDevice(emulator, { vendorId: 0x0471, productId: 0x0888 }).device,
        withoutStrings({ vendorId: 0x046d, productId: 0xc077 }),
      ],
    };
    return { bindings, options: { noble, nodeHid, usbBus, serialBinding, duration: 200 } };
  };
  const summary = ({ kind, address, candidates, unsupported, error }) =>
    [kind, address ?? error.code, unsupported ?? candidates?.[0]?.name].join(' ').trim();
  const seen = async (options) => (await outcomeOf(scan(options))).events.map(summary).sort();

  it('names what is on each kind of link once, and connects to nothing', async () => {
    const { options, bindings } = everywhere();
    expect(await seen(options)).toEqual([
      'ble 00 Shearwater Teric',
      'ble 02 Suunto Ocean',
      'serial /dev/ttyACM0 Mares Icon HD',
      'serial /dev/ttyUSB0',
      'usb 0471:0888 Atomic Aquatics Cobalt',
      'usbhid /dev/hidraw1 Suunto EON Core',
    ]);
    expect([bindings.isScanning, bindings.connections.size]).toEqual([false, 0]);
    expect(await seen({ ...options, all: true })).toEqual(
      expect.arrayContaining(['ble 01', 'usbhid /dev/hidraw0', 'usb 046d:c077']),
    );
  });

  it('goes on where a package throws something of its own', async () => {
    const usbBus = { getDevices: () => JSON.parse('{') };
    expect(await seen({ ...everywhere().options, usbBus, kinds: ['usb', 'usbhid'] })).toEqual([
      'usb io',
      'usbhid /dev/hidraw1 Suunto EON Core',
    ]);
  });

  it('goes on where one kind cannot be searched', async () => {
    const { options } = everywhere('unauthorized');
    expect(await seen({ ...options, kinds: ['ble', 'usbhid'] })).toEqual([
      'ble no-access',
      'usbhid /dev/hidraw1 Suunto EON Core',
    ]);
  });
});
