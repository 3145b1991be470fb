import { concat, firstValueFrom, lastValueFrom } from 'rxjs';
import { describe, expect, it, onTestFinished } from 'vitest';
import { download, findModel } from '../../../src/index.js';
import { listSerialPorts, scan, serial, type SerialBinding } from '../../../src/node.js';
import { toHex, type Link } from '../../../src/streams/index.js';
import { emulate } from '../../../src/testing/index.js';
import { fakeSerial, SYSTEMS } from '../../support/devices/serial.js';
import { outcomeOf } from '../../support/running.js';

/** A binding that lists what is done to it. A pseudo-terminal has no modem lines or parity to look at. */
function fakeBinding(failures: Record<string, string> = {}) {
  const calls: unknown[] = [];
  const act = (name: string, ...detail: unknown[]) => {
    if (name !== 'drain') calls.push(detail.length > 0 ? { [name]: detail[0] } : name);
    return failures[name] ? Promise.reject(new Error(failures[name])) : Promise.resolve();
  };
  const binding: SerialBinding = {
    list: () => act('list').then(() => [{ path: 'COM5' }]),
    open: (options) =>
      act('open', options).then(() => ({
        read: () => new Promise(() => undefined),
        write: (data) => act('write', toHex(data)),
        update: (settings) => act('update', settings),
        set: (signals) => act('set', signals),
        flush: () => act('flush'),
        drain: () => act('drain'),
        close: () => act('close'),
      })),
  };
  return { binding, calls, failures };
}

function open(binding: SerialBinding) {
  let link!: Link;
  const subscription = serial('COM5', { serialBinding: binding }).subscribe((opened) => (link = opened));
  onTestFinished(() => subscription.unsubscribe());
  return link as Required<Link>;
}

const done = (...actions) => lastValueFrom(concat(...actions), { defaultValue: undefined });

describe('serial', () => {
  it('opens once, locked, with the settings of the family', async () => {
    const { binding, calls } = fakeBinding();
    const link = open(binding);
    await done(
      link.configure({ baudRate: 14_400, parity: 'even', stopBits: 2 }),
      link.write(Uint8Array.of(1)),
      link.purge('both'),
      link.close(),
    );
    const settings = {
      path: 'COM5',
      lock: true,
      baudRate: 14_400,
      dataBits: 8,
      parity: 'even',
      stopBits: 2,
      rtscts: false,
      xon: false,
      xoff: false,
    };
    expect(calls).toEqual([
      { open: settings },
      { set: { dtr: true, rts: true, brk: false } },
      { write: '01' },
      'flush',
      'close',
    ]);
  });

  it('passes the state of all lines with each change', async () => {
    const { binding, calls } = fakeBinding();
    const link = open(binding);
    await done(link.setSignal('dtr', false), link.setSignal('break', true), link.setSignal('rts', false));
    expect(calls.slice(2)).toEqual([
      { set: { dtr: false, rts: true, brk: false } },
      { set: { dtr: false, rts: true, brk: true } },
      { set: { dtr: false, rts: false, brk: true } },
    ]);
  });

  it('changes the rate in place, and opens again only for another framing', async () => {
    const { binding, calls } = fakeBinding();
    const link = open(binding);
    await done(
      link.configure({ baudRate: 9600 }),
      link.setSignal('rts', false),
      link.configure({ baudRate: 1200 }),
      link.configure({ baudRate: 1200, parity: 'odd' }),
    );
    expect(calls.slice(3)).toMatchObject([
      { update: { baudRate: 1200 } },
      { set: { rts: false } },
      'close',
      { open: { parity: 'odd' } },
      { set: { rts: false } },
    ]);
  });

  it('does without modem lines where there are none, but not after another failure', async () => {
    await done(open(fakeBinding({ set: 'Inappropriate ioctl for device, cannot set' }).binding).setSignal('dtr', true));
    await expect(
      done(open(fakeBinding({ set: 'Input/output error' }).binding).setSignal('dtr', true)),
    ).rejects.toMatchObject({ code: 'io' });
  });

  it.each([
    ['Error: No such file or directory, cannot open COM5', 'no-device', 'no such port'],
    ['Error Resource temporarily unavailable Cannot lock port', 'no-access', 'busy'],
    ['Opening COM5: Access denied', 'no-access', 'busy'],
    ['Error: Permission denied, cannot open COM5', 'no-access', 'permission'],
  ])('explains "%s"', async (message, code, cause) => {
    const opening = done(open(fakeBinding({ open: message }).binding).configure({ baudRate: 9600 }));
    await expect(opening).rejects.toMatchObject({
      code,
      message: expect.stringContaining(cause),
      hint: expect.any(String),
    });
  });

  it.each(SYSTEMS)(
    'has DTR and RTS on after opening, and keeps their levels at another rate, on %s',
    async (system) => {
      const { serialBinding, state } = fakeSerial(emulate(findModel('Petrel 2')), system);
      const link = open(serialBinding);
      await done(link.configure({ baudRate: 9600 }));
      expect(state).toMatchObject({ dtr: true, rts: true });
      await done(link.setSignal('dtr', false), link.configure({ baudRate: 1200 }));
      expect(state).toMatchObject({ dtr: false, rts: true });
    },
  );

  it('reports each line that could not be set once, and again if the device then stays silent', async () => {
    const { serialBinding } = fakeSerial(emulate(findModel('Petrel 2')), 'macOS', { hasBreak: false });
    const { events, error } = await outcomeOf(
      download(findModel('Suunto D9'), serial('/dev/cu.usbmodem1', { serialBinding }), { timeout: 20, retries: 0 }),
    );
    const reported = events.filter(({ code }) => code === 'link').map(({ message }) => message.split(' (')[0]);
    expect(reported).toEqual(['RTS', 'DTR'].map((line) => `${line} could not be set on /dev/cu.usbmodem1`));
    expect(error!.hint).toContain('DTR could not be set');
  });

  it.each([
    ['Linux', '/dev/ttyUSB0'],
    ['macOS', '/dev/cu.usbserial-A1'],
    ['Windows', 'COM5'],
  ] as const)('a scan on %s gives the name to use, and no built-in port', async (system, address) => {
    const { serialBinding } = fakeSerial(emulate(findModel('Petrel 2')), system);
    expect((await outcomeOf(scan({ kinds: ['serial'], serialBinding }))).events).toMatchObject([{ address }]);
  });

  it('notices an unplug that no read reports', async () => {
    const { binding, failures } = fakeBinding();
    const link = open(binding);
    await done(link.configure({ baudRate: 9600 }));
    failures.drain = 'Input/output error';
    await expect(firstValueFrom(link.incoming)).rejects.toMatchObject({ code: 'io' });
  });

  it('lists ports, or says why it cannot', async () => {
    expect(await listSerialPorts(fakeBinding().binding)).toEqual([{ path: 'COM5' }]);
    await expect(listSerialPorts(fakeBinding({ list: 'spawn udevadm ENOENT' }).binding)).rejects.toMatchObject({
      hint: expect.stringContaining('udev'),
    });
  });
});
