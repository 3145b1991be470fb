// Every family against what the reference did with the same emulators.
import { describe, expect, it } from 'vitest';
import {
  divesInDump, download, dump, findFamily, parse, readMemory, replay, supports, timesync, withDumpEvent, writeMemory,
  type MemoryBlock, type Transport
} from '../../src/index.js';
import { faultsAt, mishaps } from '../../src/testing/index.js';
import { conversationIn, digest, expectedOf, traceOf } from '../support/fixtures.js';
import { deviceOf, NEW_TIME, operationOf, resultText, type Case } from '../support/kit.js';
import { kits } from '../support/kits.js';
import { seenAsReference } from '../support/reference-view.js';
import { bench, downloadFrom, outcomeOf } from '../support/running.js';

function perform({ model, operation, parseOptions }: Case, transport: Transport, fingerprint?: string) {
  if (operation === 'dump') return outcomeOf(dump(model, transport));
  if (operation === 'timesync') return outcomeOf(timesync(model, transport, NEW_TIME));
  if (operation && 'name' in operation) return outcomeOf(operation.ours(model, transport));
  if (operation && 'data' in operation) return outcomeOf(writeMemory(model, transport, operation, { readBack: false }));
  return outcomeOf(
    operation ? readMemory(model, transport, operation) : download(model, transport, { fingerprint, ...parseOptions }),
  );
}

describe.each(kits)('$family', ({ family, kit }) => {
  const all = expectedOf(family);

  function expectAsReference(testCase: Case, { error, dives, ofType, events }: Awaited<ReturnType<typeof perform>>) {
    const expected = all[testCase.name];
    expect(error).toBeUndefined();
    // A download names even a device that tells nothing of itself, since records and keys need that.
    const nameless = kit.hasNoSerial && !testCase.operation && { model: testCase.model.number, firmware: 0, serial: 0 };
    const devinfo = expected.devinfo ?? nameless;
    expect(ofType('devinfo')).toEqual(devinfo ? [{ type: 'devinfo', ...devinfo }] : []);
    expect(ofType('clock')).toEqual(expected.clock ? [{ type: 'clock', ...expected.clock }] : []);
    expect(ofType('memory').map(({ data }) => digest(data))).toEqual(expected.memory ? [expected.memory] : []);
    expect(resultText(ofType('result')[0]?.value)).toBe(expected.result);
    expect(dives.map(({ record }) => [record.fingerprint, digest(record.data)])).toEqual(
      expected.dives.map((dive) => [dive.fingerprint, dive.data]),
    );
    dives.forEach(({ record, dive, error: parseError }, index) => {
      const { values } = expected.dives[index];
      expect(parseError).toBeUndefined();
      if (!values) return;
      kit.mend?.(values);
      expect(seenAsReference(dive!, values)).toEqual(values);
      expect(JSON.parse(JSON.stringify(parse(record, testCase.parseOptions)))).toStrictEqual(dive);
    });
    expect(events.filter(({ code }) => ['retry', 'discarded', 'goodbye', 'unknown-device'].includes(code))).toEqual([]);
  }

  it('has a variant on each of its transports, and a case for each model and operation', () => {
    const { models } = findFamily(family);
    const kindOf = (kind: string) => (kind === 'bluetooth' ? 'serial' : kind);
    const covered = kit.cases
      .filter((each) => each.isVariant && !each.operation)
      .map(({ model, options }) => kindOf(options?.transport ?? model.transports[0]));
    expect(new Set(covered)).toEqual(new Set(models.flatMap(({ transports }) => transports.map(kindOf))));
    expect(new Set(kit.cases.map(({ model }) => model.number))).toEqual(new Set(models.map(({ number }) => number)));
    const performed = kit.cases.map(operationOf).filter((name) => name !== 'call');
    const OPERATIONS = ['download', 'dump', 'read', 'write', 'timesync', 'fwupdate'] as const;
    expect(new Set(performed)).toEqual(
      new Set(OPERATIONS.filter((name) => models.some((model) => supports(model, name)))),
    );
  });

  it.each(kit.cases)('$name: same conversation, records and values', async (testCase) => {
    const { emulator } = deviceOf(kit, testCase);
    const known =
      testCase.stopAt === undefined ? undefined : (await downloadFrom(testCase.model, emulator)).dives[testCase.stopAt];
    const { transport, lines } = bench(emulator, testCase.pairing);
    expectAsReference(testCase, await perform(testCase, transport, known?.record.fingerprint));
    const conversation = conversationIn(lines, emulator.kind);
    expect(digest(kit.steady?.(conversation) ?? conversation) === all[testCase.name].conversation).toBe(
      !testCase.departs,
    );
  });

  it.each(kit.cases.filter(({ isVariant }) => isVariant))('$name: replays its log byte for byte', async (testCase) => {
    const log = traceOf(family, testCase.name);
    const outcome = await perform(testCase, replay(log), /Fingerprint: .*data=(\w+)/.exec(log)?.[1]);
    expectAsReference(testCase, outcome);
    if (!['timesync', 'call'].includes(operationOf(testCase)))
      expect(outcome.ofType('progress').at(-1)?.current).toBe(10_000);
  });

  const dumps = kit.cases.filter(({ operation, model }) => operation === 'dump' && supports(model, 'dives-in-dump'));
  it.each(dumps)('$name: the dump and its context give the records of a download', async (testCase) => {
    const { emulator } = deviceOf(kit, testCase, { serial: 4711, deviceTime: 900_000_000 });
    const { events, ofType } = await perform(testCase, bench(emulator).transport);
    const context = JSON.parse(JSON.stringify(events.reduce(withDumpEvent, {})));
    const extracted = await outcomeOf(divesInDump(testCase.model, ofType('memory')[0].data, context));
    const recordsIn = ({ dives }) =>
      dives.map(({ record }) => ({ ...record, downloadedAt: '', clock: record.clock?.deviceTime }));
    expect([extracted.error, extracted.dives.length]).toEqual([undefined, testCase.count]);
    expect(recordsIn(extracted)).toEqual(recordsIn(await downloadFrom(testCase.model, emulator)));
  });

  it.each(kit.cases.filter((each) => operationOf(each) === 'write'))(
    '$name: reads back, and survives a lost answer',
    async (testCase) => {
      const write = async (fault?) => {
        const { transport, answers } = bench(deviceOf(kit, testCase).emulator, { fault });
        return {
          answers,
          ...(await outcomeOf(writeMemory(testCase.model, transport, testCase.operation as MemoryBlock))),
        };
      };
      const { answers, error } = await write();
      expect(error).toBeUndefined();
      const middle = Math.floor(answers.length / 2);
      expect((await write(faultsAt({ [middle]: mishaps.lost() }))).error).toBeUndefined();
      expect((await write(faultsAt({ [middle]: mishaps.disconnect() }))).error?.code).toBe('io');
    },
  );
});
