import { describe, expect, it } from 'vitest';
import { divesInDump, download, repeatLog } from '../../../../src/index.js';
import { downloadInto, Logbook } from '../../../../src/node.js';
import { stampOf } from '../../../../src/protocols/uwatec/common/aladin-record.js';
import { ACK } from '../../../../src/protocols/uwatec/memomouse/protocol.js';
import { bytes, toHex } from '../../../../src/streams/index.js';
import { emulate, fastForward, faultsAt, mishaps, type AnyEmulatorOptions } from '../../../../src/testing/index.js';
import { eventsAre } from '../../../support/backend-marbles.js';
import { le32, put } from '../../../support/building.js';
import { Dice } from '../../../support/dice.js';
import { FIXTURE_DATE, traceOf } from '../../../support/fixtures.js';
import { sampleDevice } from '../../../support/kits.js';
import { scratch } from '../../../support/real-data.js';
import { bench, downloadFrom, outcomeOf, writesIn } from '../../../support/running.js';
import { aladinDives } from '../aladin/builder.js';
import { expectListedStarts } from '../common/listing.js';

const { model, emulator, dives, data } = sampleDevice('memomouse', 'three-dives');
/** After the greeting and the command's ACK. */
const FIRST_PACKET = 2;

// The trace's times, and the 300 ms before the first NAK, which take no time in it.
it(
  'emits its events at the times of the trace',
  eventsAre('Memomouse', 'three-dives', 'p 866ms w 1778ms (ci321f)', '2646ms |'),
);

it('lowers DTR when it is cancelled while waiting', async () => {
  const [scheduler, controller] = [fastForward(0), new AbortController()];
  const { transport, lines } = bench(emulator, { scheduler, fault: faultsAt({ [FIRST_PACKET]: mishaps.lost() }) });
  scheduler.schedule(() => controller.abort(), 20_000);
  const { error } = await outcomeOf(download(model, transport, { signal: controller.signal }));
  expect([error?.code, lines.at(-1)]).toEqual(['cancelled', '[20.000000] INFO: DTR: value=0']);
});

it('ends with an error when its log ends while waiting', async () => {
  const log = traceOf('memomouse', 'three-dives');
  const { error, ofType } = await outcomeOf(repeatLog(log.slice(0, log.indexOf('Poll: value=100'))).events);
  expect([ofType('waiting').length, error?.code]).toEqual([1, 'data-format']);
  expect(error?.message).toContain('The log ends');
});

it('pairs the clock with the start of the transfer, however long that takes', async () => {
  const { ofType, lines } = await downloadFrom(model, emulator, { timeout: 3000 }, { baudRate: 1200 });
  const firstPacket = lines
    .slice(lines.findIndex((line) => line.includes('waiting')))
    .find((line) => line.includes('Read'))!;
  const secondOf = (line: string) => parseInt(line.slice(1));
  expect(ofType('clock')[0].hostTime).toBe(FIXTURE_DATE / 1000 + secondOf(firstPacket));
  expect(secondOf(lines.at(-1)!)).toBeGreaterThan(secondOf(firstPacket) + 10);
});

it('mends a lost packet with a NAK, so that the user need not start again', async () => {
  const outcome = await downloadFrom(model, emulator, {}, { fault: faultsAt({ [FIRST_PACKET + 3]: mishaps.lost() }) });
  const naks = writesIn(outcome.lines).filter((sent) => sent === 'A8');
  expect([outcome.data, outcome.ofType('waiting').length, naks.length]).toEqual([data, 1, 2]);
});

it('gives up on an interface that rejects every command', async () => {
  const device = sampleDevice('memomouse', 'three-dives', {}, { rejectedCommands: Infinity });
  const { error } = await downloadFrom(model, device.emulator);
  expect(error).toMatchObject({ code: 'protocol', message: expect.stringContaining('expected 60 but got A8') });
});

it('delivers the dives ahead of one that runs past the end, and then fails', async () => {
  const memory = bytes(0x55, [0, 0, 0, 0x40], dives[2], dives[1], dives[0].subarray(0, 100));
  const outcome = await outcomeOf(divesInDump(model, memory));
  expect([outcome.data, outcome.error?.code]).toEqual([data.slice(1), 'data-format']);
});

it('refuses a dump that is too short for a clock', async () => {
  const { error } = await outcomeOf(divesInDump(model, bytes(1, 2, 3)));
  expect(error).toMatchObject({ code: 'data-format', message: expect.stringContaining('not 3') });
});

it('lists the starts that its dives have', () => expectListedStarts('memomouse', 'three-dives'));

