import {
  BAR_PER_ATMOSPHERE, depthAt, Draft, formatError, u32le, type Field, type Parser
} from '../../../driver/index.js';
import { startOf, type DiveMarks } from './log.js';

const SALT_WATER = 1025;

/** From feet of seawater, of which 33 make an atmosphere, to bar. */
export const fromFsw = (feet: number): number => (feet * BAR_PER_ATMOSPHERE) / 33;

interface RecordingFormat {
  marks: DiveMarks;
  interval: Field;
  /** The pressure, in bar, below which a reading does not count towards the duration. */
  threshold?: Field;
  /** Absolute, in bar. */
  pressure: Field;
  temperature: Field;
  /** A sample of one byte has no temperature. */
  sampleSize(index: number): number;
  footerSize: number;
}

/** A recorder knows neither the water, the air pressure nor the date, so all three come from the caller. */
export const recordingParser =
  (format: RecordingFormat): Parser =>
  ({ data, clock }, { density = SALT_WATER, surfacePressure = BAR_PER_ATMOSPHERE }) => {
    const { marks } = format;
    if (!marks.isStart(data, 0)) throw formatError('It does not begin with the start mark of a dive');
    const size = marks.sizeOf(data);
    const isWhole = size !== undefined;
    const interval = format.interval(data);
    // Zeros pass for a start mark, and have no interval.
    if (!isWhole && (interval === 0 || data.length <= marks.headerSize))
      throw formatError('It breaks off before the end of the dive');

    const draft = new Draft();
    if (!isWhole) draft.warn('It breaks off before the end of the dive, so it has no duration or greatest depth');
    if (interval === 0) draft.warn('Its sample interval is 0, so its samples have no times');
    if (isWhole && size < data.length)
      draft.warn(`The ${data.length - size} bytes after the end of the dive are not read`);
    const threshold = format.threshold?.(data) ?? 0;
    let duration = 0;
    let maxDepth = -Infinity;
    // What is left of an end mark would be read as a sample.
    const end = (size ?? data.length) - format.footerSize;
    for (let at = marks.headerSize, index = 0; at < end; index++) {
      const sampleSize = format.sampleSize(index);
      if (at + sampleSize > end) {
        if (isWhole) draft.warn('Its end mark lies inside a sample, which is left out');
        break;
      }
      const time = (index + 1) * interval;
      const pressure = format.pressure(data, at);
      const depth = depthAt(pressure, surfacePressure, density);
      draft.add(sampleSize > 1 ? { time, depth, temperature: format.temperature(data, at) } : { time, depth });
      if (pressure >= threshold) duration += interval;
      maxDepth = Math.max(depth, maxDepth);
      at += sampleSize;
    }

    const timestamp = u32le(data, marks.timestampAt);
    if (clock && timestamp > clock.deviceTime) {
      draft.warn("The start is after the download: the device's clock may have begun again since the dive");
    }
    const start = clock && startOf(timestamp, clock);
    return draft.finish({
      start,
      duration: isWhole && interval > 0 ? duration : undefined,
      maxDepth: isWhole && draft.last ? maxDepth : undefined,
      mode: 'gauge',
    });
  };
