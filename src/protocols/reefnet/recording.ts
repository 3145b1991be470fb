import { Draft } from '../../dives/draft.js';
import { instant } from '../../dives/time.js';
import { BAR_PER_ATMOSPHERE, depthAt } from '../../dives/units.js';
import { formatError } from '../../streams/errors.js';
import { u32le, type Field } from '../../streams/fields.js';
import type { Parser } from '../family.js';
import type { DiveMarks } from './log.js';

const SALT_WATER = 1025;

/** From feet of seawater, of which 33 make an atmosphere, to bar. */
export const fromFsw = (feet: number): number => (feet * BAR_PER_ATMOSPHERE) / 33;

export interface Reading {
  /** Absolute, in bar. */
  pressure: number;
  temperature?: number;
}

export interface RecordingFormat {
  marks: DiveMarks;
  interval: Field;
  /** The pressure, in bar, below which a reading does not count towards the duration. */
  threshold?: Field;
  /** Is given what follows the header, up to the dive's end. */
  readings(profile: Uint8Array): Iterable<Reading>;
}

/** The readings of a profile that has one in each `size` bytes, and then a footer of that size. */
export const evenReadings = (size: number, read: Field<Reading>): RecordingFormat['readings'] =>
  function* (profile) {
    if (profile.length % size !== 0) throw formatError('Its end mark lies inside a sample');
    for (let offset = 0; offset < profile.length - size; offset += size) yield read(profile, offset);
  };

/** A recorder knows neither the water, the air pressure nor the date, so all three come from the caller. */
export const recordingParser =
  (format: RecordingFormat): Parser =>
  ({ data, clock }, { density = SALT_WATER, surfacePressure = BAR_PER_ATMOSPHERE }) => {
    const { marks } = format;
    if (!marks.isStart(data, 0)) throw formatError('It does not begin with the start mark of a dive');
    const size = marks.sizeOf(data);
    if (size === undefined) throw formatError('It breaks off before the end of the dive');
    const interval = format.interval(data);
    if (interval === 0) throw formatError('Its sample interval is 0');

    const draft = new Draft();
    if (size < data.length) draft.warn(`The ${data.length - size} bytes after the end of the dive are not read`);
    const threshold = format.threshold?.(data) ?? 0;
    let duration = 0;
    let maxDepth: number | undefined;
    for (const { pressure, ...rest } of format.readings(data.subarray(marks.headerSize, size))) {
      const depth = depthAt(pressure, surfacePressure, density);
      draft.add({ time: (draft.samples.length + 1) * interval, depth, ...rest });
      if (pressure >= threshold) duration += interval;
      maxDepth = Math.max(depth, maxDepth ?? depth);
    }

    const timestamp = u32le(data, marks.timestampAt);
    if (clock && timestamp > clock.deviceTime) {
      draft.warn("The start is after the download: the device's clock may have begun again since the dive");
    }
    const start = clock && instant(clock.hostTime - clock.deviceTime + timestamp);
    return draft.finish({ start, duration, maxDepth, mode: 'gauge' });
  };
