import { ByteQueue } from '../../src/streams/index.js';
import type { Emulator } from '../../src/testing/index.js';
import { copyFrom, copyTo, create, declare, setSize, STATUS, type Callbacks } from './library.js';

const customOpen = declare('int dc_custom_open(void *, void *, int, void *, void *)');
const SERIAL = 1;
const LATENCY = 2;

/** A stream of the reference's that leads to an emulator. Nothing sleeps: `clock.now` moves on, in milliseconds. */
export function openPort(context: bigint, emulator: Emulator, callbacks: Callbacks, clock: { now: number }) {
  const unread = new ByteQueue();
  const port = emulator.connect((answer) => unread.push(answer));
  let isUnderstood = false;
  let timeout = 0;
  let latency = 0;
  const method = (parameters: string[], act: (...values: any[]) => unknown = () => undefined) =>
    callbacks.add('int', ['void *', ...parameters], (_, ...values) =>
      act(...values) === STATUS.timeout ? STATUS.timeout : STATUS.success,
    );

  const read = (address: bigint, size: number, actual: bigint) => {
    const data = unread.take(size);
    copyTo(address, data);
    setSize(actual, data.length);
    clock.now += data.length < size ? timeout : latency + Math.floor((size * 10_000) / emulator.baudRate);
    latency = 0;
    return data.length < size ? STATUS.timeout : STATUS.success;
  };
  const write = (address: bigint, size: number, actual: bigint) => {
    if (isUnderstood) port.receive(copyFrom(address, size));
    setSize(actual, size);
    latency = LATENCY;
  };

  const methods = {
    setTimeout: method(['int'], (ms) => void (timeout = ms)),
    setBreak: method(['uint']),
    setDtr: method(['uint']),
    setRts: method(['uint']),
    getLines: 0n,
    getAvailable: method(['void *'], (address) => setSize(address, unread.length)),
    configure: method(
      ['uint', 'uint', 'int', 'int', 'int'],
      (baudRate) => (isUnderstood = baudRate === emulator.baudRate),
    ),
    poll: method(['int'], () => (unread.length > 0 ? STATUS.success : STATUS.timeout)),
    read: method(['void *', 'size_t', 'void *'], read),
    write: method(['void *', 'size_t', 'void *'], write),
    ioctl: 0n,
    flush: method([]),
    purge: method(['int'], (direction) => direction & 1 && unread.take()),
    sleep: method(['uint'], (ms) => void (clock.now += ms)),
    close: method([]),
  };
  return create('opening the stream', (result) =>
    customOpen(result, context, SERIAL, BigUint64Array.from(Object.values(methods)), null),
  );
}
