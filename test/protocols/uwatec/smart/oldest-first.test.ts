// How a device that sends its oldest dive first is ordered, resumed and replayed.
import { readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { filter, take } from 'rxjs';
import { describe, expect, it } from 'vitest';
import { repeatLog, type DownloadOptions } from '../../../../src/index.js';
import { divesIn, downloadInto, Logbook } from '../../../../src/node.js';
import { toHex, u32le } from '../../../../src/streams/index.js';
import { emulate, fastForward, faultsAt, mishaps, type VirtualLinkOptions } from '../../../../src/testing/index.js';
import { le32, range } from '../../../support/building.js';
import { FIXTURE_DATE } from '../../../support/fixtures.js';
import { sampleDevice } from '../../../support/kits.js';
import { scratch } from '../../../support/real-data.js';
import { bench, downloadFrom, outcomeOf, writesIn } from '../../../support/running.js';
import { sealed } from './builder.js';

const { model, dives, data, emulator } = sampleDevice('smart', 'over-irda', { count: 5 });
const device = { family: 'smart', serial: 12_345 };
const oldestFirst = [...data].reverse();
const FROM_THE_START = '00000000';

const stampIn = (dive: string) => dive.slice(16, 24);
const streamsIn = (lines: string[]) => writesIn(lines).flatMap((sent) => /^C4(.{8})/.exec(sent)?.[1] ?? []);
const cutAt = (place: number) => ({ fault: faultsAt({ [place]: mishaps.disconnect() }) });
/** Dives that were made after the clock had started over, newest first. */
const afterReset = [sealed(dives[0], 9000), sealed(dives[1], 5000)];

const { answers } = await downloadFrom(model, emulator);
/** An answer in the middle of the stream. */
const MIDWAY = answers.length - 8;

describe('a download', () => {
  it.each([
    ['arrival', (kept: number) => oldestFirst.slice(0, kept)],
    ['newest-first', (kept: number) => data.slice(-kept)],
  ] as const)('in %s order keeps its dives when cut, and gives a checkpoint after them', async (order, expected) => {
    const checkpoints: unknown[][] = [];
    const onCheckpoint: DownloadOptions['onCheckpoint'] = (...given) => checkpoints.push(given);
    const cut = await downloadFrom(model, emulator, { order, onCheckpoint }, cutAt(MIDWAY));
    const kept = cut.data.length;
    expect([cut.error?.code, kept > 1, cut.data]).toEqual(['io', true, expected(kept)]);
    expect(checkpoints.map(([, isComplete]) => isComplete)).toEqual(
      range(order === 'arrival' ? kept : 1).map(() => false),
    );

    const rest = await downloadFrom(model, emulator, { checkpoint: checkpoints.at(-1)![0] as string, onCheckpoint });
    expect([rest.data, streamsIn(rest.lines)]).toEqual([data.slice(0, -kept), [stampIn(oldestFirst[kept - 1])]]);
    expect(checkpoints.at(-1)![1]).toBe(true);
  });

  it('reconnects from the last dive that it has', async () => {
    const outcome = await downloadFrom(model, emulator, { reconnect: 1 }, cutAt(MIDWAY));
    const [first, second] = streamsIn(outcome.lines);
    expect([outcome.data, first, data.map(stampIn).includes(second)]).toEqual([data, FROM_THE_START, true]);
  });

  it('gives the dives after a fingerprint that lies in the future of the clock', async () => {
    const reset = emulate(model, { dives: [...afterReset, ...dives.slice(2)], deviceTime: 10_000 });
    expect((await downloadFrom(model, reset, { fingerprint: stampIn(data[2]) })).data).toEqual(afterReset.map(toHex));
  });

  it('loses no dive to a fault in a log whose times run backwards', async () => {
    const mixed = [...afterReset, ...dives.slice(2)];
    for (const place of range(answers.length)) {
      const outcome = await downloadFrom(
        model,
        emulate(model, { dives: mixed }),
        {},
        { fault: faultsAt({ [place]: mishaps.lost() }) },
      );
      expect([outcome.data, outcome.error], `at answer ${place}`).toEqual([mixed.map(toHex), undefined]);
    }
  });

  it('keeps its clock pair in a replay at any later time', async () => {
    const { lines, dives: fetched } = await downloadFrom(model, emulator, {}, { latency: 700 });
    const replayed = await outcomeOf(repeatLog(lines.join('\n'), { scheduler: fastForward(Date.UTC(2040, 0)) }).events);
    // The clock is the seventh answer.
    expect(fetched[0].record.clock?.hostTime).toBe(Date.UTC(2026, 0, 1, 0, 0, 4) / 1000);
    expect(replayed.dives.map(({ record }) => record.clock)).toEqual(fetched.map(({ record }) => record.clock));
  });
});

describe('a full log, a week after the last download', () => {
  const [HOUR, WEEK] = [7200, 7 * 24 * 7200];
  const lastTime = u32le(dives[1], 8) + HOUR;
  const later = sealed(dives[0], lastTime + WEEK - HOUR);

  /** The oldest two of the known dives have made room for `added`. */
  async function again(added: Uint8Array[], deviceTime: number, change = (checkpoint: string) => checkpoint) {
    let checkpoint = '';
    const before = emulate(model, { dives: dives.slice(1), deviceTime: lastTime });
    const { keys } = await downloadFrom(model, before, { onCheckpoint: (key) => (checkpoint = key!) });
    const { data, lines } = await downloadFrom(
      model,
      emulate(model, { dives: [...added, ...dives.slice(1, 3)], deviceTime }),
      { held: keys, checkpoint: change(checkpoint) },
      { scheduler: fastForward(FIXTURE_DATE + WEEK * 500) },
    );
    expect(data).toEqual(added.map(toHex));
    expect((await outcomeOf(repeatLog(lines.join('\n'), { strict: true }).events)).data).toEqual(data);
    return streamsIn(lines);
  }

  it.each([0, -HOUR / 2, 3 * HOUR])('streams only the new dive if the clock has gained %i ticks', async (gain) => {
    expect(await again([later], lastTime + WEEK + gain)).toEqual([stampIn(data[1])]);
  });

  it('is read whole if the clock was set back to before the last dive', async () => {
    const hidden = sealed(dives[4], lastTime - 2 * HOUR);
    expect(await again([later, hidden], lastTime + WEEK - 3 * HOUR)).toEqual([FROM_THE_START]);
  });

  it('is read whole if the clock began again and has been set right', async () => {
    expect(await again([later, sealed(dives[4], 5000)], lastTime + WEEK)).toEqual([FROM_THE_START]);
  });

  it('is read whole after a checkpoint without clocks', async () => {
    const shortened = (checkpoint: string) => checkpoint.replace(/-(\w{16})\w{24}-/, '-$1-');
    expect(await again([later], lastTime + WEEK, shortened)).toEqual([FROM_THE_START]);
  });
});

it('goes on from a checkpoint that has only a time and a size', async () => {
  const size = dives.slice(1).reduce((sum, { length }) => sum + length, 0);
  const checkpoint = `smart-12345-${stampIn(data[1])}${toHex(le32(size))}-00000000`;
  const outcome = await downloadFrom(model, emulator, { checkpoint });
  expect([outcome.data, streamsIn(outcome.lines)]).toEqual([[data[0]], [stampIn(data[1])]]);
});

describe('a logbook', () => {
  function setUp() {
    const logbook = new Logbook(scratch()('logbook'));
    const sync = async (onDevice = dives, link: VirtualLinkOptions = {}, options = {}) => {
      const { transport, lines } = bench(emulate(model, { dives: onDevice, ...options }), link);
      return { ...(await outcomeOf(downloadInto(logbook, model, transport))), lines, streams: streamsIn(lines) };
    };
    return { logbook, sync };
  }

  it('fetches just the rest after a cut at any answer', async () => {
    const counts = new Set<number>();
    for (const place of range(answers.length)) {
      const { logbook, sync } = setUp();
      const cut = await sync(dives, cutAt(place));
      expect([cut.error?.code, logbook.isUpToDate(device)]).toEqual(['io', false]);
      const rest = await sync();
      expect([...cut.data, ...rest.data]).toEqual(oldestFirst);
      expect(rest.streams).toEqual([cut.data.length > 0 ? stampIn(cut.data.at(-1)!) : FROM_THE_START]);
      expect([logbook.isUpToDate(device), (await outcomeOf(divesIn(logbook))).data]).toEqual([true, data]);
      counts.add(cut.data.length);
    }
    expect([...counts]).toEqual(range(5));
  });

  it('streams one dive for one new dive, none for none, and its trace replays', async () => {
    const { logbook, sync } = setUp();
    await sync(dives.slice(1));
    const one = await sync();
    expect([one.data, one.streams]).toEqual([[data[0]], [stampIn(data[1])]]);
    expect((await outcomeOf(repeatLog(one.lines.join('\n'), { strict: true }).events)).data).toEqual([data[0]]);
    for (const _ of range(2)) expect(await sync()).toMatchObject({ data: [], streams: [], error: undefined });
    expect(logbook.isUpToDate(device)).toBe(true);
  });

  it('goes on after a caller who left at the second dive', async () => {
    const { logbook, sync } = setUp();
    const events = downloadInto(logbook, model, bench(emulator).transport);
    await outcomeOf(
      events.pipe(
        filter(({ type }) => type === 'dive'),
        take(2),
      ),
    );
    expect((await sync()).data).toEqual(oldestFirst.slice(2));
  });

  it.each([
    ['is still behind', { deviceTime: 10_000 }],
    ['has been set right since', {}],
  ])('gets the dives of a clock that was reset and %s', async (_, options) => {
    const { sync } = setUp();
    await sync(dives.slice(2));
    const onDevice = [...afterReset, ...dives.slice(2)];
    expect((await sync(onDevice, {}, options)).data).toEqual(afterReset.map(toHex).reverse());
    expect(await sync(onDevice, {}, options)).toMatchObject({ data: [], streams: [] });
  });

  it('gets such a dive where it has taken the room of old ones', async () => {
    const { sync } = setUp();
    await sync(dives.slice(1));
    expect((await sync([afterReset[0], ...dives.slice(1, 3)])).data).toEqual([toHex(afterReset[0])]);
  });

  it('gets a dive again whose file was deleted', async () => {
    const { logbook, sync } = setUp();
    await sync();
    rmSync(
      join(
        logbook.folder,
        readdirSync(logbook.folder).find((name) => name.includes(stampIn(data[3])))!,
      ),
    );
    expect((await sync()).data).toEqual([data[3]]);
  });
});
