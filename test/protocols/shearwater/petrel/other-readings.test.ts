// Real dives, against what the maker and Subsurface read in them.
import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { parse, type Dive, type Sample } from '../../../../src/index.js';
import { corpusDives, describeRealData, realPath, realText } from '../../../support/real-data.js';

const [PETREL_3, TERIC] = ['petrel3-ccr', 'teric'].map((name) => `dives/petrel/submersion-${name}.bin`);

function realDive(file: string): Dive {
  const { family, model } = corpusDives().find((entry) => entry.file === file)!;
  return parse({ family, model, data: new Uint8Array(readFileSync(realPath(`corpus/${file}`))) });
}

const exported = () => gunzipSync(readFileSync(realPath('files/shearwater-cloud/petrel3-ccr.uddf.gz'))).toString();
const numbersIn = (xml: string, before: string) =>
  Array.from(xml.matchAll(new RegExp(`${before}([\\d.]+(?:E[+-]\\d+)?)`, 'g')), ([, digits]) => Number(digits));
const near = (values: number[]) => values.map((value) => expect.closeTo(value, 3));
const inBar = (pascals: number[]) => near(pascals.map((value) => value / 1e5));
const mean = (values: number[]) => values.reduce((sum, value) => sum + value) / values.length;

/** By the text before the number in a waypoint: how many waypoints have it, and our value in the export's unit. */
const CHANNELS: Record<string, [count: number, (sample: Sample) => number | false | undefined]> = {
  // The export's first sample is at 0 s.
  '<divetime>': [385, ({ time }) => time - 10],
  '<depth>': [385, ({ depth }) => depth],
  '<temperature>': [385, ({ temperature }) => temperature! + 273.15],
  '<cns>': [373, ({ cns }) => cns! * 100],
  '<calculatedpo2>': [262, ({ ppo2 }) => ppo2],
  '<batterychargecondition>': [22, ({ batteryVoltage }) => batteryVoltage],
  '<gradientfactor>': [195, ({ gradientFactor }) => gradientFactor],
  '<nodecotime>': [66, ({ deco }) => deco?.type === 'no-stop' && deco.time],
  'decodepth="': [313, ({ deco }) => deco?.type === 'deco-stop' && deco.depth],
  'duration="': [313, ({ deco }) => deco?.type === 'deco-stop' && deco.time],
};

