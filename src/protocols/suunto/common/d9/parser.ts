// The dives of the d9 and vyper2 families.
import {
  Draft, field, gasOf, hundredths, section, slices, u16le, u32le, u8, wallTime, type DiveMode, type Gas, type Parser
} from '../../../../driver/index.js';
import { designOf, type Design } from './designs.js';
import { GAS_BLOCK_SIZE, startOf, type GasTable } from './formats.js';
import { readSamples } from './samples.js';

const HEADER = { tag: field(1, u32le), maxDepth: hundredths(field(9, u16le)) };

/** Air, nitrox, gauge, freedive, trimix and rebreather. */
const MODES: readonly DiveMode[] = [
  'open-circuit',
  'open-circuit',
  'gauge',
  'freedive',
  'open-circuit',
  'closed-circuit',
];
const AIR_MODE = 0;

function gasesIn(data: Uint8Array, { at, count, hasHelium }: GasTable): Gas[] {
  if (hasHelium) {
    const blocks = slices(section(data, at, count * GAS_BLOCK_SIZE), GAS_BLOCK_SIZE);
    return Array.from(blocks, (block) => gasOf(u8(block, 1), u8(block, 2)));
  }
  // A gas can be switched on only if the one before it is.
  const oxygen = [...section(data, at, count)];
  const firstOff = oxygen.findIndex((percent) => percent === 0 || percent === 0xff);
  return oxygen.slice(0, firstOff < 0 ? count : firstOff).map((percent) => gasOf(percent));
}

export const parserOf =
  (designs: readonly Design[]): Parser =>
  ({ model, data }) => {
    const draft = new Draft();
    const design = designOf(designs, model);
    if (design.number !== model) draft.warn(`The model ${model} is not known, and is read as the ${design.product}`);
    const format = design.formats(HEADER.tag(data));
    const mode = draft.decode('dive mode', MODES, format.mode(data));

    // The table keeps the diver's mixes through dives that do not use them.
    const isAir = format.mode(data) === AIR_MODE;
    const usesTable = !isAir && mode !== 'gauge' && mode !== 'freedive';
    const gases = usesTable ? gasesIn(data, format.gases) : isAir ? [gasOf(21)] : [];
    const diluents = usesTable ? format.gases.diluents : 0;
    const first = usesTable ? (format.firstGas?.(data) ?? 0) : 0;
    const isLoop = mode === 'closed-circuit' && diluents > 0;
    const readProfile = (): void => readSamples(draft, data, format, { gases, diluents, first, isLoop });
    const start = wallTime(startOf(format, data));
    // Only its date shows that a record whose profile cannot be read is a dive at all.
    if (start) draft.salvage(readProfile);
    else readProfile();

    return draft.finish({
      start,
      duration: format.duration(data),
      maxDepth: HEADER.maxDepth(data),
      mode,
      decoModel: { type: 'rgbm', conservatism: format.conservatism(data) },
      gases,
    });
  };
