import { bytes, joinBytes } from '../../../../src/streams/bytes/bytes.js';
import { depths, le16, noisy, range, startOf } from '../../../support/building.js';
import type { Dice } from '../../../support/dice.js';
import type { Case } from '../../../support/kit.js';

const [NEMO_WIDE, NEMO_AIR, PUCK, APNEIST, PUCK_AIR] = [1, 4, 7, 18, 19];
const MARK = [0xaa, 0xbb, 0xcc];

/** Five bytes, as the Leonardo has them too. A clock that was never set has no month or day. */
export function shortDate(dice: Dice, index: number) {
  const date = startOf(dice, index);
  const day = dice.isUndated ? [0, 0, 0] : [date.getUTCFullYear() - 2000, date.getUTCMonth() + 1, date.getUTCDate()];
  return [...day, date.getUTCHours(), dice.isUndated ? 1 + (index % 59) : date.getUTCMinutes()];
}

/** A depth under five bits of status. */
export const depthWord = (dice: Dice, depth: number) =>
  le16(Math.round(depth * 10) | (dice.isSteady ? 0 : dice.int(0, 31) << 11));

/** The reference gives 0 for the time and depth of a stop, which these devices do not record. */
export function mendDeco({ samples }) {
  for (const sample of samples) sample.deco &&= { type: sample.deco.type };
}

function headerOf(dice: Dice, size: number, index: number, count: number, mode: number) {
  const end = bytes(dice.int(-2, 30) & 0xff, le16(dice.int(50, 450)), shortDate(dice, index), le16(count), mode);
  return noisy(dice, size, { 10: dice.int(22, 50), [size - end.length]: end });
}

function withLength(...parts: Uint8Array[]) {
  const body = joinBytes(parts);
  return bytes(le16(body.length + 2), body);
}

function tankBlock(dice: Dice, model: number, index: number) {
  if (model === PUCK_AIR) return bytes(le16(dice.int(180, 230)), le16(dice.int(30, 90)), MARK);
  if (model !== NEMO_AIR) return bytes();
  const size = index % 2 === 0 ? [...le16(120), ...le16(0xffff)] : [...le16(80), ...le16(3000)];
  return bytes(size, le16(dice.int(18_000, 23_000)), le16(dice.int(3000, 9000)), dice.bytes(1), MARK);
}

function scuba(dice: Dice, model: number, index: number, count: number, mode: number) {
  const rest = () =>
    model === PUCK_AIR ? [dice.reading(30, 230)] : model === NEMO_AIR ? [dice.reading(0, 2), ...noisy(dice, 2)] : [];
  const samples = depths(dice, count).map((depth) => bytes(depthWord(dice, depth), rest()));
  return withLength(joinBytes(samples), headerOf(dice, 53, index, count, mode), tankBlock(dice, model, index));
}

function freedives(dice: Dice, model: number, index: number, mode: number, isNewest: boolean) {
  const durations = range(dice.int(2, 4)).map(() => dice.int(10, 70));
  const summaries = durations.map((time) =>
    bytes(le16(dice.int(30, 200)), time % 60, Math.floor(time / 60), dice.int(0, 59), dice.int(0, 9)),
  );
  const profiles = durations.flatMap((time) => [
    ...depths(dice, Math.ceil(time / (model === APNEIST ? 1 : 4))).map((depth) => le16(Math.ceil(depth * 10))),
    le16(0),
  ]);
  const dive = withLength(joinBytes(summaries), headerOf(dice, 28, index, durations.length, mode));
  return isNewest ? bytes(dive, joinBytes(profiles)) : dive;
}

/** Dives of a Nemo or a Puck, in each mode by turns. */
export function build(dice: Dice, { model: { number }, count, samples = 12, traits }: Case) {
  const freediveMode = [NEMO_WIDE, NEMO_AIR, PUCK, PUCK_AIR].includes(number) ? 3 : 2;
  const modeCount = [NEMO_AIR, PUCK, PUCK_AIR].includes(number) ? 3 : 4;
  const modes = range(count).map((index) => (traits?.mode as number) ?? index % modeCount);
  return modes
    .map((mode, index) =>
      mode === freediveMode
        ? freedives(dice, number, index, mode, index === modes.lastIndexOf(mode))
        : scuba(dice, number, index, samples, mode),
    )
    .reverse();
}
