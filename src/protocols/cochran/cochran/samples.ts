import { fromFahrenheit, fromFeet, u16le, u8, type Draft, type Gas, type Sample } from '../../../driver/index.js';
import { BLENDS, CEILING_STEPS, CODE, reportEvent } from './events.js';
import { fromHalfDegrees, type ProfileFormat } from './formats.js';

const IS_EVENT = 0x80;
const CEILING_EVENT = { size: 5, minutesAt: 3 };
/** An EMC's third bytes repeat every 24 seconds: 20 tissues, then two times of two bytes each. */
const CYCLE = { length: 24, noStop: 21, allStops: 23, noTime: 0xffff };
/** It logs no time for a stop, so each is given the shortest that there is. */
const TM = { intervalAt: 72, stopTime: 60, temperatureMask: 0xe0 };

/** A change is stored as a size, with its sign in the bit above. */
const change = (value: number, signBit: number): number => (value & signBit ? -1 : 1) * (value & (signBit - 1));

/** Events belong to the sample that follows them. */
const sampleAt = (draft: Draft, time: number): Sample => (draft.last?.time === time ? draft.last : draft.add({ time }));

const movedCeiling = (ceiling: number, code: number): number => Math.max(0, ceiling + CEILING_STEPS[code]!);

/** The TM logs one byte for each change of depth, and between them changes of temperature and events. */
export function readTmSamples(draft: Draft, header: Uint8Array, profile: Uint8Array, gases: Gas[]): void {
  const interval = u8(header, TM.intervalAt);
  let [halfDegrees, halfFeet] = [u8(profile, 0), u8(profile, 1)];
  let [time, ceiling] = [0, 0];
  draft.breathe(
    draft.add({ time, depth: fromFeet(halfFeet / 2), temperature: fromFahrenheit(halfDegrees / 2) }),
    0,
    gases,
  );
  for (const code of profile.subarray(2)) {
    const sample = sampleAt(draft, time);
    if (code < IS_EVENT) {
      sample.depth = fromFeet((halfFeet += change(code, 0x40)) / 2);
      time += interval;
    } else if ((code & TM.temperatureMask) === IS_EVENT) {
      sample.temperature = fromFahrenheit((halfDegrees += change(code, 0x10)) / 2);
    } else if (code in CEILING_STEPS) {
      sample.deco = { type: 'deco-stop', time: TM.stopTime, depth: fromFeet((ceiling = movedCeiling(ceiling, code))) };
    } else reportEvent(draft, sample, code);
  }
}

/**
 * An unfinished dive runs on into the events before the next one. Read backwards, a byte of their data can pass for the
 * start of one, so every reading is followed, and the one that takes off the most wins.
 */
function surfaceEventsAt(profile: Uint8Array, { surfaceEvents }: ProfileFormat): number {
  const ends = new Set([profile.length]);
  const sizes = Object.entries(surfaceEvents);
  let shortest = profile.length;
  for (const end of ends) {
    shortest = Math.min(shortest, end);
    for (const [code, size] of sizes) if (end > size && profile[end - size] === Number(code)) ends.add(end - size);
  }
  return shortest;
}

/** Erased memory, the surface, and the events that open the next dive. */
const isPastTheDive = (code: number, time: number): boolean =>
  code === CODE.erased ||
  code === CODE.surfaced ||
  (time > 1 && (code === CODE.fractionMode || code === CODE.firstBlend));

interface Opening {
  feet: number;
  temperature: number;
  gases: Gas[];
  isUnfinished: boolean;
}

/** The later models log each second: a change of depth, then in turn the ascent rate and the temperature. */
export function readSamples(draft: Draft, profile: Uint8Array, format: ProfileFormat, opening: Opening): void {
  const { temperature, gases, isUnfinished } = opening;
  const { sampleSize } = format;
  const end = isUnfinished ? surfaceEventsAt(profile, format) : profile.length;
  let { feet } = opening;
  let [time, ceiling, lowByte, isInDeco] = [0, 0, 0, false];
  /** The sample of this second, if something has come ahead of its depth. */
  let begun: Sample | undefined = draft.add({ time, depth: fromFeet(feet), temperature });
  draft.breathe(begun, 0, gases);

  const stop = (minutes: number): Sample['deco'] => ({
    type: 'deco-stop',
    time: (minutes + 1) * 60,
    depth: fromFeet(ceiling),
  });

  const readEvent = (sample: Sample, code: number, at: number): void => {
    if (code in CEILING_STEPS) {
      ceiling = movedCeiling(ceiling, code);
      sample.deco = stop(u16le(profile, at + CEILING_EVENT.minutesAt));
    } else if (code in BLENDS) draft.breathe(sample, BLENDS[code]!, gases);
    else if (code === CODE.decoBegins || code === CODE.decoEnds) isInDeco = code === CODE.decoBegins;
    else reportEvent(draft, sample, code);
  };
  const readCycle = (sample: Sample, value: number): void => {
    const minutes = lowByte + 256 * value;
    lowByte = value;
    if (minutes === CYCLE.noTime || time % CYCLE.length !== (isInDeco ? CYCLE.allStops : CYCLE.noStop)) return;
    sample.deco = isInDeco ? stop(minutes) : { type: 'no-stop', time: (minutes + 1) * 60 };
  };

  for (let at = 0, size = 0; at < end; at += size) {
    const code = profile[at]!;
    size = code < IS_EVENT ? sampleSize : code in CEILING_STEPS ? CEILING_EVENT.size : 1;
    const isCut = at + size > (code < IS_EVENT ? end : profile.length);
    if (isCut || (isUnfinished && isPastTheDive(code, time))) {
      if (!begun) draft.add({ time });
      return;
    }
    if (code >= IS_EVENT) readEvent((begun ??= draft.add({ time })), code, at);
    else {
      const depth = fromFeet((feet += change(code, 0x40) / 4));
      const values =
        time % 2 === 1 ? { time, depth, temperature: fromHalfDegrees(u8(profile, at + 1)) } : { time, depth };
      const sample = begun ? Object.assign(begun, values) : draft.add(values);
      if (sampleSize === 3) readCycle(sample, u8(profile, at + 2));
      begun = undefined;
      time++;
    }
  }
}
