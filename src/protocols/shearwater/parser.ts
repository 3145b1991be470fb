import type { DiveMode, Gas, Sample, Tank, Usage } from '../../dives/dive.js';
import { Draft, gasOf } from '../../dives/draft.js';
import { wallTime } from '../../dives/time.js';
import { fromFeet } from '../../dives/units.js';
import { field, minutes, tenths, u16be, u24be } from '../../streams/fields.js';
import type { Parser } from '../family.js';
import type { Blocks } from './blocks.js';
import { ProfileReader } from './samples.js';
import {
  decoModelOf,
  FIRST_WIRED_CHANNEL,
  gasSlotsOf,
  locationOf,
  samplesAreWired,
  sensorsOf,
  SETTING,
  SINCE,
  transmitterOf,
  utcOffsetOf,
  type GasSlot,
} from './settings.js';

const MODES: Record<number, DiveMode> = {
  0: 'closed-circuit',
  1: 'open-circuit',
  2: 'gauge',
  3: 'gauge', // shows only the oxygen pressure
  4: 'semi-closed',
  5: 'closed-circuit',
  6: 'open-circuit', // recreational
  7: 'freedive',
  12: 'open-circuit', // Avelo
};

const CLOSING = {
  native: { maxDepth: tenths(field(4, u16be)), duration: field(6, u24be) },
  legacy: { maxDepth: field(4, u16be), duration: minutes(field(6, u16be)) },
};
const FINAL_MODEL = field(13);
const IMPERIAL = 1;

/** On a rebreather the first letter of a transmitter's name tells what it is on. */
const USAGE_BY_INITIAL: Record<string, Usage> = { O: 'oxygen', D: 'diluent' };

/** Lists the gases that were breathed or switched on, and gives the samples their numbers in that list. */
function listGases(slots: GasSlot[], switches: Sample[], hasLoop: boolean): Gas[] {
  const breathed = new Set(switches.map((sample) => slots[sample.gas!]));
  const listed = slots.filter(
    (slot) =>
      breathed.has(slot) || (slot.oxygen + slot.helium > 0 && slot.enabled !== false && (hasLoop || !slot.isDiluent)),
  );
  const numbers = new Map(listed.map((slot, number) => [slot, number]));
  for (const sample of switches) sample.gas = numbers.get(slots[sample.gas!]!)!;
  return listed.map(({ oxygen, helium, isDiluent, enabled }) => {
    const gas = gasOf(oxygen, helium);
    if (isDiluent) gas.usage = 'diluent';
    gas.enabled = enabled;
    return gas;
  });
}

/** Lists the channels that gave a pressure, and gives the samples their numbers in that list. */
function listChannels({ ranges }: ProfileReader, samples: Sample[]): number[] {
  const channels = [...ranges.keys()].filter((channel) => ranges[channel]);
  if (channels.length === ranges.length) return channels;
  for (const { pressures } of samples) {
    if (pressures) for (const reading of pressures) reading.tank = channels.indexOf(reading.tank);
  }
  return channels;
}

function tanksOn(
  channels: number[],
  { ranges }: ProfileReader,
  blocks: Blocks,
  hasLoop: boolean,
  isFromWatch: boolean,
): Tank[] {
  const hasWired = samplesAreWired(blocks) || channels.some((channel) => channel >= FIRST_WIRED_CHANNEL);
  return channels.map((channel): Tank => {
    const tank: Tank = ranges[channel]!;
    if (channel >= FIRST_WIRED_CHANNEL) tank.usage = channel === FIRST_WIRED_CHANNEL ? 'diluent' : 'oxygen';
    else Object.assign(tank, transmitterOf(blocks, channel, isFromWatch));
    if (hasLoop && !hasWired) tank.usage = USAGE_BY_INITIAL[tank.name?.[0] ?? ''];
    return tank;
  });
}

/** What sets one family's logs apart from the other's. */
interface LogDialect {
  blocksOf: (data: Uint8Array, draft: Draft) => Blocks;
  isWatch?: (model: number) => boolean;
  /** What the stored calibration of an oxygen sensor must be multiplied by. */
  calibrationScale?: (model: number) => number;
}

export const parserFor =
  ({ blocksOf, isWatch = () => false, calibrationScale }: LogDialect): Parser =>
  ({ model, data }, overrides) => {
    const draft = new Draft();
    const blocks = blocksOf(data, draft);
    const isFromWatch = isWatch(blocks.final ? FINAL_MODEL(blocks.final) : model);
    const recorded = { density: SETTING.density(blocks), surfacePressure: SETTING.surfaceMillibar(blocks) / 1000 };
    const conditions = {
      isImperial: SETTING.units(blocks) === IMPERIAL,
      density: overrides.density ?? recorded.density,
      surfacePressure: overrides.surfacePressure ?? recorded.surfacePressure,
      sensors: sensorsOf(blocks, calibrationScale?.(model)),
    };
    const slots = gasSlotsOf(blocks);
    const profile = new ProfileReader(data, blocks, draft, slots, conditions);
    const { loop, hasFreedives, switches } = profile;

    const statesMode = SETTING.logVersion(blocks) >= SINCE.mode;
    const mode = statesMode
      ? draft.decode('dive mode', MODES, SETTING.mode(blocks))
      : hasFreedives
        ? 'freedive'
        : (loop ?? 'open-circuit');
    const hasLoop = mode === 'closed-circuit' || mode === 'semi-closed';
    // Only a freedive's depths are worked out here, so only there do the overrides count.
    const { density, surfacePressure } = hasFreedives ? conditions : recorded;
    const closing = blocks.isNative ? CLOSING.native : CLOSING.legacy;
    const maxDepth = closing.maxDepth(blocks.closing);

    return draft.finish({
      start: wallTime(SETTING.start(blocks), isFromWatch ? utcOffsetOf(blocks) : undefined),
      duration: closing.duration(blocks.closing),
      maxDepth: conditions.isImperial ? fromFeet(maxDepth) : maxDepth,
      mode,
      decoModel: decoModelOf(blocks, draft),
      water: { type: density === 1000 ? 'fresh' : 'salt', ...(density > 0 && { density }) },
      surfacePressure,
      location: locationOf(blocks),
      gases: mode === 'freedive' && switches.length === 0 ? [] : listGases(slots, switches, hasLoop),
      tanks: tanksOn(listChannels(profile, draft.samples), profile, blocks, hasLoop, isFromWatch),
      sensors: loop ? conditions.sensors : [],
    });
  };