describeRealData("Shearwater Cloud's export of a Petrel 3 dive", () => {
  const waypoints = () => exported().split('</samples>')[0].split('<waypoint>').slice(1);

  it.each(Object.entries(CHANNELS))('agrees in every %s', (before, [count, valueOf]) => {
    const { samples } = realDive(PETREL_3);
    const pairs = waypoints().flatMap((point, at) =>
      numbersIn(point, before).map((value) => [value, valueOf(samples[at])] as const),
    );
    expect(pairs).toHaveLength(count);
    expect(pairs.map(([, ours]) => ours)).toEqual(near(pairs.map(([theirs]) => theirs)));
  });

  it('agrees in every pressure, gas and mode, and in where there is no GF99 or no-stop time', () => {
    const { samples, gases, mode } = realDive(PETREL_3);
    const points = waypoints();
    points.forEach((point, at) => {
      const { pressures = [], gradientFactor, deco, gas } = samples[at];
      const theirs = [0, 1].flatMap((tank) =>
        inBar(numbersIn(point, `"T${tank + 1}">`)).map((pressure) => ({ tank, pressure })),
      );
      expect(pressures).toEqual(theirs);
      expect(gradientFactor !== undefined).toBe(point.includes('<gradientfactor>'));
      // The export leaves out a time of 0 too, which five samples at 46 m have.
      expect(Boolean(deco!.time)).toBe(/<nodecotime>|<decostop/.test(point));
      expect(gas === undefined ? [] : [gases[gas].oxygen * 100]).toEqual(
        near(numbersIn(point, 'switchmix ref="CC\\d:')),
      );
    });
    expect(new Set(exported().match(/(?<=<divemode type=")\w+/g))).toEqual(new Set(['closedcircuit']));
    expect([mode, samples.filter((sample) => sample.mode)]).toEqual(['closed-circuit', []]);
    expect(samples.slice(points.length).map(({ depth }) => depth)).toEqual(Array(34).fill(0));
  });

  it('agrees in the summary', () => {
    const xml = exported();
    const one = (before: string) => numbersIn(xml, before)[0];
    const dive = realDive(PETREL_3);
    expect(dive).toMatchObject({
      number: one('<divenumber>'),
      start: { wallTime: /<\/divenumber>\s*<datetime>(.*?)Z/.exec(xml)![1] },
      surfaceInterval: one('<passedtime>'),
      duration: one('<diveduration>'),
      maxDepth: one('<greatestdepth>'),
      surfacePressure: one('<surfacepressure>') / 1e5,
      water: { density: one('<density>') },
      decoModel: {
        type: 'buhlmann',
        gradientFactors: { low: one('<gradientfactorlow>'), high: one('<gradientfactorhigh>') },
      },
      firmware: String(one('FirmV:')),
      batteries: [{ beginVoltage: one('IBat:') / 100 }],
    });
    const inUse = (before: string) => inBar(numbersIn(xml, before).filter((pressure) => pressure > 0));
    expect(dive.tanks.map(({ beginPressure }) => beginPressure)).toEqual(inUse('<tankpressurebegin>'));
    expect(dive.tanks.map(({ endPressure }) => endPressure)).toEqual(inUse('<tankpressureend>'));
    const mixes = xml.match(/(?<=<mix id=")[^"]+/g)!.map((id) => id.replace(/\d:/, ' '));
    const percent = (share: number) => String(Math.round(share * 100)).padStart(2, '0');
    const ours = dive.gases.map(
      ({ usage, oxygen, helium }) => `${usage ? 'CC' : 'OC'} ${percent(oxygen)}/${percent(helium)}`,
    );
    expect(ours).toContain('CC 21/00');
    expect(mixes).toEqual(expect.arrayContaining(ours));
  });
});

describeRealData('real Shearwater dives', () => {
  it("have the firmware and the batteries that Subsurface's libdc reads", () => {
    const readings = Object.entries<Record<string, string>>(
      JSON.parse(realText('files/extra-fields/subsurface-strings.json')),
    );
    const ofShearwater = readings.filter(([file]) => /\/(petrel|predator)\//.test(file));
    expect(ofShearwater).toHaveLength(2);
    for (const [file, theirs] of ofShearwater) {
      const { firmware, batteries, tanks } = realDive(file);
      // It prints the tens in hexadecimal, and calls the opening record's voltage the one at the end.
      expect(firmware).toBe(theirs['FW Version'].replace(/^a/, '10'));
      expect(batteries![0].beginVoltage).toBe(parseFloat(theirs['Battery at end']));
      expect(tanks.map(({ battery }) => battery!.state)).toEqual(
        [theirs['T1 battery'], theirs['T2 battery']].filter(Boolean),
      );
    }
  });

  it.each([PETREL_3, TERIC])('%s opens and closes with the CNS and voltage of its samples', (file) => {
    const { beginCns, endCns, batteries, samples } = realDive(file);
    expect([beginCns, endCns]).toEqual([samples[0].cns, samples.at(-1)!.cns]);
    expect(batteries![0].endVoltage).toBeCloseTo(samples.at(-1)!.batteryVoltage!, 1);
  });

  it('after 84 hours at the surface the tissues hold the nitrogen of the air in the lungs', () => {
    const { beginTissues, surfacePressure } = realDive(PETREL_3);
    const inLungs = 0.79 * (surfacePressure! - 0.0627);
    expect(beginTissues).toEqual({
      nitrogen: Array(16).fill(expect.closeTo(inLungs, 2)),
      helium: Array(16).fill(expect.closeTo(0, 2)),
    });
  });

  it("the Teric's consumption is the fall of its tank, brought to the surface", () => {
    const { samples } = realDive(TERIC);
    const [first, last] = [samples[60], samples[620]];
    const fall = (first.pressures![0].pressure - last.pressures![0].pressure) / ((last.time - first.time) / 60);
    const atSurface = fall / mean(samples.slice(60, 620).map(({ depth }) => 1 + depth! / 10));
    // The device averages over the last two minutes, so it lags by one.
    const logged = mean(samples.slice(90, 650).flatMap(({ pressureConsumption }) => pressureConsumption ?? []));
    expect(Math.abs(logged / atSurface - 1)).toBeLessThan(0.02);
  });
});
