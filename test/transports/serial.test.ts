import { concat, firstValueFrom, lastValueFrom } from 'rxjs';
import { describe, expect, it, onTestFinished } from 'vitest';
import { listSerialPorts, serial, type SerialBinding } from '../../src/node.js';
import { toHex, type Link } from '../../src/streams/index.js';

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
    expect(calls).toEqual([{ open: settings }, { write: '01' }, 'flush', 'close']);
  });

  it('passes the state of all lines with each change', async () => {
    const { binding, calls } = fakeBinding();
    const link = open(binding);
    await done(link.setSignal('dtr', false), link.setSignal('break', true), link.setSignal('rts', false));
    expect(calls.slice(1)).toEqual([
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
    expect(calls.slice(2)).toMatchObject([
      { update: { baudRate: 1200 } },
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
