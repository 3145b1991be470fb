import { afterEach, describe, expect, it, vi } from 'vitest';
import { download, findModel, models } from '../../../src/index.js';
import { namePrefixes } from '../../../src/transports/web/name-prefixes.js';
import {
  availableKinds, bluetoothFilters, hidFilters, requestTransport, serialFilters, usbFilters, webBluetooth, webHid
} from '../../../src/web.js';
import { GATT } from '../../support/devices/bluetooth.js';
import {
  FakeBluetoothDevice, FakeHidDevice, fakeNavigator, FakeSerialPort, FakeUsbDevice
} from '../../support/devices/web.js';
import { sampleDevice } from '../../support/kits.js';
import { outcomeOf } from '../../support/running.js';

const petrel = sampleDevice('petrel', 'over-ble', { count: 1 });
const eon = sampleDevice('eonsteel', 'over-usb', { count: 1 });
const perdix = (services = GATT.shearwater as any) => new FakeBluetoothDevice(petrel.emulator, services);

function browserWith(...devices: object[]) {
  const navigator = fakeNavigator(devices);
  vi.stubGlobal('navigator', navigator);
  return navigator;
}

afterEach(() => void vi.unstubAllGlobals());

describe('filters', () => {
  const shows = (product: string, name: string) =>
    (bluetoothFilters(findModel(product)) as any).filters.some(({ namePrefix }) => name.startsWith(namePrefix));

  it.each([
    ['Perdix AI', 'Perdix'],
    ['OSTC Sport', 'OSTCs 21876'],
    ['OSTC 4', 'OSTC4-12345'],
    ['Puck Pro', 'Mares bluelink pro'],
    ['Aqualung i770R', 'FQ001124'],
    ['Luna 2.0 AI', 'Luna 2.0 AI'],
    ['Scubapro G3', 'Galileo 3'],
    ['Scubapro G3', 'G3'],
    ['Cressi Goa', 'GOA_1f2e'],
    ['Cressi Goa', '2_1f2e'],
    ['Symbios HUD', '2407010123'],
    ['Seac Tablet', 'Tablet123456'],
    ['Crest CR-4', 'Crest-CR4'],
  ])('of the %s show "%s", and no headphones', (product, name) => {
    expect([shows(product, name), shows(product, 'WH-1000XM4')]).toEqual([true, false]);
  });

  it('narrow the chooser for every model that has Bluetooth LE', () => {
    const wireless = models.filter(({ transports }) => transports.includes('ble'));
    expect(wireless.filter((model) => !('filters' in bluetoothFilters(model)))).toEqual([]);
  });

  it.each([/Perdix/, /^A|^B/, /^(A|B)?C/, /^((A|B)C)/, /^(?!A|B)C/, /^A?B/, /^[AB]/, /^\d*A/, /^(A|)/])(
    'hide nothing where the start of %s is unclear',
    (advertises) => {
      expect(namePrefixes(advertises)).toEqual([]);
      expect(bluetoothFilters({ advertises })).toMatchObject({ acceptAllDevices: true });
    },
  );

  it('name no service that takes firmware', () => {
    const { optionalServices } = bluetoothFilters(petrel.model);
    expect(optionalServices).toContain('fe25c237-0ece-443c-b0aa-e02033e7029d');
    expect(optionalServices).not.toContain('00001530-1212-efde-1523-785feabcd123');
  });

  it('go by the USB id, where there is one', () => {
    expect(hidFilters(findModel('EON Core'))).toEqual({ filters: [{ vendorId: 0x1493, productId: 0x0033 }] });
    expect(usbFilters(findModel('Cobalt'))).toEqual({ filters: [{ vendorId: 0x0471, productId: 0x0888 }] });
    expect(serialFilters(findModel('Icon HD'))).toEqual({ filters: [{ usbVendorId: 0xffff, usbProductId: 0x0005 }] });
    expect([hidFilters(findModel('Scubapro G3')), serialFilters(findModel('Puck Pro'))]).toEqual([{ filters: [] }, {}]);
  });
});

