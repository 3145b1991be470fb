import { ByteQueue } from './byte-queue.js';
import { bytes, type BytesLike } from './bytes.js';

/** A device's side of the wire. It answers at once; whatever carries its bytes adds the time. */
export interface Emulator {
  /** The only rate at which it understands the host. */
  readonly baudRate: number;
  connect(onAnswer: (data: Uint8Array) => void): EmulatorPort;
}

export interface EmulatorPort {
  receive(data: Uint8Array): void;
  /** Forgets a command that the host left unfinished, as firmware does after a while. */
  giveUp(): void;
}

/** Serves one command. `yield n` waits for the host's next `n` bytes. */
export type Command<Result = void> = Generator<number, Result, Uint8Array>;

export type Answer = (...parts: (number | BytesLike)[]) => void;

export function* nextByte(): Command<number> {
  return (yield 1)[0]!;
}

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
          while (!waiting.done && unread.length >= waiting.value) {
            waiting = command.next(unread.take(waiting.value));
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
