import { Draft, field, wallTime, type DiveMode, type Parser } from '../../../driver/index.js';
import type { Blocks } from './blocks.js';
import { listGases, listTanks } from './equipment.js';
import { ProfileReader } from './samples.js';
import { decoModelOf, gasSlotsOf, sensorsOf, SETTING, SINCE, utcOffsetOf } from './settings.js';
import { beginTissuesOf, summaryOf } from './summary.js';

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
    const statesMode = SETTING.logVersion(blocks) >= SINCE.mode;
    const statedMode = statesMode ? draft.decode('dive mode', MODES, SETTING.mode(blocks)) : undefined;
    const decoModel = decoModelOf(blocks, draft);
    const conditions = {
      isGauge: statedMode === 'gauge',
      isDciem: decoModel?.type === 'dciem',
      isImperial: SETTING.units(blocks) === IMPERIAL,
      density: overrides.density ?? recorded.density,
      surfacePressure: overrides.surfacePressure ?? recorded.surfacePressure,
      sensors: sensorsOf(blocks, calibrationScale?.(model)),
    };
    const slots = gasSlotsOf(blocks);
    const { loop, hasFreedives, switches, channels } = new ProfileReader(data, blocks, draft, slots, conditions);

    const mode = statesMode ? statedMode : hasFreedives ? 'freedive' : (loop ?? 'open-circuit');
    const hasLoop = mode === 'closed-circuit' || mode === 'semi-closed';
    // Only a freedive's depths are worked out here, so only there do the overrides count.
    const { density, surfacePressure } = hasFreedives ? conditions : recorded;

    return draft.finish({
      start: wallTime(SETTING.start(blocks), isFromWatch ? utcOffsetOf(blocks) : undefined),
      ...summaryOf(blocks, conditions.isImperial),
      mode,
      decoModel,
      water: { type: density === 1000 ? 'fresh' : 'salt', ...(density > 0 && { density }) },
      surfacePressure,
      beginTissues: conditions.isDciem ? undefined : beginTissuesOf(blocks),
      gases: mode === 'freedive' && switches.length === 0 ? [] : listGases(slots, switches, hasLoop),
      tanks: listTanks(blocks, channels, draft, { hasLoop, isFromWatch }),
      sensors: loop ? conditions.sensors : [],
    });
  };