describe('the chooser', () => {
  it.each([
    [undefined, []],
    [{ usb: {}, bluetooth: {} }, ['usb', 'ble']],
    [{ serial: {}, userAgent: 'Mozilla/5.0 (Linux; Android 10; K) Chrome/138.0.0.0 Mobile' }, ['bluetooth']],
    [{ serial: {}, userAgent: 'Mozilla/5.0 (Linux; Android 10; K) Chrome/148.0.0.0 Mobile' }, ['serial', 'bluetooth']],
    [fakeNavigator([]), ['serial', 'bluetooth', 'usbhid', 'usb', 'ble']],
  ])('is there for the APIs that the browser has (%#)', (navigator, kinds) => {
    vi.stubGlobal('navigator', navigator);
    expect(availableKinds()).toEqual(kinds);
  });

  it.each([
    ['Puck Pro', 'serial', 'Web Serial'],
    ['Petrel 2', 'bluetooth', 'Web Serial'],
    ['EON Steel', 'usbhid', 'WebHID'],
    ['Cobalt', 'usb', 'WebUSB'],
    ['Teric', 'ble', 'Web Bluetooth'],
  ] as const)('for the %s over %s may be closed, or missing', async (product, kind, api) => {
    browserWith();
    await expect(requestTransport(findModel(product), kind)).rejects.toMatchObject({ code: 'cancelled' });
    vi.stubGlobal('navigator', {});
    await expect(requestTransport(findModel(product), kind)).rejects.toMatchObject({
      code: 'unsupported',
      message: `This browser has no ${api}`,
      hint: expect.stringContaining('Chrome'),
    });
  });

  it.each([
    ['NotFoundError', 'Bluetooth adapter not available.', 'no-device'],
    ['NotFoundError', 'Web Bluetooth API globally disabled.', 'unsupported'],
    ['NotFoundError', 'User denied the browser permission to scan for Bluetooth devices.', 'no-access'],
    ['SecurityError', 'Must be handling a user gesture to show a permission request.', 'no-access'],
    ['UnknownError', 'Something else.', 'io'],
  ])('may fail with %s: %s', async (name, message, code) => {
    vi.stubGlobal('navigator', { bluetooth: { requestDevice: () => Promise.reject(new DOMException(message, name)) } });
    await expect(requestTransport(petrel.model, 'ble')).rejects.toMatchObject({
      code,
      message: expect.stringContaining(message),
    });
  });

  it('does not open for a kind that the model lacks, or that is none', async () => {
    browserWith(perdix());
    await expect(requestTransport(findModel('Cobalt'), 'ble')).rejects.toMatchObject({ code: 'unsupported' });
    await expect(requestTransport(petrel.model, 'wifi' as never)).rejects.toMatchObject({ code: 'invalid-argument' });
  });

  it('offers paired devices for Bluetooth Classic', async () => {
    const paired = { bluetoothServiceClassId: '00001101-0000-1000-8000-00805f9b34fb' };
    browserWith(new FakeSerialPort(petrel.emulator));
    await expect(requestTransport(petrel.model, 'bluetooth')).rejects.toMatchObject({ code: 'cancelled' });
    browserWith(new FakeSerialPort(petrel.emulator, paired));
    expect((await requestTransport(petrel.model, 'bluetooth')).kind).toBe('bluetooth');
  });
});

describe('WebHID', () => {
  const steel = () => new FakeHidDevice(eon.emulator, eon.model.usbId!, true);

  it('takes the interface that can be written to', async () => {
    browserWith(Object.assign(new FakeHidDevice(eon.emulator, eon.model.usbId!, false), { collections: [] }), steel());
    expect((await outcomeOf(download(eon.model, await requestTransport(eon.model, 'usbhid')))).data).toEqual(eon.data);
  });

  it('hears of an unplug while it waits for an answer', async () => {
    const device = steel();
    const { hid } = browserWith(device);
    device.sendReport = async () => void setImmediate(() => device.unplug(hid));
    const { error } = await outcomeOf(download(eon.model, webHid(device)));
    expect(error).toMatchObject({ code: 'io', message: expect.stringContaining('unplugged') });
  });

  it('leaves a device that is in use alone', async () => {
    const device = Object.assign(steel(), { opened: true });
    const { error } = await outcomeOf(download(eon.model, webHid(device)));
    expect([error?.code, device.opened]).toEqual(['no-access', true]);
  });
});

it('WebUSB leaves a device that is in use alone', async () => {
  const { model, emulator } = sampleDevice('cobalt', 'empty');
  const device = Object.assign(new FakeUsbDevice(emulator, model.usbId!), { opened: true });
  browserWith(device);
  const { error } = await outcomeOf(download(model, await requestTransport(model, 'usb')));
  expect([error?.code, device.opened]).toEqual(['no-access', true]);
});

describe('Web Bluetooth', () => {
  const downloaded = (device: FakeBluetoothDevice) => outcomeOf(download(petrel.model, webBluetooth(device)));

  it('pairs by PIN', async () => {
    const { model, emulator, data } = sampleDevice('i330r', 'list', {}, { pin: '654321' });
    const onAccessCode = vi.fn();
    browserWith(new FakeBluetoothDevice(emulator, GATT.pelagic));
    const transport = await requestTransport(model, 'ble', { pin: () => '654321', onAccessCode });
    expect((await outcomeOf(download(model, transport))).data).toEqual(data);
    expect(onAccessCode).toHaveBeenCalledOnce();
  });

  it('gives an Oceanic its advertised name', async () => {
    const { model, emulator, data } = sampleDevice('atom2', 'over-ble');
    const device = Object.assign(new FakeBluetoothDevice(emulator, GATT.pelagic), {
      name: `${emulator.advertisedName}\0`,
    });
    expect(await outcomeOf(download(model, webBluetooth(device)))).toMatchObject({ data, warnings: [] });
  });

  it("reaches a Deep Six, and keeps off its firmware's characteristic", async () => {
    const uuid = (start: string) => `f000${start}-ab12-45ec-84c8-46483f4626e9`;
    const members = { [uuid('ffe2')]: ['write notify'], [uuid('ffe1')]: ['write notify', 'to', 'from'] };
    const allowed = bluetoothFilters(findModel('Excursion')).optionalServices;
    expect((await downloaded(Object.assign(perdix({ [uuid('ffe0')]: members }), { allowed }))).data).toEqual(
      petrel.data,
    );
  });

  it.each([
    [{ refusals: 2 }, undefined],
    [{ refusals: 3 }, 'no-device'],
    [{ allowed: [] }, 'unsupported'],
  ])('with %o ends in %s, and disconnects', async (trouble, code) => {
    const device = Object.assign(perdix(), trouble);
    expect([(await downloaded(device)).error?.code, device.gatt.connected]).toEqual([code, false]);
  });

  it('refuses a second link to a device, and does not disturb the first', async () => {
    const device = perdix();
    const [first, second] = await Promise.all([downloaded(device), downloaded(device)]);
    expect([first.data, second.error?.code]).toEqual([petrel.data, 'no-access']);
  });
});
