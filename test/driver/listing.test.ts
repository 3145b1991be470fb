// What the engine makes of each way to list dives, on a device that needs no traffic.
import { defer, of, throwError } from 'rxjs';
import { describe, expect, it } from 'vitest';
import { defineFamily, newestFirst, oldestFirst, wallTime, wholeIndex, type Listing } from '../../src/driver/index.js';
import { listDives } from '../../src/index.js';
import { bytes, DiveStreamError } from '../../src/streams/index.js';
import { echo } from '../support/conformance.js';
import { bench, downloadFrom } from '../support/running.js';

const DEVICE = { model: 1, firmware: 0, serial: 5 };

const modelWith = (download: Listing) =>
  defineFamily({
    name: 'toy',
    models: [{ vendor: 'Example', product: 'Toy', number: 1, transports: ['serial'] }],
    backend: { policy: { timeout: 10, retries: 0, quiet: 1 }, hint: 'None', download },
    parser: () => ({ gases: [], tanks: [], sensors: [], samples: [] }),
  }).defaultModel;

/** Dives go by number. `seen` has those that the script came to. */
async function visit(way, pages: number[][], options = {}, { refused = 0, isInDoubt = false } = {}) {
  const seen: number[] = [];
  const entry = (number: number) => ({
    fingerprint: bytes(number),
    start: () => wallTime(86_400 * number),
    fetch: () =>
      defer(() =>
        number === refused ? throwError(() => new DiveStreamError('unsupported', 'No')) : of(bytes(number, 0)),
      ),
  });
  const model = modelWith(
    way(function* (_, job) {
      yield* job.identify(DEVICE);
      for (const page of pages) {
        seen.push(...page);
        yield page.map(entry);
      }
      if (isInDoubt) job.doubtEnd();
    }),
  );
  const checkpoints: unknown[][] = [];
  const trial = await downloadFrom(model, echo(), { onCheckpoint: (...told) => checkpoints.push(told), ...options });
  return { ...trial, model, seen, checkpoints, got: trial.dives.map(({ record }) => record.data[0]) };
}

describe('newestFirst', () => {
  it('stops the script at the checkpoint', async () => {
    const { keys, checkpoints } = await visit(newestFirst, [[2], [1]]);
    expect(checkpoints).toEqual([[keys[0], true]]);
    expect(await visit(newestFirst, [[3], [2], [1]], { held: keys, checkpoint: keys[0] })).toMatchObject({
      got: [3],
      seen: [3, 2],
    });
  });

  it('does not let a checkpoint hide an entry that has been read anyway', async () => {
    const [key] = (await visit(newestFirst, [[3]])).keys;
    expect(await visit(newestFirst, [[3, 2], [1]], { held: [key], checkpoint: key })).toMatchObject({
      got: [2],
      seen: [3, 2],
    });
  });

  it('gives no checkpoint after a walk whose end is in doubt', async () => {
    const result = await visit(newestFirst, [[2], [1]], {}, { isInDoubt: true });
    expect(result).toMatchObject({ got: [2, 1], error: undefined, checkpoints: [[undefined, false]] });
  });

  it('completes around a dive that the device refuses, and will ask for it again', async () => {
    const result = await visit(newestFirst, [[3], [2], [1]], {}, { refused: 2 });
    expect(result).toMatchObject({
      got: [3, 1],
      error: undefined,
      checkpoints: [[undefined, true]],
      warnings: [{ code: 'skipped' }],
    });
  });

  it('fails if the device refuses all that it has', async () => {
    expect((await visit(newestFirst, [[2]], {}, { refused: 2 })).error?.code).toBe('unsupported');
  });
});

it('wholeIndex stops at a fingerprint, and lists the starts', async () => {
  const { got, model } = await visit(wholeIndex, [[3, 2, 1]], { fingerprint: '02' });
  expect(got).toEqual([3]);
  const [{ start }] = await listDives(model, bench(echo()).transport);
  expect(start).toEqual({ wallTime: '1970-01-04T00:00:00' });
});

it('oldestFirst delivers newest first, and hands a script its own mark back', async () => {
  const marks: unknown[] = [];
  const way = (script) =>
    oldestFirst(function* (wire, job, since) {
      yield* script(wire, job);
      marks.push(since(1).mark);
      yield { passed: bytes(0xab, 0xcd) };
    });
  const { got, checkpoints } = await visit(way, [[1], [2]]);
  await visit(way, [], { checkpoint: checkpoints.at(-1)![0] });
  expect([got, marks]).toEqual([
    [2, 1],
    [undefined, bytes(0xab, 0xcd)],
  ]);
});
