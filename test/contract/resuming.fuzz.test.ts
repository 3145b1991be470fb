// What every registered family does with dives already held, dropped links, odd memories and callers who leave.
import { lastValueFrom, take, VirtualTimeScheduler } from 'rxjs';
import { describe, expect, it } from 'vitest';
import { download, listDives, repeatLog, whenFree } from '../../src/index.js';
import { policyFor } from '../../src/driver/family.js';
import { toHex } from '../../src/streams/index.js';
import { emulate, faultsAt, mishaps } from '../../src/testing/index.js';
import { range } from '../support/building.js';
import { sample, samplesFor } from '../support/effort.js';
import { deviceOf } from '../support/kit.js';
import { kits, variants } from '../support/kits.js';
import { bench, downloadFrom, outcomeOf, writesIn } from '../support/running.js';

const sizeOf = (answers: Uint8Array[]) => answers.reduce((size, { length }) => size + length, 0);

describe.each(variants)('$family $name', async ({ family, kit, testCase, name }) => {
  const samples = samplesFor(family, name);
  const isExhaustive = samples >= 20;
  const { model, exempt = {} } = testCase;
  const { backend } = model.driver;
  // Dives far larger than a packet or an index entry, so that the traffic shows which were fetched.
  const large = { ...testCase, count: 4, samples: 1500, traits: { ...testCase.traits, mode: 1 } };
  const { emulator, dives } = deviceOf(kit, testCase);
  const clean = await downloadFrom(model, emulator);

  const { timeout, quiet } = policyFor(backend, emulator.kind!);

  /** Whether the first dive is known before the last has come. */
  const comeApart = clean.lines.join('').split('Dive: ').slice(1, -1).join('').includes('Read: ');

  /** The fewest answers after which a dropped link leaves a dive. */
  async function answersUpToFirstDive() {
    let [tooFew, enough] = [0, clean.answers.length];
    while (enough - tooFew > 1) {
      const count = Math.floor((tooFew + enough) / 2);
      const { data } = await downloadFrom(model, emulator, {}, { fault: faultsAt({ [count]: mishaps.disconnect() }) });
      if (data.length > 0) enough = count;
      else tooFew = count;
    }
    return enough;
  }

  it('delivers what the device holds, newest first', () => {
    expect(clean.data).toEqual(dives.map(toHex));
    expect(new Set(clean.keys).size).toBe(dives.length);
  });

  it('delivers exactly the missing dives after a link that was cut at any answer', async () => {
    const kept = new Set<number>();
    for (const place of sample(range(clean.answers.length), name, isExhaustive ? Infinity : samples)) {
      const first = await downloadFrom(model, emulator, {}, { fault: faultsAt({ [place]: mishaps.disconnect() }) });
      const second = await downloadFrom(model, emulator, { held: first.keys });
      expect(
        backend.download.isOldestFirst ? [...second.data, ...first.data] : [...first.data, ...second.data],
      ).toEqual(clean.data);
      if (second.data.length > 0) expect(first.error?.code).toBe('io');
      kept.add(first.data.length);
    }
    if (isExhaustive && comeApart) expect([...kept]).toEqual(expect.arrayContaining(range(dives.length)));
  });

  it.skipIf(exempt.partial)('reconnects and goes on within one subscription, and so does its trace', async () => {
    const cuts = [0.6, 0.95].map((share) => [Math.floor(clean.answers.length * share), mishaps.disconnect()]);
    const { data, error, ofType, warnings, lines } = await downloadFrom(
      model,
      emulator,
      { reconnect: 2 },
      { fault: faultsAt(Object.fromEntries(cuts)) },
    );
    expect([data, error, ofType('devinfo').length]).toEqual([clean.data, undefined, 1]);
    expect(warnings.map(({ code }) => code)).toContain('reconnect');
    const shown = ofType('progress').map(({ current }) => current);
    expect([shown, shown.at(-1)]).toEqual([[...shown].sort((a, b) => a - b), 10_000]);
    const replayed = await outcomeOf(repeatLog(lines.join('\n'), { strict: true }).events);
    expect([replayed.data, replayed.error]).toEqual([clean.data, undefined]);
  });

  if (!exempt['skips-held'])
    it('fetches no profile that is held', async () => {
      const device = deviceOf(kit, large);
      const all = await downloadFrom(model, device.emulator);
      const index = await downloadFrom(model, device.emulator, { held: all.keys });
      const oneDive = (sizeOf(all.answers) - sizeOf(index.answers)) / large.count;
      expect([index.data, index.error]).toEqual([[], undefined]);
      // Where dives are found by walking, each costs the packet that holds its header.
      const overhead = Math.max(...all.answers.map(({ length }) => length));
      const firstProfile = toHex(device.dives[0].subarray(600, 640));
      expect(index.answers.map(toHex).join('')).not.toContain(firstProfile);
      expect(oneDive).toBeGreaterThan(2000);
      for (const missing of sample(range(large.count), name, samples / 3)) {
        const { data, answers, lines } = await downloadFrom(model, device.emulator, {
          held: all.keys.filter((_, place) => place !== missing),
        });
        expect(data).toEqual([all.data[missing]]);
        expect(sizeOf(answers) - sizeOf(index.answers)).toBeLessThan(
          (1.2 * oneDive * large.count * device.dives[missing].length) / sizeOf(device.dives) +
            2 * Math.min(overhead, 4100),
        );
        expect((await outcomeOf(repeatLog(lines.join('\n'), { strict: true }).events)).data).toEqual(data);
      }
    });

  if (!exempt['several-dives'])
    it('takes held keys and a fingerprint once the device is known, at once or later', async () => {
      const serials: number[] = [];
      const held = ({ serial }) => (serials.push(serial), Promise.resolve([clean.keys[0]]));
      const { data } = await downloadFrom(model, emulator, {
        held,
        fingerprint: () => clean.dives[2].record.fingerprint.toLowerCase(),
      });
      expect([data, serials]).toEqual([
        clean.data.slice(1, kit.hasNoFingerprint ? undefined : 2),
        [kit.hasNoSerial ? 0 : 12_345],
      ]);
      expect((await downloadFrom(model, emulator, { fingerprint: '00' })).error?.code).toBe('invalid-argument');
    });

  if (!exempt.pick && !exempt['several-dives'])
    it('lists its dives, and fetches those that are picked', async () => {
      const listed = await listDives(model, bench(emulator).transport);
      expect(listed.map(({ key, fingerprint }) => [key, fingerprint])).toEqual(
        clean.dives.map(({ record }) => [record.key, record.fingerprint]),
      );
      const { data, lines } = await downloadFrom(model, emulator, { pick: (all) => Promise.resolve([all[2], all[0]]) });
      expect(data).toEqual([clean.data[0], clean.data[2]]);
      expect((await outcomeOf(repeatLog(lines.join('\n'), { strict: true }).events)).data).toEqual(data);
    });

  it('stops cleanly when unsubscribed from at any event or moment', async () => {
    const chunkSize = 2048;
    const clean = await downloadFrom(model, emulator, {}, { chunkSize });
    // Its end, since it may open with a sequence number. A family may have one on only some of its transports.
    const afterDives = clean.lines.slice(clean.lines.findLastIndex((line) => line.includes('Dive: ')));
    const goodbye = backend.goodbye && writesIn(afterDives).at(-1)?.slice(-8);
    // Not the time of its last line: a last answer may be held until the link has proved quiet.
    const clock = new VirtualTimeScheduler();
    let lastTime = NaN;
    download(model, bench(emulator, { scheduler: clock, chunkSize }).transport).subscribe({
      complete: () => (lastTime = clock.now()),
    });
    clock.flush();
    const moments = [...new Set(clean.lines.map((line) => Number(/[\d.]+/.exec(line)![0]) * 1000))];
    const ways = [
      ...range(clean.events.length).map((count) => ({ count: count + 1, at: Infinity })),
      ...moments.map((at) => ({ count: Infinity, at })),
    ];
    for (const { count, at } of sample(ways, name, isExhaustive ? Infinity : 2 * samples)) {
      const scheduler = new VirtualTimeScheduler();
      const { transport, lines } = bench(emulator, { scheduler, chunkSize });
      const subscription = download(model, transport).pipe(take(count)).subscribe();
      if (at < Infinity) scheduler.schedule(() => subscription.unsubscribe(), at);
      scheduler.flush();
      await lastValueFrom(whenFree(transport));

      const sent = writesIn(lines);
      const stop = lines.findIndex((line) => line.includes('Stopped by the caller'));
      // The rest of an exchange that was begun, and the goodbye.
      if (stop >= 0) expect(writesIn(lines.slice(stop)).length).toBeLessThanOrEqual(3);
      if (goodbye && sent.length > 0) expect(sent.at(-1)!.slice(-8)).toBe(goodbye);
      expect(lines.filter((line) => /Read: size=0,|WARNING: Saying/.test(line))).toEqual([]);
      expect(scheduler.now(), 'no timer is left').toBeLessThanOrEqual(Math.ceil(lastTime) + 1);
    }
  });

  it('has no dives when it is empty', async () => {
    const { data, error, ofType, warnings } = await downloadFrom(model, emulate(model, testCase.options));
    expect([data, error, warnings, ofType('progress').at(-1).current]).toEqual([[], undefined, [], 10_000]);
  });

  if (kit.canDelete)
    it('delivers all the others around deleted entries', async () => {
      const device = deviceOf(kit, { ...testCase, count: 10 }, { deleted: [1, 4] });
      const { data, error } = await downloadFrom(model, device.emulator);
      expect([data, error]).toEqual([
        device.dives.filter((_, place) => place !== 1 && place !== 4).map(toHex),
        undefined,
      ]);
    });

  it('tells silence from another protocol', async () => {
    const silent = await downloadFrom(model, emulator, {}, { fault: () => [] });
    expect(silent.error).toMatchObject({
      code: 'timeout',
      message: expect.stringContaining('never answered'),
      hint: expect.stringContaining(model.driver.backend.hint),
    });
    const foreign = await downloadFrom(
      model,
      emulator,
      {},
      { fault: () => [{ data: new TextEncoder().encode('ERROR\r\n') }] },
    );
    expect(foreign.error).toMatchObject({ code: 'protocol', message: expect.stringContaining('4552524F520D0A') });
  });

  it.skipIf(exempt.partial)('gives up soon on a device that falls silent, and keeps the dives so far', async () => {
    const enough = await answersUpToFirstDive();
    const limit = comeApart ? enough : Math.floor(enough / 2);
    const fault = (data: Uint8Array, index: number) => (index < limit ? [{ data }] : []);
    const { data, error, lines } = await downloadFrom(model, emulator, {}, { fault });
    expect([error?.code, data.length > 0, data]).toEqual([
      'timeout',
      comeApart,
      backend.download.isOldestFirst ? clean.data.slice(-data.length) : clean.data.slice(0, data.length),
    ]);
    const timeOf = (log: string[]) => Number(/[\d.]+/.exec(log.at(-1)!)![0]);
    const allowed = (15 * (timeout + quiet)) / 1000 + (comeApart ? 0 : timeOf(clean.lines));
    // A device that cannot be asked is waited for as long as its user may need.
    if (writesIn(lines).length > 0) expect(timeOf(lines)).toBeLessThan(allowed);
  });

  it('waits longer when told to', async () => {
    const slow = { latency: timeout + 1000 };
    const { data, warnings } = await downloadFrom(model, emulator, { timeout: timeout + 2000 }, slow);
    expect([data, warnings]).toEqual([clean.data, clean.warnings]);
  });
});

describe.each(kits)('$family', ({ kit }) => {
  it.each(kit.cases.filter(({ overflows }) => overflows))('$name: resumes in a full memory', async (testCase) => {
    const { emulator, dives } = deviceOf(kit, testCase);
    const all = await downloadFrom(testCase.model, emulator);
    expect(all.data).toEqual(dives.slice(0, all.data.length).map(toHex));
    const rest = await downloadFrom(testCase.model, emulator, { held: all.keys.filter((_, place) => place % 2 === 0) });
    expect([rest.data, rest.error]).toEqual([all.data.filter((_, place) => place % 2 === 1), undefined]);
  });

  it('has a full memory among its cases', () => expect(kit.cases.some(({ overflows }) => overflows)).toBe(true));
});
