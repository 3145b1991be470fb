import { concatMap } from 'rxjs';
import { expect, it } from 'vitest';
import { dump, findModel, listDives, parse } from '../../../../src/index.js';
import {
  enterDownloadMode, readLongHardware, readSetting, writeSetting
} from '../../../../src/protocols/heinrichs-weikamp/ostc3/protocol.js';
import { command, openLine } from '../../../../src/protocols/heinrichs-weikamp/common/prompt.js';
import { bytes, fromHex, step, steps, toHex } from '../../../../src/streams/index.js';
import { emulate, faultsAt, mishaps } from '../../../../src/testing/index.js';
import { eventsAre } from '../../../support/backend-marbles.js';
import { put, range } from '../../../support/building.js';
import { againstLink, againstLog } from '../../../support/fragments.js';
import { sampleDevice } from '../../../support/kits.js';
import { describeRealData, realText } from '../../../support/real-data.js';
import { bench, downloadFrom, outcomeOf, writesIn } from '../../../support/running.js';

const model = findModel('OSTC 3');
/** The number of the answer that holds the second dive. */
const SECOND_DIVE = 7;

function parsedWith(channel: string, samples: string) {
  const [dive] = sampleDevice('ostc3', 'compact-index', { count: 1 }).dives;
  const profile = fromHex(`0000000A01${channel}${samples}FDFD`);
  // The header has the profile's length, and no depth or duration that it could contradict.
  const header = put(dive.slice(0, 256), { 9: [profile.length + 3, 0, 0], 17: [0, 0, 0, 0, 0] });
  return parse({ family: 'ostc3', model: 0, data: bytes(header, profile) });
}

it(
  'emits its events at the times of the trace',
  eventsAre('OSTC 3', 'compact-index', 'p 310ms i 415ms 1 48ms 2 62ms (f3)', '841ms |'),
);

it('an invalid gas stays with its sample', () => {
  const { samples, warnings } = parsedWith('000200', '640000' + 'C800822009' + '640000');
  expect([samples.map(({ depth }) => depth), samples[1].gas]).toEqual([[1, 2, 1], undefined]);
  expect(warnings).toEqual(['The sample at 20 s switches to gas 9, which does not exist']);
});

it('after an empty header and a dive that does not come, the others arrive', async () => {
  const { emulator, data } = sampleDevice('ostc3', 'compact-index', { count: 5 }, { deleted: [1], refused: [2] });
  const outcome = await downloadFrom(model, emulator);
  expect(outcome.data).toEqual([data[0], data[3], data[4]]);
  expect([outcome.error, writesIn(outcome.lines).filter((sent) => sent === '00').length]).toEqual([undefined, 2]);
  expect(outcome.warnings.at(-1).message).toContain('will not give dive 3');
});

it('goes on when hwOS refuses the download mode that it has entered unheard', async () => {
  const { emulator, data } = sampleDevice('ostc3', 'compact-index');
  const outcome = await downloadFrom(model, emulator, {}, { fault: faultsAt({ 0: mishaps.lost() }) });
  expect([outcome.data, toHex(outcome.answers[1])]).toEqual([data, '4D']);
});

it('asks again for a dive for which the ready byte alone came once', async () => {
  const { emulator, data } = sampleDevice('ostc3', 'compact-index');
  const fault = faultsAt({ [SECOND_DIVE]: () => [{ data: bytes(0x4d) }] });
  expect(await downloadFrom(model, emulator, {}, { fault })).toMatchObject({ data, error: undefined });
});

it('sends no slot number to a device that has stopped waiting for it', async () => {
  const { emulator, data } = sampleDevice('ostc3', 'compact-index');
  const fault = faultsAt({ [SECOND_DIVE - 1]: () => [{ data: bytes(0x66, 0x4d) }] });
  const outcome = await downloadFrom(model, emulator, {}, { fault });
  expect([outcome.data, writesIn(outcome.lines).slice(6, 9)]).toEqual([data, ['66', '69', '66']]);
});

