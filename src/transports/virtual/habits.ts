// What a device always does, as opposed to a mishap, which happens once.
import { bytes, joinBytes, NO_BYTES, slices } from '../../streams/bytes/bytes.js';
import { lastOf } from '../../streams/bytes/last-of.js';
import type { Emulator } from '../../streams/wire/emulator.js';
import { hasPackets } from '../../streams/wire/link.js';

/** Gives an emulator that behaves in one more odd way. */
export type Habit = (device: Emulator) => Emulator;

/** All that a device sends in reply to one thing that the host does: its packets, or on a serial line its pieces. */
type Answer = Uint8Array[];

/** The most that a Bluetooth LE packet holds. */
const LARGEST_PACKET = 244;

const changing =
  (change: (answer: Answer, device: Emulator) => Answer): Habit =>
  (device) => ({
    ...device,
    connect(onAnswer) {
      let gathered: Answer | undefined;
      const pass = (answer: Answer): void =>
        (answer.length > 0 ? change(answer, device) : []).forEach((part) => onAnswer(part));
      const port = device.connect((part) => (gathered ? gathered.push(part) : pass([part])));
      const replyTo = (act: () => void): void => {
        const answer: Answer = (gathered = []);
        act();
        gathered = undefined;
        pass(answer);
      };
      return {
        get baudRate() {
          return port.baudRate;
        },
        receive: (data, now) => replyTo(() => port.receive(data, now)),
        signal: port.signal && ((signal, on) => replyTo(() => port.signal!(signal, on))),
        idle: port.idle && (() => replyTo(() => port.idle!())),
        giveUp: () => port.giveUp(),
      };
    },
  });

const endingIn = (answer: Answer, spare: ArrayLike<number>): Answer => [
  ...answer.slice(0, -1),
  bytes(lastOf(answer)!, Array.from(spare)),
];

export const habits = {
  /** One byte more comes ahead of each answer. */
  spareBefore: (value = 0): Habit => changing(([first, ...rest]) => [bytes(value, first!), ...rest]),
  /** One byte more comes behind each answer that has at least `leastSize` bytes. */
  spareBehind: (value = 0, leastSize = 1): Habit =>
    changing((answer) => (joinBytes(answer).length < leastSize ? answer : endingIn(answer, [value]))),
  /** The last packet of each answer is filled up to a multiple of `size` bytes. */
  padded: (size = 20, value = 0): Habit =>
    changing((answer) => endingIn(answer, new Uint8Array((size - (lastOf(answer)!.length % size)) % size).fill(value))),
  /** Each packet comes in two halves. */
  split: (): Habit => changing((answer) => answer.flatMap((part) => [...slices(part, Math.ceil(part.length / 2))])),
  /** The packets of an answer are put together, as far as they fit one of `size` bytes. */
  joined: (size = LARGEST_PACKET): Habit =>
    changing((answer) =>
      answer.reduce<Answer>((packets, part) => {
        const last = lastOf(packets);
        if (last && last.length + part.length <= size) packets[packets.length - 1] = bytes(last, part);
        else packets.push(part);
        return packets;
      }, []),
    ),
  /** An empty packet comes ahead of each answer. A line of plain bytes has no such thing. */
  emptyPackets: (): Habit =>
    changing((answer, { kind = 'serial' }) => (hasPackets(kind) ? [NO_BYTES, ...answer] : answer)),
  /** Each answer begins so many milliseconds later. */
  slow:
    (ms: number): Habit =>
    (device) => ({ ...device, latency: (device.latency ?? 0) + ms }),
};
