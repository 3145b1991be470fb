import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { analyze, type DecoState } from '../../src/deco/index.js';
import { parse, type Sample } from '../../src/index.js';
import { corpusDives, describeRealData, realPath } from '../support/real-data.js';

const DEVICES = { petrel: 'Shearwater', ostc: 'OSTC', freedom: 'Divesoft' };

/** The model less the device, where the device recorded the value. */
const DIFFERENCES: Record<string, (state: DecoState, sample: Sample) => number | undefined> = {
  'Ceiling, m': ({ ceiling }, { deco }) =>
    deco?.type === 'deco-stop' && deco.depth ? ceiling - deco.depth : undefined,
  'NDL under 30 min, min': (state, { deco }) =>
    deco?.type === 'no-stop' && deco.time && deco.time < 1800 ? (state.noStopTime - deco.time) / 60 : undefined,
  'TTS in deco, min': (state, { deco, timeToSurface }) =>
    deco?.type === 'deco-stop' && timeToSurface ? (state.timeToSurface - timeToSurface) / 60 : undefined,
  'GF99, points': (state, { gradientFactor }) => (gradientFactor ? state.gradientFactor - gradientFactor : undefined),
};

function rowsOf(family: string) {
  const dives = corpusDives()
    .filter((entry) => entry.family === family)
    .map(({ file, model }) => parse({ family, model, data: new Uint8Array(readFileSync(realPath(`corpus/${file}`))) }))
    .filter(
      ({ decoModel, mode, samples }) =>
        decoModel?.gradientFactors && mode !== 'gauge' && samples.some(({ deco }) => deco),
    )
    .map((dive) => ({ states: analyze(dive), samples: dive.samples.filter(({ depth }) => depth !== undefined) }));
  return Object.entries(DIFFERENCES).flatMap(([name, differenceOf]) => {
    const perDive = dives.map(({ states, samples }) =>
      states.flatMap((state, at) => differenceOf(state, samples[at]) ?? []),
    );
    const sorted = perDive.flat().sort((a, b) => a - b);
    const at = (share: number) => sorted[Math.floor(share * sorted.length)].toFixed(1);
    const counts = `${perDive.filter(({ length }) => length > 0).length} | ${sorted.length}`;
    return sorted.length > 0
      ? [`| ${DEVICES[family]} | ${name} | ${counts} | ${at(0.5)} | ${at(0.1)} to ${at(0.9)} |`]
      : [];
  });
}

describeRealData('the model beside real devices', () => {
  it('differs as the docs say', () => {
    const documented = readFileSync('docs/decompression.md', 'utf8').match(/^\| (Shearwater|OSTC|Divesoft) \|.*/gm);
    expect(Object.keys(DEVICES).flatMap(rowsOf)).toEqual(documented);
  });
});