it.each([
  ['compact-index', [true, false, true]],
  ['full-index', [true, true, true]],
  ['fourth-generation', [true, true, true]],
])('lists the starts that the dives have, where the entry tells: %s', async (name, tells) => {
  const { model: named, emulator } = sampleDevice('ostc3', name);
  const listed = await listDives(named, bench(emulator).transport);
  const { dives } = await downloadFrom(named, emulator);
  expect(listed.map(({ start }) => start !== undefined)).toEqual(tells);
  expect(listed.map(({ start }) => start)).toEqual(
    dives.map(({ dive }, place) => (tells[place] ? dive!.start : undefined)),
  );
});

it("takes an OSTC 4's old dive, whose header has no version, at the first reading", async () => {
  const { model: ostc4, dives } = sampleDevice('ostc3', 'fourth-generation');
  put(dives[2], { 8: 0xff });
  const outcome = await downloadFrom(ostc4, emulate(ostc4, { dives }));
  expect(outcome).toMatchObject({ data: dives.map(toHex), warnings: [], error: undefined });
  expect(writesIn(outcome.lines).filter((sent) => sent === '66')).toHaveLength(3);
});

it('delivers a dive whose format version is never the listed one, with a warning', async () => {
  const { model: ostc4, dives } = sampleDevice('ostc3', 'fourth-generation');
  put(dives[1], { 8: 0x23 });
  expect(await downloadFrom(ostc4, emulate(ostc4, { dives }))).toMatchObject({
    data: dives.map(toHex),
    warnings: [{ code: 'odd-device' }],
    error: undefined,
  });
});

it('does not pass on the profile that an OSTC 4 makes up', async () => {
  const { model: ostc4, emulator, data } = sampleDevice('ostc3', 'fourth-generation', {}, { overwritten: [2] });
  expect(await downloadFrom(ostc4, emulator)).toMatchObject({
    data: data.with(2, data[2].slice(0, 2 * 256)),
    warnings: [{ code: 'skipped' }],
  });
});

it('catches under verify a doubled packet that makes up for a lost one', async () => {
  const { emulator, data } = sampleDevice('ostc3', 'compact-index');
  const doubled = (answer: Uint8Array) => [{ data: answer.slice().copyWithin(320, 300, 320) }];
  const { answers } = await downloadFrom(model, emulator, { verify: true });
  const place = answers.findIndex((answer) => toHex(answer).startsWith(data[1]));
  const outcome = await downloadFrom(model, emulator, { verify: true }, { fault: faultsAt({ [place]: doubled }) });
  expect([outcome.data, outcome.warnings[0].code]).toEqual([data, 'retry']);
});

it('any fragmentation gives the same dives, and a profile with bytes missing is read again', async () => {
  const { emulator, data } = sampleDevice('ostc3', 'compact-index');
  for (const chunkSize of [1, 20, 244])
    expect(await downloadFrom(model, emulator, {}, { chunkSize })).toMatchObject({ data, warnings: [] });
  const thinned = (answer: Uint8Array) => [{ data: bytes(answer.subarray(0, 300), answer.subarray(320)) }];
  const outcome = await downloadFrom(model, emulator, {}, { fault: faultsAt({ [SECOND_DIVE]: thinned }) });
  expect([outcome.data, outcome.warnings[0].code]).toEqual([data, 'retry']);
});

it('a setting is lost without the pause after its index, and kept with it', async () => {
  const value = fromHex('0C2B0148');
  const outcomeWith = (write) =>
    againstLink(model, bench(emulate(model), { latency: 1300 }).transport, (wire) =>
      steps<string>(function* () {
        const prompt = yield* step(enterDownloadMode(wire));
        yield* step(write(prompt));
        return toHex(yield* step(readSetting(prompt, 0x10, 4)));
      }),
    );
  const hasty = await outcomeWith((prompt) =>
    command(prompt, 'Writing', { code: 0x77, argument: bytes(0x10, value), size: 0 }),
  );
  expect(hasty.error?.code).toBe('protocol');
  expect(await outcomeWith((prompt) => writeSetting(prompt, 0x10, value))).toEqual({
    values: ['0C2B0148'],
    warnings: [],
  });
});

