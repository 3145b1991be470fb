import { ByteQueue } from '../bytes/byte-queue.js';
import { bytes, slices, type BytesLike } from '../bytes/bytes.js';
import type { Signal, TransportKind } from './link.js';

/** A device's side of the wire. It answers at once; whatever carries its bytes adds the time. */
export interface Emulator {
  /** The default is serial. On a packet link each write and each answer is one packet. */
  readonly kind?: TransportKind;
  /** The only rate at which it understands the host; on a packet link, just its speed. */
  readonly baudRate: number;
  /** How many milliseconds it must wait before it answers, where it cannot see the signal that turns the line round. */
  readonly turnaround?: number;
  /** How many milliseconds it takes to begin each answer, besides the link's own latency. */
  readonly latency?: number;
  readonly advertisedName?: string;
  /** What its readable BLE characteristics hold, by UUID. */
  readonly characteristics?: Readonly<Record<string, Uint8Array>>;
  connect(onAnswer: (data: Uint8Array) => void): EmulatorPort;
}

/** In milliseconds: longer than any family waits for quiet, and shorter than it waits for a device to speak first. */
export const IDLE_TIME = 1500;

export interface EmulatorPort {
  /** The rate at which it understands the host now, if it changes its rate. */
  readonly baudRate?: number;
  /** `now` is in milliseconds, where the link can tell, for a device that needs pauses. */
  receive(data: Uint8Array, now?: number): void;
  /** The host changed a line. A pseudo-terminal or a bridge never tells. */
  signal?(signal: Signal, on: boolean): void;
  /** The host has heard nothing for `IDLE_TIME`. A device that speaks first, as when its user starts it, does so now. */
  idle?(): void;
  /** Forgets a command that the host left unfinished, as firmware does after a while. */
  giveUp(): void;
}

/** Serves one command. `yield n` waits for the host's next `n` bytes. */
export type Command<Result = void> = Generator<number, Result, Uint8Array>;

export type Answer = (...parts: (number | BytesLike)[]) => void;

export function* nextByte(): Command<number> {
  return (yield 1)[0]!;
}

/** `yield NEXT_PACKET` waits for the host's next write, whatever its size. */
export const NEXT_PACKET = 0;

/** An emulator that serves commands one after another. `powerUp` runs per connection, and holds its state. */
export function scripted(baudRate: number, powerUp: (answer: Answer) => () => Command): Emulator {
  return {
    baudRate,
    connect(onAnswer) {
      const serve = powerUp((...parts) => onAnswer(bytes(...parts)));
      const unread = new ByteQueue();
      let command = serve();
      let waiting = command.next();
      const restart = (): void => {
        command = serve();
        waiting = command.next();
      };
      return {
        receive(data) {
          unread.push(data);
          while (!waiting.done && unread.length >= Math.max(1, waiting.value)) {
            waiting = command.next(waiting.value === NEXT_PACKET ? unread.takeChunk() : unread.take(waiting.value));
            if (waiting.done) restart();
          }
        },
        giveUp() {
          unread.take();
          restart();
        },
      };
    },
  };
}

/** How a device's conversation is put into packets. */
export interface PacketCodec {
  /** The conversation's bytes in a packet from the host. */
  unwrap(packet: Uint8Array): Uint8Array;
  wrap(answer: Uint8Array): Iterable<Uint8Array>;
}

/** For a device that only cuts its bytes into packets. */
export const plainPackets = (size: number) => (): PacketCodec => ({
  unwrap: (packet) => packet,
  wrap: (answer) => slices(answer, size),
});

/** The same device behind a packet link. `createCodec` runs per connection, so a codec may keep count. */
export function overPackets(
  device: Emulator,
  link: Omit<Partial<Emulator>, 'connect'>,
  createCodec: () => PacketCodec,
): Emulator {
  return {
    ...device,
    ...link,
    connect(onAnswer) {
      const codec = createCodec();
      const port = device.connect((answer) => {
        for (const packet of codec.wrap(answer)) onAnswer(packet);
      });
      return { receive: (packet, now) => port.receive(codec.unwrap(packet), now), giveUp: () => port.giveUp() };
    },
  };
}