it('passes over an empty packet', async () => {
  const device: typeof emulator = {
    ...emulator,
    connect(onAnswer) {
      const port = emulator.connect(onAnswer);
      let acks = 0;
      return {
        ...port,
        receive: (sent) => (sent[0] === ACK && ++acks === 3 ? onAnswer(bytes(0, 0)) : port.receive(sent)),
      };
    },
  };
  expect(await downloadFrom(model, device)).toMatchObject({ data, warnings: [] });
});

it('reads a long level dive at the speed of the line', async () => {
  const level = aladinDives(new Dice('level', { isSteady: true }), 0x3f, 1, 600);
  const scheduler = fastForward(0);
  const outcome = await downloadFrom(model, emulate(model, { dives: level }), {}, { scheduler });
  const [greetingAndUser, onTheLine] = [2400, (2 * level[0].length * 10_000) / 9600];
  expect(outcome.data).toEqual(level.map(toHex));
  expect(scheduler.now() - greetingAndUser).toBeLessThan(1.25 * onTheLine);
});

it('a logbook leaves out its dives, and gets those of a second Aladin that has only older ones', async () => {
  const logbook = new Logbook(scratch()('logbook'));
  const sync = async (options: AnyEmulatorOptions) => {
    const { transport, answers } = bench(emulate(model, options));
    const outcome = await outcomeOf(downloadInto(logbook, model, transport));
    expect(outcome.error).toBeUndefined();
    return { data: outcome.data, transfers: outcome.ofType('waiting').length, size: bytes(...answers).length };
  };
  await sync({ dives: dives.slice(1) });
  const one = await sync({ dives });
  expect([one.data, one.transfers, one.size < 2.2 * dives[0].length]).toEqual([[data[0]], 1, true]);
  expect(await sync({ dives })).toMatchObject({ data: [], transfers: 1 });
  expect(await sync({ dives: dives.slice(1), serial: 7 })).toMatchObject({ data: { length: 2 }, transfers: 2 });
  expect(await sync({ dives, serial: 7 })).toMatchObject({ data: { length: 1 }, transfers: 1 });
});

describe('a week after a download', () => {
  const WEEK = 7 * 24 * 7200;
  const lastTime = stampOf(dives[1]) + 7200;

  async function again(options: AnyEmulatorOptions) {
    const checkpoints: (string | undefined)[] = [];
    const onCheckpoint = (key: string | undefined) => checkpoints.push(key);
    await downloadFrom(model, emulate(model, { dives: dives.slice(1), deviceTime: lastTime }), { onCheckpoint });
    const outcome = await downloadFrom(
      model,
      emulate(model, { dives, deviceTime: lastTime + WEEK, ...options }),
      { checkpoint: checkpoints.at(-1), onCheckpoint },
      { scheduler: fastForward(FIXTURE_DATE + WEEK * 500) },
    );
    const replayed = await outcomeOf(repeatLog(outcome.lines.join('\n'), { strict: true }).events);
    expect([outcome.error, replayed.error, replayed.data]).toEqual([undefined, undefined, outcome.data]);
    expect(checkpoints.at(-1)).toBeDefined();
    return { ...outcome, transfers: outcome.ofType('waiting').length, serial: outcome.ofType('devinfo')[0].serial };
  }

  it('only the new dive comes', async () => {
    const outcome = await again({});
    expect(outcome).toMatchObject({ data: [data[0]], transfers: 1 });
    expect(bytes(...outcome.answers).length).toBeLessThan(2.2 * dives[0].length);
  });

  it('the clock tells whose log has nothing new', async () => {
    expect(await again({ dives: dives.slice(1) })).toMatchObject({ data: [], transfers: 1, serial: 12_345 });
  });

  it('another Aladin is asked for all its dives', async () => {
    expect(await again({ serial: 7 })).toMatchObject({ data: { length: 3 }, transfers: 2, serial: 7 });
  });

  it('so is another whose dives are all earlier', async () => {
    const outcome = await again({ serial: 7, dives: dives.slice(2), deviceTime: lastTime + 2 * WEEK });
    expect(outcome).toMatchObject({ data: { length: 1 }, transfers: 2, serial: 7 });
  });

  it('a reset of the clock hides no dive', async () => {
    const newest = put(dives[0].slice(), { 11: le32(5000) });
    const outcome = await again({ dives: [newest, ...dives.slice(1)], deviceTime: 9000 });
    expect([outcome.data[0], outcome.transfers]).toEqual([toHex(newest), 2]);
  });
});
