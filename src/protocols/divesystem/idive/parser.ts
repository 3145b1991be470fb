import {
  Draft, field, ifAny, lastOf, readFields, section, type Battery, type DecoModel, type Location, type Parser
} from '../../../driver/index.js';
import { isApos4, type Generation } from './generations.js';
import { HEADER, startOf, summaryOf } from './header.js';
import { generationOf } from './models.js';
import { profileOf, type Profile } from './records.js';
import { depthOf, modeOf, otuOf, readSamples } from './samples.js';

const DECO_SETTINGS = { algorithm: field(14), high: field(15), low: field(16) };
/** In metres. */
const NEAR_SURFACE = 2;

function decoModelOf(record: Uint8Array, { algorithms }: Generation, draft: Draft): DecoModel | undefined {
  const { algorithm, low, high } = readFields(DECO_SETTINGS, record);
  const type = draft.decode('decompression model', algorithms, algorithm);
  return type && { type, ...(type === 'buhlmann' && high > 0 && { gradientFactors: { low, high } }) };
}

/** The last fix, if the diver was down before it and never after. */
function exitOf({ samples, fixes }: Profile): Location | undefined {
  const fix = lastOf(fixes);
  if (!fix) return undefined;
  const lastDown = samples.map(({ record }) => depthOf(record) > NEAR_SURFACE).lastIndexOf(true);
  return lastDown >= 0 && lastDown < fix.after ? fix.location : undefined;
}

function batteriesOf({ samples, last }: Draft, isWhole: boolean): Battery[] | undefined {
  const battery = ifAny({
    beginVoltage: samples[0]?.batteryVoltage,
    endVoltage: isWhole ? last?.batteryVoltage : undefined,
  });
  return battery && [battery];
}

export const parser: Parser = ({ model, data }) => {
  const draft = new Draft();
  const generation = generationOf(model);
  const header = section(data, 0, generation.headerSize);
  const byApos4 = isApos4(generation, HEADER.firmware(header));
  const profile = profileOf(generation, data, draft);
  const { samples, fixes, isWhole } = profile;
  const equipment = readSamples(samples, byApos4, draft);
  // Each sample has the settings of its moment. Those of the first stand for the dive, so a bailout leaves it a loop dive.
  const first = samples[0]?.record;
  // What only the samples tell of the whole dive is not known once some are lost.
  const last = isWhole ? lastOf(samples)?.record : undefined;
  const summary = summaryOf(generation, header);

  return draft.finish({
    start: startOf(generation, header, draft),
    duration: last && draft.last?.time,
    ...summary,
    maxDepth:
      summary.maxDepth ?? (last && draft.samples.reduce((deepest, { depth = 0 }) => Math.max(deepest, depth), 0)),
    mode: first && modeOf(first, draft),
    decoModel: first && decoModelOf(first, generation, draft),
    water: { type: HEADER.isFresh(header) ? 'fresh' : 'salt' },
    surfacePressure: HEADER.surfacePressure(header) / generation.surfacePressurePerBar || undefined,
    location: fixes[0]?.location,
    exitLocation: last && exitOf(profile),
    otu: last && byApos4 ? otuOf(last) : undefined,
    batteries: batteriesOf(draft, isWhole),
    ...equipment,
  });
};
