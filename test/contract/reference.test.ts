// Every family against what the reference did with the same emulators.
import { describe, expect, it } from 'vitest';
import {
  download,
  dump,
  findFamily,
  parse,
  readMemory,
  replay,
  supports,
  timesync,
  type Transport,
} from '../../src/index.js';
import { conversationIn, digest, expectedOf, traceOf } from '../support/fixtures.js';
import { deviceOf, NEW_TIME, type Case } from '../support/kit.js';
import { kits } from '../support/kits.js';
import { seenAsReference } from '../support/reference-view.js';
import { bench, downloadFrom, outcomeOf } from '../support/running.js';

function perform({ model, operation }: Case, transport: Transport, fingerprint?: string) {
  if (operation === 'dump') return outcomeOf(dump(model, transport));
  if (operation === 'timesync') return outcomeOf(timesync(model, transport, NEW_TIME));
  return outcomeOf(operation ? readMemory(model, transport, operation) : download(model, transport, { fingerprint }));
}

describe.each(kits)('$family', ({ family, kit }) => {
  const all = expectedOf(family);

  function expectAsReference(testCase: Case, { error, dives, ofType, events }: Awaited<ReturnType<typeof perform>>) {
    const expected = all[testCase.name];
    expect(error).toBeUndefined();
    expect(ofType('devinfo')).toEqual(expected.devinfo ? [{ type: 'devinfo', ...expected.devinfo }] : []);
    expect(ofType('clock')).toEqual(expected.clock ? [{ type: 'clock', ...expected.clock }] : []);
    expect(ofType('memory').map(({ data }) => digest(data))).toEqual(expected.memory ? [expected.memory] : []);
    expect(dives.map(({ record }) => [record.fingerprint, digest(record.data)])).toEqual(
      expected.dives.map((dive) => [dive.fingerprint, dive.data]),
    );
    dives.forEach(({ record, dive, error: parseError }, index) => {
      const { values } = expected.dives[index];
      expect(parseError).toBeUndefined();
      if (!values) return;
      kit.mend?.(values);
      expect(seenAsReference(dive!, values)).toEqual(values);
      expect(JSON.parse(JSON.stringify(parse(record)))).toStrictEqual(dive);
    });
    expect(events.filter(({ code }) => ['retry', 'discarded', 'goodbye', 'unknown-device'].includes(code))).toEqual([]);
  }

  it('has a variant on each of its transports, and a case for each model and operation', () => {
    const { models, defaultModel } = findFamily(family);
    const kindOf = (kind: string) => (kind === 'bluetooth' ? 'serial' : kind);
    const covered = kit.cases
      .filter((each) => each.isVariant && !each.operation)
      .map(({ model, options }) => kindOf(options?.transport ?? model.transports[0]));
    expect(new Set(covered)).toEqual(new Set(models.flatMap(({ transports }) => transports.map(kindOf))));
    expect(new Set(kit.cases.map(({ model }) => model.number))).toEqual(new Set(models.map(({ number }) => number)));
    const performed = kit.cases.map(({ operation = 'download' }) =>
      typeof operation === 'string' ? operation : 'read',
    );
    expect(new Set(performed)).toEqual(
      new Set((['download', 'dump', 'read', 'timesync'] as const).filter((name) => supports(defaultModel, name))),
    );
  });

  it.each(kit.cases)('$name: same conversation, records and values', async (testCase) => {
    const { emulator } = deviceOf(kit, testCase);
    const known =
      testCase.stopAt === undefined ? undefined : (await downloadFrom(testCase.model, emulator)).dives[testCase.stopAt];
    const { transport, lines } = bench(emulator, testCase.pairing);
    expectAsReference(testCase, await perform(testCase, transport, known?.record.fingerprint));
    expect(digest(conversationIn(lines, emulator.kind)) === all[testCase.name].conversation).toBe(!testCase.departs);
  });

  it.each(kit.cases.filter(({ isVariant }) => isVariant))('$name: replays its log byte for byte', async (testCase) => {
    const log = traceOf(family, testCase.name);
    const outcome = await perform(testCase, replay(log), /Fingerprint: .*data=(\w+)/.exec(log)?.[1]);
    expectAsReference(testCase, outcome);
    expect(outcome.ofType('progress').at(-1)?.current).toBe(testCase.operation === 'timesync' ? undefined : 10_000);
  });
});
