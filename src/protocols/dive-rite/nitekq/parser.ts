import {
  Draft, field, flag, formatError, fromFeet, gasOf, hundredths, readFields, section, tenths, u16be, u8, type Gas,
  type Parser
} from '../../../driver/index.js';
import { START_SIZE, startOf } from './layout.js';

/** A record is this byte, its type and its fields. Samples have no mark, and follow a record that says their size. */
const RECORD_MARK = 0xff;
const TYPE = { settings: 1, openCircuit: 2, closedCircuit: 3, gas: 4 } as const;
const RECORD_SIZES: Record<number, number> = {
  [TYPE.settings]: 27,
  [TYPE.openCircuit]: 2,
  [TYPE.closedCircuit]: 2,
  [TYPE.gas]: 7,
};
const SAMPLE_SIZES: Record<number, number> = { [TYPE.openCircuit]: 2, [TYPE.closedCircuit]: 3 };

const SETTINGS = { isMetric: flag(0x10, 0x04), interval: field(0x11) };
const GAS = { oxygen: field(5), helium: field(6) };
const SAMPLE = { depth: tenths(field(0, u16be)), ppo2: hundredths(field(2)) };

interface Part {
  /** Of the record, or of the one that the sample follows. */
  type: number;
  isSample: boolean;
  data: Uint8Array;
}

function* partsOf(dive: Uint8Array, draft: Draft): Generator<Part> {
  let type = 0;
  for (let at = START_SIZE; at + 1 < dive.length;) {
    const isSample = dive[at] !== RECORD_MARK;
    if (!isSample) type = u8(dive, at + 1);
    const size = (isSample ? SAMPLE_SIZES : RECORD_SIZES)[type];
    if (size === undefined) {
      if (isSample) throw formatError(`The sample at offset ${at} follows no record that announces samples`);
      const trouble = `The record type ${type} at offset ${at} is not known`;
      if (!draft.last) throw formatError(trouble);
      return draft.warn(`${trouble}, so the profile ends there`);
    }
    yield { type, isSample, data: section(dive, at, size) };
    at += size;
  }
}

/** Gives the index of a gas, which is added at its first use. */
function gasIndexOf(gases: Gas[], record: Uint8Array): number {
  const gas = gasOf(GAS.oxygen(record), GAS.helium(record));
  const index = gases.findIndex(({ oxygen, helium }) => oxygen === gas.oxygen && helium === gas.helium);
  return index < 0 ? gases.push(gas) - 1 : index;
}

export const parser: Parser = ({ data: dive }) => {
  const draft = new Draft();
  const start = startOf(dive);
  const gases: Gas[] = [];
  let settings = { isMetric: false, interval: 0 };
  let gas: number | undefined;
  let maxDepth: number | undefined;

  const read = ({ type, isSample, data }: Part): void => {
    if (type === TYPE.settings) settings = readFields(SETTINGS, data);
    if (type === TYPE.gas) gas = gasIndexOf(gases, data);
    if (!isSample) return;
    if (settings.interval === 0) throw formatError('Its samples have no interval');
    const depth = settings.isMetric ? SAMPLE.depth(data) : fromFeet(SAMPLE.depth(data));
    const sample = draft.add({ time: (draft.last?.time ?? 0) + settings.interval, depth });
    if (gas !== undefined) draft.breathe(sample, gas, gases);
    draft.diveIn(sample, type === TYPE.closedCircuit ? 'closed-circuit' : 'open-circuit');
    if (type === TYPE.closedCircuit) sample.ppo2 = SAMPLE.ppo2(data);
    maxDepth = Math.max(maxDepth ?? 0, depth);
  };

  // There is no summary, so damage ahead of the first sample leaves nothing to keep.
  const parts = partsOf(dive, draft);
  while (!draft.last) {
    const next = parts.next();
    if (next.done) break;
    read(next.value);
  }
  draft.salvage(() => {
    for (const part of parts) read(part);
  });

  const mode = draft.samples.some(({ ppo2 }) => ppo2 !== undefined) ? 'closed-circuit' : 'open-circuit';
  return draft.finish({ start, duration: draft.last?.time, maxDepth, mode, gases });
};
