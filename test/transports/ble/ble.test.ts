// The real noble, on bindings that have an emulator for a peripheral.
import { afterEach, describe, expect, it, vi } from 'vitest';
import { download, type DownloadOptions } from '../../../src/index.js';
import { ble, type BleOptions } from '../../../src/node.js';
import { DUMMY_PIN } from '../../../src/streams/wire/control.js';
import { ADDRESS, fakeRadio, GATT, idOf, type Peripheral } from '../../support/devices/bluetooth.js';
import { FLAVOUR_NAMES, FLAVOURS, type FlavourName } from '../../support/devices/flavours.js';
import { sampleDevice, variants } from '../../support/kits.js';
import { downloadFrom, outcomeOf } from '../../support/running.js';

const petrel = sampleDevice('petrel', 'over-ble');
const perdix = { ...petrel, services: GATT.shearwater };

type Device = Peripheral & Pick<typeof petrel, 'model'>;

type Options = BleOptions & DownloadOptions & { target?; state?: string; flavour?: FlavourName };

async function downloaded(device: Device, { flavour = 'Linux, raw socket', ...options }: Options = {}) {
  const { noble, bindings } = fakeRadio([device], options.state, flavour);
  const outcome = await outcomeOf(
    download(device.model, ble(options.target ?? idOf(ADDRESS, flavour), { ...options, noble }), options),
  );
  const { offences, connections, pending, isScanning, calls } = bindings;
  const open = connections.size + pending.size;
  expect({ offences, open, isScanning }).toEqual({ offences: [], open: 0, isScanning: false });
  return { ...outcome, calls };
}

/** Lets the time-outs of a stack that never answers pass at once. */
async function impatiently<T>(work: () => Promise<T>) {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'setInterval', 'clearInterval'] });
  let isOver = false;
  const result = work().finally(() => (isOver = true));
  while (!isOver) {
    for (let turn = 0; turn < 5; turn++) await new Promise(setImmediate);
    vi.advanceTimersByTime(250);
  }
  return result;
}

afterEach(() => void vi.useRealTimers());

describe('whole downloads', () => {
  it('a Shearwater', async () => {
    expect(await downloaded(perdix)).toMatchObject({ data: petrel.data, warnings: [], error: undefined });
  });

  it.each(['telit', 'uBlox'] as const)('an OSTC with credits: %s', async (name) => {
    const ostc = sampleDevice('ostc3', 'over-ble', { samples: 1500 });
    const { calls, ...outcome } = await downloaded({ ...ostc, services: GATT[name] });
    expect(outcome).toMatchObject({ data: ostc.data, warnings: [], error: undefined });
    expect(calls.slice(0, 3)).toEqual(['subscribe credits-from', 'subscribe from', 'write credits-to fe']);
    expect(new Set(calls.slice(3).filter((call) => call.includes('credits')))).toEqual(
      new Set(['write credits-to de']),
    );
  });

  it('an i330R with a PIN, and then with its access code', async () => {
    const i330r = { ...sampleDevice('i330r', 'list', {}, { pin: '654321' }), services: GATT.pelagic };
    const [pins, codes] = [['111111', '654321'], [] as string[]];
    const paired = await downloaded(i330r, { pin: async () => pins.shift(), onAccessCode: (code) => codes.push(code) });
    expect([paired.data, pins, codes.length]).toEqual([i330r.data, [], 1]);
    expect((await downloaded(i330r, { accessCode: codes[0] })).data).toEqual(i330r.data);
    for (const pin of [undefined, () => '111111'])
      expect((await downloaded(i330r, { pin })).error).toMatchObject({
        code: 'no-access',
        message: expect.stringContaining('PIN'),
      });
  });

  it.each(variants.filter(({ testCase }) => (testCase.options?.transport ?? testCase.model.transports[0]) === 'ble'))(
    '$family $name',
    { concurrent: true },
    async ({ family, name }) => {
      const device = sampleDevice(family, name);
      const services = { goa: GATT.cressi, screen: GATT.seac, ostc3: GATT.telit }[family] ?? GATT.nordicUart;
      const { data, warnings } = await downloaded({ ...device, services }, { pin: () => DUMMY_PIN });
      expect([data, warnings]).toEqual([device.data, []]);
    },
  );
});

