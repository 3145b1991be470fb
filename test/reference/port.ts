import type { Pairing, TransportKind } from '../../src/index.js';
import { fromAscii } from '../../src/streams/bytes/bytes.js';
import { DUMMY_PIN } from '../../src/streams/wire/control.js';
import { ByteQueue, fromHex, toHex } from '../../src/streams/index.js';
import { hasPackets, type Signal } from '../../src/streams/wire/link.js';
import type { Emulator } from '../../src/testing/index.js';
import { IOCTLS, TRANSPORT_NUMBERS } from '../../src/transports/trace/phrases.js';
import { copyFrom, copyTo, create, declare, setSize, STATUS, type Callbacks } from './library.js';

const customOpen = declare('int dc_custom_open(void *, void *, int, void *, void *)');
export const LATENCY = 2;
/** As much as a serial driver holds. The reference reads all that is there at once, and cuts long lines of its log. */
export const DRIVER_BUFFER = 4096;

/** A method of a stream succeeds, unless it gives a status that says otherwise. */
export const methodOf =
  (callbacks: Callbacks) =>
  (parameters: string[], act: (...values: any[]) => unknown = () => undefined) =>
    callbacks.add('int', ['void *', ...parameters], (_, ...values) => {
      const status = act(...values);
      return status === STATUS.timeout || status === STATUS.io ? status : STATUS.success;
    });

/** `methods` are in the order of the reference's table of callbacks. */
export const customStream = (context: bigint, kind: TransportKind, methods: Record<string, bigint>) =>
  create('opening the stream', (result) =>
    customOpen(result, context, TRANSPORT_NUMBERS[kind], BigUint64Array.from(Object.values(methods)), null),
  );

export function ioctlOf(
  { advertisedName = '', characteristics = {} }: Emulator,
  pairing: Pairing,
  send: (setup: Uint8Array) => void,
) {
  let accessCode = fromHex(pairing.accessCode ?? '');
  return (request: number, address: bigint, size: number) => {
    const give = (data: Uint8Array, at = 0) => copyTo(address + BigInt(at), data.subarray(0, size - at));
    const uuid = () =>
      toHex(copyFrom(address, 16))
        .toLowerCase()
        .replace(/(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
    if (request === IOCTLS.name) give(fromAscii(advertisedName));
    if (request === IOCTLS.pin) give(fromAscii(DUMMY_PIN));
    if (request === IOCTLS['access-code']) give(accessCode);
    if (request === IOCTLS['keep-access-code']) accessCode = copyFrom(address, size);
    if (request === IOCTLS.characteristic) give(characteristics[uuid()], 16);
    if (request === IOCTLS['vendor-request']) send(copyFrom(address, size));
  };
}

/** A stream of the reference's that leads to an emulator. Nothing sleeps: `clock.now` moves on, in milliseconds. */
export function openPort(
  context: bigint,
  emulator: Emulator,
  callbacks: Callbacks,
  clock: { now: number; idleTime: number },
  pairing: Pairing = {},
) {
  const unread = new ByteQueue();
  const port = emulator.connect((answer) => unread.push(answer));
  const { kind = 'serial' } = emulator;
  let hostRate = 0;
  const rate = () => port.baudRate ?? emulator.baudRate;
  const waiting = () => {
    if (unread.length > 0) return unread.length;
    port.idle?.();
    if (unread.length > 0) clock.now += clock.idleTime;
    return unread.length;
  };
  const signal = (name: Signal) => (on: number) => port.signal?.(name, on !== 0);
  let timeout = 0;
  let latency = 0;
  const method = methodOf(callbacks);

  const read = (address: bigint, size: number, actual: bigint) => {
    waiting();
    const data = hasPackets(kind) ? unread.takeChunk() : unread.take(size);
    if (data.length > size)
      throw new Error(`A packet of ${data.length} bytes is more than the ${size} that the reference reads`);
    const hasTimedOut = data.length < (hasPackets(kind) ? 1 : size);
    copyTo(address, data);
    setSize(actual, data.length);
    clock.now += hasTimedOut ? timeout : latency + Math.floor((data.length * 10_000) / rate());
    latency = 0;
    return hasTimedOut ? STATUS.timeout : STATUS.success;
  };
  const ioctl = ioctlOf(emulator, pairing, (setup) => {
    port.receive(setup);
    latency = LATENCY;
  });
  const write = (address: bigint, size: number, actual: bigint) => {
    if (kind !== 'serial' || hostRate === rate()) port.receive(copyFrom(address, size), clock.now);
    setSize(actual, size);
    latency = LATENCY;
  };

  const methods = {
    setTimeout: method(['int'], (ms) => void (timeout = ms)),
    setBreak: method(['uint'], signal('break')),
    setDtr: method(['uint'], signal('dtr')),
    setRts: method(['uint'], signal('rts')),
    getLines: 0n,
    getAvailable: method(['void *'], (address) => setSize(address, Math.min(waiting(), DRIVER_BUFFER))),
    configure: method(['uint', 'uint', 'int', 'int', 'int'], (baudRate) => (hostRate = baudRate)),
    poll: method(['int'], () => (waiting() > 0 ? STATUS.success : STATUS.timeout)),
    read: method(['void *', 'size_t', 'void *'], read),
    write: method(['void *', 'size_t', 'void *'], write),
    ioctl: method(['uint', 'void *', 'size_t'], ioctl),
    flush: method([]),
    purge: method(['int'], (direction) => direction & 1 && unread.take()),
    sleep: method(['uint'], (ms) => void (clock.now += ms)),
    close: method([]),
  };
  return customStream(context, kind, methods);
}
