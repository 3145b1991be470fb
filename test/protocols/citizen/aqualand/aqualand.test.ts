import { describe, expect, it } from 'vitest';
import { divesInDump, listDives, parse } from '../../../../src/index.js';
import { bytes, fromHex, toHex } from '../../../../src/streams/index.js';
import { emulate, faultsAt, mishaps, type Emulator } from '../../../../src/testing/index.js';
import { eventsAre } from '../../../support/backend-marbles.js';
import { put } from '../../../support/building.js';
import { sampleDevice } from '../../../support/kits.js';
import { bench, downloadFrom, outcomeOf } from '../../../support/running.js';

const { model, emulator, dives, data } = sampleDevice('aqualand', 'plain');

it('emits its events at the times of the trace', eventsAre('Hyper Aqualand', 'plain', '(pi) 1907ms (1f)', '1911ms |'));

it('leaves out its dive if that is held or not picked', async () => {
  const [{ key }] = await listDives(model, bench(emulator).transport);
  const outcomes = await Promise.all(
    [{ held: [key] }, { pick: () => [] }, { pick: (all) => all }].map((options) =>
      downloadFrom(model, emulator, options),
    ),
  );
  expect(outcomes.map((outcome) => [outcome.data, outcome.error])).toEqual([
    [[], undefined],
    [[], undefined],
    [data, undefined],
  ]);
  expect((await downloadFrom(model, emulator, { fingerprint: '00' })).error?.code).toBe('invalid-argument');
});

it('gives up on a watch that falls silent', async () => {
  const { data, error } = await downloadFrom(
    model,
    emulator,
    {},
    { fault: (data, index) => (index < 2 ? [{ data }] : []) },
  );
  expect([data, error?.code]).toEqual([[], 'timeout']);
});

it('takes no half dive from a watch that goes on where a retry should start over', async () => {
  const wakesOnce: Emulator = {
    ...emulator,
    connect(onAnswer) {
      const port = emulator.connect(onAnswer);
      let wakes = 0;
      return { ...port, receive: (sent) => (sent[0] === 0x7f && wakes++ > 0 ? undefined : port.receive(sent)) };
    },
  };
  const { data, error } = await downloadFrom(model, wakesOnce, {}, { fault: faultsAt({ 1: mishaps.lost() }) });
  expect([data, error?.code]).toEqual([[], 'timeout']);
});

it('reads again when a changed byte ends the transfer among the depths', async () => {
  const fault = faultsAt({ 1: (packet) => [{ data: bytes(packet.subarray(0, -1), 0xff) }] });
  expect(await downloadFrom(model, emulator, {}, { fault })).toMatchObject({ data, error: undefined });
});

it('delivers a dive that always ends there, with a warning', async () => {
  const short = bytes(dives[0].subarray(0, 63), 0xff);
  expect(await downloadFrom(model, emulate(model, { dives: [short] }))).toMatchObject({
    data: [toHex(short)],
    warnings: [{ code: 'odd-device' }],
  });
});

it.each([0, 40, 64])('refuses a dump that is cut at %i bytes', async (size) =>
  expect((await outcomeOf(divesInDump(model, dives[0].subarray(0, size)))).error?.code).toBe('data-format'),
);

describe('a depth is absent', () => {
  // One minute, to 4 m.
  const header = put(dives[0].slice(0, 32), { 0x12: [0x04, 0x00], 0x16: [0, 1] });
  const parsed = (depths: string) =>
    parse({ family: 'aqualand', model: 0, data: bytes(header, fromHex(`${depths}EFFF`)) });

  it('where it is not decimal, with a warning', () =>
    expect(parsed('0100B0030040')).toMatchObject({
      samples: [{ depth: 1 }, expect.not.objectContaining({ depth: expect.anything() }), { depth: 3 }, { depth: 4 }],
      warnings: [expect.stringContaining('not decimal')],
    }));

  it('where a placeholder has another beside it', () =>
    expect(parsed('010999999040').samples.map(({ depth }) => depth)).toEqual([1, undefined, undefined, 4]));
});

it('lists the starts of its dives', async () => {
  const { dives: parsed } = await downloadFrom(model, emulator);
  const listed = await listDives(model, bench(emulator).transport);
  expect(listed.map(({ start }) => start ?? 'none')).toEqual(parsed.map(({ dive }) => dive!.start));
});

it('keeps the header and the depths of a record that is cut short', () => {
  const data = bytes(dives[0].subarray(0, 32), fromHex('010020030999'));
  const { samples, start, warnings } = parse({ family: 'aqualand', model: 0, data });
  expect(samples.map(({ depth }) => depth)).toEqual([1, 2, 3]);
  expect(start).toEqual(parse({ family: 'aqualand', model: 0, data: dives[0] }).start);
  expect(warnings).toContainEqual(expect.stringContaining('breaks off'));
});
