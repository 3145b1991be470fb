// The tolerance rule: whatever odd device the reference gets dives from, we get them from, at little more cost.
// With RATIOS naming a file, each comparison is added to it.
import { appendFileSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { download, dump, parse, type DownloadOptions } from '../../src/index.js';
import { fastForward, type Emulator } from '../../src/testing/index.js';
import { Dice } from '../support/dice.js';
import { digest, FIXTURE_DATE } from '../support/fixtures.js';
import { effortsOf, habitLogOf, nameOf, odditiesOf, type Oddity } from '../support/habits.js';
import type { Case } from '../support/kit.js';
import { kits, variants } from '../support/kits.js';
import { bench, outcomeOf } from '../support/running.js';

const MOST_RATIO = 1.25;

/** A download is made as into a logbook, which is the costlier way. */
async function attempt({ model, operation, pairing }: Case, emulator: Emulator, known: DownloadOptions = {}) {
  const scheduler = fastForward(FIXTURE_DATE);
  const { transport, lines } = bench(emulator, { scheduler, ...pairing });
  let checkpoint: string | undefined;
  const options = { ...known, onCheckpoint: (key) => (checkpoint = key) };
  const { dives, keys, ofType, error } = await outcomeOf(
    operation ? dump(model, transport) : download(model, transport, options),
  );
  const sizeIn = (line: string) => Number(/(?:Read|Write|Ioctl write): size=(\d+)/.exec(line)?.[1] ?? 0);
  return {
    got: [...dives.map(({ record }) => record), ...ofType('memory')].map(({ data }) => digest(data)),
    error,
    bytes: lines.reduce((sum, line) => sum + sizeIn(line), 0),
    ms: scheduler.now() - FIXTURE_DATE,
    known: { held: keys, checkpoint },
  };
}

describe.each(kits)('$family', ({ family, kit }) => {
  const efforts = effortsOf(family);
  const { worseAt = {} } = kit;

  it.each(odditiesOf(kit))('$variant: $habit', async (oddity: Oddity) => {
    const { testCase, device, before, habit } = oddity;
    const theirs = efforts[nameOf(oddity)];
    const ours = await attempt(testCase, device(), before && (await attempt(testCase, before())).known);
    const [time, bytes] = [ours.ms / theirs.ms, ours.bytes / theirs.bytes];
    const isExempt = habit in worseAt || nameOf(oddity) in worseAt;
    if (process.env.RATIOS && theirs.isWhole)
      appendFileSync(
        process.env.RATIOS,
        `${[time.toFixed(3), bytes.toFixed(3), family, nameOf(oddity), isExempt].join('\t')}\n`,
      );

    if (!oddity.plain)
      expect([theirs.isWhole, theirs.right.length > 0], 'the reference, on sound data').toEqual([true, true]);
    expect(
      ours.got.filter((each) => !theirs.right.includes(each)),
      'wrong bytes',
    ).toEqual([]);
    if (!ours.error) expect(ours.got, 'a success').toEqual(theirs.right);
    if (isExempt) return;
    expect(ours.got, ours.error?.message).toEqual(expect.arrayContaining(theirs.got));
    if (!theirs.isWhole) return;
    expect(ours.error).toBeUndefined();
    expect(time, `${ours.ms} ms against ${theirs.ms}`).toBeLessThanOrEqual(MOST_RATIO);
    expect(bytes, `${ours.bytes} bytes against ${theirs.bytes}`).toBeLessThanOrEqual(MOST_RATIO);
  });

  it('has a page that says where it departs from the reference, and names each habit at which it is worse', () => {
    const page = readFileSync(`docs/families/${family}.md`, 'utf8');
    expect(page).toContain('| libdivecomputer | divestream | Why |');
    for (const name of Object.keys(worseAt)) expect(page).toContain(name.split(': ').at(-1));
  });
});

describe.each(variants)('the builder of $family $name', ({ family, kit, testCase }) => {
  const log = habitLogOf(kit, testCase);
  const built = (style: object) =>
    kit.build(new Dice(log.name, style), log).map((data) => parse({ family, model: log.model.number, data }));

  it('makes level dives', () => {
    const levelShare = ({ samples }) => {
      const depths = samples.flatMap(({ depth }) => depth ?? []);
      return depths.filter((depth, index) => depth === depths[index - 1]).length / depths.length || 0;
    };
    expect(Math.max(...built({ isSteady: true }).map(levelShare))).toBeGreaterThan(0.8);
  });

  if (!kit.alwaysDated)
    it('makes dives without a date', () => {
      expect(built({ isUndated: true }).filter(({ start }) => start)).toEqual([]);
    });
});
