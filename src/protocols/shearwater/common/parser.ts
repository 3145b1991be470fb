import {
  Draft, field, fromFeet, minutes, tenths, u16be, u24be, wallTime, type DiveMode, type Parser
} from '../../../driver/index.js';
import type { Blocks } from './blocks.js';
import { listGases, listTanks } from './equipment.js';
import { ProfileReader } from './samples.js';
import { decoModelOf, gasSlotsOf, locationOf, sensorsOf, SETTING, SINCE, utcOffsetOf } from './settings.js';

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
    const { loop, hasFreedives, switches, ranges } = new ProfileReader(data, blocks, draft, slots, conditions);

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
      tanks: listTanks(blocks, ranges, draft.samples, { hasLoop, isFromWatch }),
      sensors: loop ? conditions.sensors : [],
    });
  };
