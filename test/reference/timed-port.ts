import { NEVER, VirtualTimeScheduler, type Observable, type Subscription } from 'rxjs';
import type { Pairing } from '../../src/index.js';
import { ByteQueue, type Link } from '../../src/streams/index.js';
import { DUMMY_PIN } from '../../src/streams/wire/control.js';
import { hasPackets, type Signal } from '../../src/streams/wire/link.js';
import { virtualLink, type Emulator } from '../../src/testing/index.js';
import { copyFrom, copyTo, setSize, STATUS, type Callbacks } from './library.js';
import { customStream, DRIVER_BUFFER, ioctlOf, LATENCY, methodOf } from './port.js';

/** In milliseconds. The reference waits for ever for a device that speaks first. */
const PATIENCE = 24 * 3600 * 1000;

/**
 * A stream of the reference's on the same virtual link that we use, so that its time and bytes compare with ours. Each
 * call that waits runs the link's clock on.
 */
export function openTimedPort(context: bigint, emulator: Emulator, callbacks: Callbacks, pairing: Pairing = {}) {
  const clock = new VirtualTimeScheduler();
  const kind = emulator.kind ?? 'serial';
  let link!: Link;
  virtualLink(emulator, { scheduler: clock, latency: LATENCY, pin: () => DUMMY_PIN }).subscribe(
    (opened) => (link = opened),
  );
  const [unread, packets] = [new ByteQueue(), [] as Uint8Array[]];
  let [bytes, timeout, baudRate] = [0, -1, 0];
  let listening: Subscription | undefined;
  link.incoming.subscribe((chunk) => {
    bytes += chunk.length;
    if (hasPackets(kind)) packets.push(chunk);
    else unread.push(chunk);
  });

  const act = (action: Observable<unknown> | undefined) => void action?.subscribe();
  const waiting = () => (hasPackets(kind) ? packets.length : unread.length);
  const wait = (ms: number, isOver = () => false) => {
    const deadline = clock.frame + (ms < 0 ? PATIENCE : ms);
    while (!isOver() && clock.actions.length > 0 && (clock.actions[0] as any).delay <= deadline) {
      clock.maxFrames = (clock.actions[0] as any).delay;
      clock.flush();
    }
    if (!isOver()) clock.frame = deadline;
    return clock.frame >= PATIENCE ? STATUS.io : isOver() ? STATUS.success : STATUS.timeout;
  };
  const listen = () => (listening ??= (link.poll ?? NEVER).subscribe());
  const send = (data: Uint8Array) => {
    listening?.unsubscribe();
    listening = undefined;
    bytes += data.length;
    act(link.write(data));
  };

  const read = (address: bigint, size: number, actual: bigint) => {
    listen();
    const status = wait(timeout, () => waiting() >= (hasPackets(kind) ? 1 : size));
    // Subsurface's Bluetooth code keeps what does not fit for the next read.
    const packet = packets.shift();
    if (packet && packet.length > size) packets.unshift(packet.subarray(size));
    const data = packet?.subarray(0, size) ?? unread.take(size);
    copyTo(address, data);
    setSize(actual, data.length);
    return status;
  };
  const write = (address: bigint, size: number, actual: bigint) => {
    send(copyFrom(address, size));
    setSize(actual, size);
    // Its serial code waits until the bytes have left.
    if (kind === 'serial') wait(Math.floor((size * 10_000) / (baudRate || Infinity)));
  };
  const method = methodOf(callbacks);
  const signal = (name: Signal) => method(['uint'], (on) => act(link.setSignal!(name, on !== 0)));
  const port = customStream(context, kind, {
    setTimeout: method(['int'], (ms) => void (timeout = ms)),
    setBreak: signal('break'),
    setDtr: signal('dtr'),
    setRts: signal('rts'),
    getLines: 0n,
    getAvailable: method(['void *'], (address) => (listen(), setSize(address, Math.min(unread.length, DRIVER_BUFFER)))),
    configure: method(['uint', 'uint', 'int', 'int', 'int'], (rate) =>
      act(link.configure!({ baudRate: (baudRate = rate) })),
    ),
    poll: method(['int'], (ms) => (listen(), wait(ms, () => waiting() > 0))),
    read: method(['void *', 'size_t', 'void *'], read),
    write: method(['void *', 'size_t', 'void *'], write),
    ioctl: method(['uint', 'void *', 'size_t'], ioctlOf(emulator, pairing, send)),
    flush: method([]),
    purge: method(['int'], (direction) => direction & 1 && [unread.take(), packets.splice(0)]),
    sleep: method(['uint'], (ms) => (wait(ms) === STATUS.io ? STATUS.io : STATUS.success)),
    close: method([]),
  });
  return { port, effort: () => ({ bytes, ms: clock.frame }) };
}