it('sends no slot number until the device is in step, where it could be taken for a command', async () => {
  const { emulator } = sampleDevice('ostc3', 'compact-index');
  const { lines } = await downloadFrom(
    model,
    emulator,
    {},
    { fault: faultsAt({ [SECOND_DIVE - 1]: mishaps.late(3700) }) },
  );
  expect(writesIn(lines).slice(6, -3).join(' ')).toMatch(/^66 (69 )+66 ..$/);
});

it('reports the dives that have lost their profile, and keeps their headers', async () => {
  const { emulator } = sampleDevice('ostc3', 'compact-index', {}, { overwritten: [2] });
  const { dives, warnings } = await downloadFrom(model, emulator);
  expect(warnings).toMatchObject([
    { code: 'skipped', message: expect.stringContaining('Dive 1 comes without its profile') },
  ]);
  expect(dives[2].dive).toMatchObject({ samples: [], warnings: ['The dive has a duration but no samples'] });
});

it('reads a dive again whose format version was changed on the way', async () => {
  const { emulator, data } = sampleDevice('ostc3', 'compact-index');
  const other = (answer: Uint8Array) => [{ data: answer.map((value, at) => (at === 8 ? value ^ 7 : value)) }];
  const outcome = await downloadFrom(model, emulator, {}, { fault: faultsAt({ [SECOND_DIVE]: other }) });
  expect([outcome.data, outcome.warnings[0].code]).toEqual([data, 'retry']);
});

it('reads a temperature below zero as such', () => {
  expect(parsedWith('000201', '640002F1FF').samples[0].temperature).toBe(-1.5);
});

it('passes over a kind of value that newer firmware adds', () => {
  const { samples, warnings } = parsedWith('090201', '6400021234');
  expect([samples[0].depth, warnings]).toEqual([1, ['Values of the unknown type 9 and size 2 were passed over']]);
});

it('refuses to dump what turns out to be an OSTC 4, and still says goodbye', async () => {
  const ostc4 = findModel('OSTC 4');
  const { transport, lines } = bench(emulate(ostc4));
  expect((await outcomeOf(dump(model, transport))).error?.code).toBe('unsupported');
  expect(writesIn(lines).at(-1)).toBe('FF');
});

describeRealData('real OSTC traces', () => {
  it('an OSTC Plus enters download mode and gives its descriptor and three gases', async () => {
    const { values, warnings, error } = await againstLog(
      model,
      realText('traces/ostc3/ostc-plus-read-settings.log'),
      (wire) =>
        steps<string>(function* (emit) {
          yield* step(openLine(wire));
          const prompt = yield* step(enterDownloadMode(wire));
          for (const _ of range(2)) emit(toHex((yield* step(readLongHardware(prompt)))!));
          for (const index of [0x10, 0x11, 0x12]) emit(toHex(yield* step(readSetting(prompt, index, 4))));
        }),
    );
    expect([values, warnings, error]).toEqual([
      ['001A000000', '001A000000', '15000100', '15000000', '15000000'],
      [],
      undefined,
    ]);
  });

  it('the ready byte in place of an echo is a refusal', async () => {
    const { error } = await againstLog(model, realText('traces/ostc3/write-setting-out-of-step.log'), (wire) => {
      const write = command({ wire, ready: 0x4d, canRefuse: true }, 'Writing', {
        code: 0x77,
        argument: fromHex('100C2B0148'),
        size: 0,
      });
      return write.pipe(concatMap(() => write));
    });
    expect(error).toMatchObject({
      code: 'unsupported',
      message: 'Writing failed: the device refused the command (4D)',
    });
  });
});
