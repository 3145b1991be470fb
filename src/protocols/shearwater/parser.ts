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
function listGases(slots: GasSlot[], samples: Sample[], hasLoop: boolean): Gas[] {
  const switches = samples.filter((sample) => sample.gas !== undefined);
  const breathed = new Set(switches.map((sample) => slots[sample.gas!]));
  const listed = slots.filter(
    (slot) =>
      breathed.has(slot) || (slot.oxygen + slot.helium > 0 && slot.enabled !== false && (hasLoop || !slot.isDiluent)),
  );
  const numbers = new Map(listed.map((slot, number) => [slot, number]));
  for (const sample of switches) sample.gas = numbers.get(slots[sample.gas!]!)!;
  return listed.map(({ oxygen, helium, isDiluent, enabled }) => ({
    ...gasOf(oxygen, helium),
    usage: isDiluent ? 'diluent' : undefined,
    enabled,
  }));
}

/** Lists the channels that gave a pressure, and gives the samples their numbers in that list. */
function listTanks(blocks: Blocks, samples: Sample[], hasLoop: boolean, isFromWatch: boolean): Tank[] {
  const readings = samples.flatMap((sample) => sample.pressures ?? []);
  const ranges = new Map<number, { beginPressure: number; endPressure: number }>();
  for (const { tank, pressure } of readings) {
    if (ranges.has(tank)) ranges.get(tank)!.endPressure = pressure;
    else ranges.set(tank, { beginPressure: pressure, endPressure: pressure });
  }
  const channels = [...ranges.keys()].sort((a, b) => a - b);
  for (const reading of readings) reading.tank = channels.indexOf(reading.tank);

  const hasWired = samplesAreWired(blocks) || channels.some((channel) => channel >= FIRST_WIRED_CHANNEL);
  return channels.map((channel): Tank => {
    const range = ranges.get(channel);
    if (channel >= FIRST_WIRED_CHANNEL)
      return { ...range, usage: channel === FIRST_WIRED_CHANNEL ? 'diluent' : 'oxygen' };
    const tank = { ...range, ...transmitterOf(blocks, channel, isFromWatch) };
    return hasLoop && !hasWired ? { ...tank, usage: USAGE_BY_INITIAL[tank.name?.[0] ?? ''] } : tank;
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
    const { loop, hasFreedives } = new ProfileReader(data, blocks, draft, slots, conditions);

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
      gases: listGases(
        mode === 'freedive' && !draft.samples.some(({ gas }) => gas !== undefined) ? [] : slots,
        draft.samples,
        hasLoop,
      ),
      tanks: listTanks(blocks, draft.samples, hasLoop, isFromWatch),
      sensors: loop ? conditions.sensors : [],
    });
  };
