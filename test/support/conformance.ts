// What every transport owes the engine, shown with a device that echoes.
import { concat, lastValueFrom, map, merge, of, take, toArray } from 'rxjs';
import { describe, expect, it, vi } from 'vitest';
import { whenFree, type Transport } from '../../src/index.js';
import { bytes, exchange, fixed, listen, packets, request, send, session, toHex } from '../../src/streams/index.js';
import type { Wire } from '../../src/streams/index.js';
import { NEXT_PACKET, scripted, type Emulator } from '../../src/testing/index.js';

const IGNORED = 0xee;

export const echo = (): Emulator =>
  scripted(
    Infinity,
    (answer) =>
      function* () {
        const packet = yield NEXT_PACKET;
        if (packet[0] !== IGNORED) answer(packet);
      },
  );

export interface Rig {
  transport: Transport;
  isOpen: () => boolean;
  unplug: () => unknown;
}

export type Row = [name: string, kind: string, setUp: () => Rig | Promise<Rig>];

const on = (transport: Transport, work: (wire: Wire) => any, timeout = 5000) =>
  session<any>(transport, {
    policy: () => ({ timeout, retries: 0, quiet: 1 }),
    work: (wire) => work(wire).pipe(map((value) => ({ type: 'waiting', value }))),
  }).pipe(map(({ value }) => value));
const all = (events) => lastValueFrom<any[]>(events.pipe(toArray()));
const ask = (wire: Wire, ...data: number[]) =>
  request(wire, data).pipe(fixed(data.length), exchange(wire, 'Asking'), map(toHex));

export const describeConformance = (transports: Row[]) =>
  describe.each(transports)('%s', (_, kind, setUp) => {
    it('tells its kind, and opens nothing until it is subscribed to', async () => {
      const { transport, isOpen } = await setUp();
      expect([transport.kind, isOpen()]).toEqual([kind, false]);
      expect(await all(on(transport, ({ link }) => of(link.kind)))).toEqual([kind]);
    });

    it('carries every byte value, in order, and is free afterwards', async () => {
      const { transport, isOpen } = await setUp();
      const values = Array.from({ length: 256 }, (_, value) => value);
      const answers = await all(on(transport, (wire) => concat(...values.map((value) => ask(wire, 1, value)))));
      expect(answers).toEqual(values.map((value) => toHex(bytes(1, value))));
      await vi.waitFor(() => expect(isOpen()).toBe(false));
    });

    it('keeps what arrives before it is read, and the boundaries of packets', async () => {
      const { transport } = await setUp();
      const [framer, expected] = kind === 'serial' ? [fixed(2), ['0102', '0304']] : [packets(), ['01', '020304']];
      const work = (wire: Wire) =>
        concat(send(wire, [1]), send(wire, [2, 3, 4]), listen(wire).pipe(framer, take(2), map(toHex)));
      expect(await all(on(transport, work))).toEqual(expected);
    });

    it('lets silence be a time-out, and goes on after it', async () => {
      const { transport } = await setUp();
      const ignored = on(transport, (wire) => ask(wire, IGNORED), 50);
      await expect(all(ignored)).rejects.toMatchObject({ code: 'timeout' });
      expect(await all(on(transport, (wire) => ask(wire, 7)))).toEqual(['07']);
    });

    it('serves two operations one after the other', async () => {
      const { transport } = await setUp();
      expect(await all(merge(...[1, 2].map((value) => on(transport, (wire) => ask(wire, value)))))).toEqual([
        '01',
        '02',
      ]);
    });

    it('fails with io when the device goes, and opens again when it is back', async () => {
      const { transport, isOpen, unplug } = await setUp();
      const work = (wire: Wire) => concat(ask(wire, 1).pipe(map(() => unplug())), ask(wire, 2));
      await expect(all(on(transport, work))).rejects.toMatchObject({ name: 'DiveStreamError', code: 'io' });
      await vi.waitFor(() => expect(isOpen()).toBe(false));
      expect(await all(on(transport, (wire) => ask(wire, 3)))).toEqual(['03']);
    });

    it.each([0, 1, 3, 5, 8, 30])('is freed by unsubscribing after %i turns of the event loop', async (turns) => {
      const { transport, isOpen } = await setUp();
      const running = on(transport, (wire) => concat(ask(wire, 1), ask(wire, IGNORED)), 100).subscribe({ error() {} });
      for (let turn = 0; turn < turns; turn++) await new Promise(setImmediate);
      running.unsubscribe();
      await lastValueFrom(whenFree(transport));
      await new Promise((resume) => setTimeout(resume, 20));
      await vi.waitFor(() => expect(isOpen()).toBe(false));
    });
  });
