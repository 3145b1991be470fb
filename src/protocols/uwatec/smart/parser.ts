import {
  Draft, flag, formatError, instant, preview, section, wallTime, type DiveMode, type Parser, type StartTime, type Water
} from '../../../driver/index.js';
import { TICKS_PER_SECOND } from '../common/clock.js';
import { FORMATS, type Format } from './formats.js';
import { Cylinders } from './gases.js';
import { isDive, lengthOf, MARKER, stampOf } from './log.js';
import { modelNumbered } from './models.js';
import { ProfileReader } from './samples.js';
import { WordReader } from './words.js';

const EPOCH = Date.UTC(2000, 0) / 1000;
const SETTING = { freedive: 0x80, gauge: 0x1000, salt: 0x100000 };
const WATER = { fresh: { type: 'fresh', density: 1000 }, salt: { type: 'salt', density: 1025 } } satisfies Record<
  string,
  Water
>;
const INTERVAL = { freedive: 1, other: 4 };
const PASCALS_PER_MILLIBAR = 100;
/** The devices round it so, and a log should show the depths that the diver saw. */
const ROUNDED_GRAVITY = 10;

const isUpgraded = flag(43, 0x80);

function formatOf(number: number, data: Uint8Array): Format {
  const model = modelNumbered(number);
  return FORMATS[!model || (model.mayBeTrimix && isUpgraded(data)) ? 'trimix' : model.format];
}

export function startOf(model: number, header: Uint8Array): StartTime | undefined {
  const seconds = EPOCH + Math.floor(stampOf(header) / TICKS_PER_SECOND);
  const utcOffset = formatOf(model, header).utcOffset?.(header);
  return utcOffset === undefined ? instant(seconds) : wallTime(seconds + utcOffset, utcOffset);
}

function settingsOf(header: Uint8Array, format: Format): { mode?: DiveMode; water?: Water } {
  const settings = format.settings?.(header);
  if (settings === undefined) return {};
  // A freedive has the gauge bit too.
  const isFreedive = format.hasFreedives && settings & SETTING.freedive;
  return {
    mode: isFreedive ? 'freedive' : settings & SETTING.gauge ? 'gauge' : 'open-circuit',
    water: { ...(settings & SETTING.salt ? WATER.salt : WATER.fresh) },
  };
}

export const parser: Parser = ({ model, data }, overrides) => {
  if (!isDive(data))
    throw formatError(`A dive starts with ${preview(MARKER)}, its length and its time, but this has ${preview(data)}`);
  const draft = new Draft();
  if (!modelNumbered(model)) draft.warn(`The model number ${model} is not known, so the dive is read as a G2's`);
  const format = formatOf(model, data);
  const header = section(data, 0, format.headerSize);
  if (lengthOf(header) !== data.length) draft.warn(`It should have ${lengthOf(header)} bytes, but has ${data.length}`);
  const { mode, water } = settingsOf(header, format);
  const density = overrides.density ?? water?.density ?? WATER.fresh.density;
  const metresPerMillibar = PASCALS_PER_MILLIBAR / (density * ROUNDED_GRAVITY);

  // A freedive puts something else in the header's tank pressures.
  const cylinders = new Cylinders();
  cylinders.readHeader(header, format.slots, mode !== 'freedive');
  // The trimix format describes its gases after the samples that refer to them.
  const notes = new WordReader(data, format, draft);
  for (let code; (code = notes.next());) if (code.subject === 'note') cylinders.readNote(notes.body, draft);

  const interval = mode === 'freedive' ? INTERVAL.freedive : INTERVAL.other;
  const profile = new ProfileReader({ draft, format, cylinders, interval, metresPerMillibar });
  const words = new WordReader(data, format, draft);
  for (let code; (code = words.next());) profile.read(code, words.value);

  const { duration, minTemperature, maxTemperature, surfaceTemperature } = format.summary;
  // A freedive's header may give these places other meanings, as it does the tank pressures.
  const { averagePressure, surfaceInterval }: Partial<Format> = mode === 'freedive' ? {} : format;
  return draft.finish({
    start: startOf(model, header),
    surfaceInterval: surfaceInterval?.(header) || undefined,
    duration: duration(header),
    maxDepth: format.maxPressure(header) * metresPerMillibar,
    averageDepth: (averagePressure?.(header) ?? 0) * metresPerMillibar || undefined,
    minTemperature: minTemperature(header),
    maxTemperature: maxTemperature?.(header),
    surfaceTemperature: surfaceTemperature?.(header),
    mode,
    water,
    gases: cylinders.gases,
    tanks: cylinders.tanks,
  });
};
