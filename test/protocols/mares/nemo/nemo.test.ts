import { describe, expect, it } from 'vitest';
import { divesInDump, listDives, parse } from '../../../../src/index.js';
import { bytes, toHex } from '../../../../src/streams/index.js';
import { emulate, faultsAt, mishaps } from '../../../../src/testing/index.js';
import { eventsAre } from '../../../support/backend-marbles.js';
import { sampleDevice } from '../../../support/kits.js';
import { bench, downloadFrom, outcomeOf } from '../../../support/running.js';

// The trace ends at 34,836 ms, and the host listens for 1,000 more.
it('emits its events at the times of the trace', eventsAre('Mares Nemo', 'plain', '(pw) 35832ms (i123f)', '35836ms |'));

describe('a transfer', () => {
  const { model, emulator, data } = sampleDevice('nemo', 'plain');

  it('is not repeated for one damaged copy of a packet', async () => {
    const outcome = await downloadFrom(model, emulator, {}, { fault: faultsAt({ 1: mishaps.changed() }) });
    expect(outcome).toMatchObject({ data, warnings: [{ code: 'discarded' }] });
    expect(outcome.ofType('waiting')).toHaveLength(1);
  });

  it('is waited for again if it had packets too many', async () => {
    const outcome = await downloadFrom(model, emulator, {}, { fault: faultsAt({ 1: mishaps.doubled() }) });
    expect([outcome.data, outcome.ofType('waiting').length]).toEqual([data, 2]);
  });

  it('is taken if it has packets too many, the same way twice', async () => {
    const fault = (piece: Uint8Array, index: number) =>
      index % 65 === 64 ? mishaps.doubled()(piece) : [{ data: piece }];
    const outcome = await downloadFrom(model, emulator, {}, { fault });
    expect([outcome.data, outcome.warnings.at(-1).code]).toEqual([data, 'odd-device']);
  });
});

describe('a freedive session', () => {
  const { model, dives } = sampleDevice('nemo', 'plain');
  const [session, ...older] = dives;
  const summary = session.subarray(0, session[0]);

  it('whose depths are incomplete comes without them, and the others arrive', async () => {
    const device = emulate(model, { dives: [session.subarray(0, -2), ...older] });
    expect(await downloadFrom(model, device)).toMatchObject({
      data: [summary, ...older].map(toHex),
      warnings: [{ code: 'skipped' }],
      error: undefined,
    });
  });

  it('keeps its key when it loses its depths', async () => {
    const keysOf = async (dive: Uint8Array) => (await downloadFrom(model, emulate(model, { dives: [dive] }))).keys;
    expect(await keysOf(summary)).toEqual([(await keysOf(session))[0]]);
  });

  it('has the summary of an immersion whose depths do not fit it', () => {
    const read = (data: Uint8Array) => parse({ family: 'nemo', model: 0, data });
    const { samples, warnings } = read(bytes(summary, session.subarray(summary.length + 2)));
    expect(warnings).toEqual([expect.stringContaining('immersion 1')]);
    expect(samples.slice(0, 3)).toEqual(read(summary).samples.slice(0, 3));
  });
});

it('refuses a dump of the wrong size', async () => {
  const { error } = await outcomeOf(divesInDump(sampleDevice('nemo', 'plain').model, new Uint8Array(100)));
  expect(error).toMatchObject({ code: 'data-format', message: expect.stringContaining('16384 bytes') });
});

it('lists the starts that its dives have', async () => {
  const { model, emulator } = sampleDevice('nemo', 'plain');
  const { dives } = await downloadFrom(model, emulator);
  const listed = await listDives(model, bench(emulator).transport);
  expect(listed.map(({ start }) => start ?? 'none')).toEqual(dives.map(({ dive }) => dive!.start));
});