describe('choosing', () => {
  it.each([ADDRESS.toUpperCase(), 'AA-BB-CC-00-00-01', 'aabbcc000001', 'petrel', petrel.model])(
    'the device by its address, name or model',
    async (target) => expect((await downloaded(perdix, { target })).data).toEqual(petrel.data),
  );

  const decoy = { '11111111-0000-4000-8000-000000000001': ['write notify'] as [string] };
  const unknown = { '22222222-0000-4000-8000-000000000000': Object.values(GATT.nordicUart)[0] };
  const unusable = { '180a': decoy, '00001530-1212-efde-1523-785feabcd123': decoy };

  it.each([
    ['a known service before an unknown one', { '33333333-0000-4000-8000-000000000000': decoy, ...GATT.shearwater }],
    ['an unknown one, but no standard or firmware service', { ...unusable, ...unknown }],
    ["Cressi's own before Nordic's", GATT.cressi],
    ["Halcyon's characteristics by UUID", GATT.halcyon],
    ["McLean's characteristics by UUID", GATT.mclean],
  ])('%s', async (_, services) => expect((await downloaded({ ...petrel, services })).data).toEqual(petrel.data));

  it('nothing, if there is only a firmware service', async () => {
    const { error, calls } = await downloaded({ ...petrel, services: unusable });
    expect([error?.code, calls]).toEqual(['unsupported', []]);
  });

  it('writes with response only where nothing else is offered', async () => {
    const firstWrite = async (services) => (await downloaded({ ...petrel, services })).calls[1].split(' ')[0];
    expect([await firstWrite(GATT.pelagic), await firstWrite(GATT.nordicUart)]).toEqual(['command', 'write']);
  });
});

describe('trouble', () => {
  it.each([
    ['poweredOff', 'no-device', /Turn Bluetooth on/],
    ['unsupported', 'no-device', /adapter/],
    ['unknown', 'no-device', /adapter/],
    ['unauthorized', 'no-access', /setcap/],
  ])('an adapter that is %s', async (state, code, hint) => {
    const { error } = await impatiently(() => downloaded(perdix, { state }));
    expect(error).toMatchObject({ code, hint: expect.stringMatching(hint) });
  });

  it('a device that is not there', async () => {
    const { error } = await downloaded(perdix, { target: 'Teric', searchTime: 50 });
    expect(error).toMatchObject({ code: 'no-device', message: 'No Bluetooth device "Teric" was seen in 0.05 s' });
  });

  it('an adapter that is on, and will not scan', async () => {
    const { error } = await impatiently(() => downloaded(perdix, { state: 'refusesScan' }));
    expect(error).toMatchObject({ code: 'io', message: expect.stringContaining('did not start to scan') });
  });

  it('a device that hangs up, with and without reconnecting', async () => {
    const dropsAt = (await downloadFrom(petrel.model, petrel.emulator)).answers.length - 3;
    const cut = await downloaded({ ...perdix, dropsAt });
    expect([cut.error?.code, cut.data]).toEqual(['io', petrel.data.slice(0, 2)]);
    expect((await downloaded({ ...perdix, dropsAt }, { reconnect: 1 })).data).toEqual(petrel.data);
  });
});

describe.each(FLAVOUR_NAMES)('on %s', (flavour) => {
  const patiently = (device: Device) => impatiently(() => downloaded(device, { flavour }));

  it.each([
    [{ connect: 2 }, undefined],
    [{ connect: 3 }, 'no-device'],
    [{ discoverServices: 2 }, undefined],
    [{ discoverServices: 3 }, 'no-device'],
    [{ notify: 2 }, undefined],
    [{ notify: 3 }, 'io'],
    [{ write: 1 }, 'io'],
  ])('calls that go unanswered: %o', async (ignores, code) => {
    const { error, data } = await patiently({ ...perdix, ignores: { ...ignores } });
    expect([error?.code, data]).toEqual([code, code ? [] : petrel.data]);
  });

  it('an Oceanic hears its advertised name, and its packets of 20 bytes stay whole at the smallest MTU', async () => {
    const geo = sampleDevice('atom2', 'over-ble');
    const name = `${geo.emulator.advertisedName}\0\0`;
    const { data, warnings } = await downloaded({ ...geo, services: GATT.pelagic, name, mtu: 23 }, { flavour });
    expect([data, warnings]).toEqual([geo.data, []]);
  });

  it.runIf('tells' in FLAVOURS[flavour])('a packet past the MTU is divided into full ones', async () => {
    const freedom = sampleDevice('freedom', variants.find(({ family }) => family === 'freedom')!.name);
    const { data, calls } = await downloaded({ ...freedom, services: GATT.pelagic, mtu: 23 }, { flavour });
    expect(data).toEqual(freedom.data);
    expect(Math.max(...calls.map((call) => (call.split('command to ')[1] ?? '').length / 2))).toBe(20);
  });

  it.each([{ refuses: 'but answers' as const }, { confirmsAfter: 1500 }])(
    'a polled device gets one call at a time, whatever it makes of a write: %o',
    async (habit) => {
      const { data, error } = await patiently({ ...petrel, services: GATT.seac, ...habit });
      expect([error, data]).toEqual([undefined, petrel.data]);
    },
  );

  it('a device that wants to be paired is told of it', async () => {
    const { error } = await patiently({ ...petrel, services: GATT.nordicUart, refuses: 'until paired' });
    expect(error!.hint).toMatch(/paired/);
  });
});
