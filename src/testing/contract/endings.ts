// How a download ends early: the caller leaves, or the device falls silent or is none of the family's.
import { lastValueFrom, take, VirtualTimeScheduler } from 'rxjs';
import { download } from '../../operations/download.js';
import { fromHex } from '../../streams/bytes/bytes.js';
import { lastOf } from '../../streams/bytes/last-of.js';
import { whenFree } from '../../streams/wire/session.js';
import { atMost, insist, same } from './assertions.js';
import { range, sample } from './dice.js';
import { comeApart, droppedAt, isThorough } from './resuming.js';
import type { Clause, Device } from './subject.js';
import { bench, timeOf, writesIn, type Trial } from './trial.js';

const chunkSize = 2048;

/** `ERROR` and a line end, as a modem says it. */
const FOREIGN_ANSWER = '4552524F520D0A';

/** Runs a download that the caller leaves after so many events, or at a moment. */
async function leftAt(
  { model, emulator }: Device,
  count: number,
  at: number,
): Promise<{ lines: string[]; end: number }> {
  const scheduler = new VirtualTimeScheduler();
  const { transport, lines } = bench(emulator, { scheduler, chunkSize });
  const subscription = download(model, transport).pipe(take(count)).subscribe();
  if (at < Infinity) scheduler.schedule(() => subscription.unsubscribe(), at);
  scheduler.flush();
  await lastValueFrom(whenFree(transport));
  return { lines, end: scheduler.now() };
}

/** Not the time of its last line: a last answer may be held until the link has proved quiet. */
function timeOfCompletion({ model, emulator }: Device): number {
  const scheduler = new VirtualTimeScheduler();
  let time = NaN;
  download(model, bench(emulator, { scheduler, chunkSize }).transport).subscribe({
    complete: () => (time = scheduler.now()),
  });
  scheduler.flush();
  return time;
}

/** Only its end, since it may open with a sequence number. A family may have one on only some of its transports. */
function goodbyeIn({ model }: Device, { lines }: Trial): string | undefined {
  const afterDives = lastOf(lines.join('\n').split('Dive: '))!.split('\n');
  return model.driver.backend.goodbye && lastOf(writesIn(afterDives))?.slice(-8);
}

/** The fewest answers after which a dropped link leaves a dive. */
async function answersUpToFirstDive(device: Device, clean: Trial): Promise<number> {
  let [tooFew, enough] = [0, clean.answers.length];
  while (enough - tooFew > 1) {
    const count = Math.floor((tooFew + enough) / 2);
    if ((await device.download({}, droppedAt(count))).data.length > 0) enough = count;
    else tooFew = count;
  }
  return enough;
}

export const endings: Clause[] = [
  {
    name: 'stops cleanly when unsubscribed from at any event or moment',
    async check(device) {
      const whole = await device.download({}, { chunkSize });
      const [goodbye, lastTime] = [goodbyeIn(device, whole), timeOfCompletion(device)];
      const ways = [
        ...range(whole.events.length).map((count) => ({ count: count + 1, at: Infinity })),
        ...[...new Set(whole.lines.map(timeOf))].map((at) => ({ count: Infinity, at })),
      ];
      for (const { count, at } of sample(
        ways,
        device.seed,
        isThorough(device.samples) ? Infinity : 2 * device.samples,
      )) {
        const when = at < Infinity ? `leaving at ${at} ms` : `leaving after ${count} events`;
        const { lines, end } = await leftAt(device, count, at);
        const stop = lines.findIndex((line) => line.includes('Stopped by the caller'));
        // The rest of an exchange that was begun, and the goodbye.
        if (stop >= 0) atMost(writesIn(lines.slice(stop)).length, 3, `the writes after ${when}`);
        const last = lastOf(writesIn(lines));
        if (goodbye && last) same(last.slice(-8), goodbye, `goodbye on ${when}`);
        same(
          lines.filter((line) => /Read: size=0,|WARNING: Saying/.test(line)),
          [],
          `time-outs on ${when}`,
        );
        atMost(end, Math.ceil(lastTime) + 1, `the time of the last timer after ${when}`);
      }
    },
  },
  {
    name: 'tells silence from another protocol',
    async check({ model, download: downloadWith }) {
      const silent = (await downloadWith({}, { fault: () => [] })).error;
      same(silent?.code, 'timeout', 'error for silence');
      insist(silent?.message.includes('never answered'), `"${silent?.message}" would say that it never answered`);
      insist(silent?.hint?.includes(model.driver.backend.hint), "the error would have the backend's hint");
      const foreign = (await downloadWith({}, { fault: () => [{ data: fromHex(FOREIGN_ANSWER) }] })).error;
      same(foreign?.code, 'protocol', 'error for another protocol');
      insist(foreign?.message.includes(FOREIGN_ANSWER), `"${foreign?.message}" would show what came`);
    },
  },
  {
    name: 'gives up soon on a device that falls silent, and keeps the dives so far',
    unless: ['partial'],
    async check(device, clean) {
      const [enough, isApart] = [await answersUpToFirstDive(device, clean), comeApart(clean)];
      const limit = isApart ? enough : Math.floor(enough / 2);
      const { data, error, lines } = await device.download(
        {},
        { fault: (data, index) => (index < limit ? [{ data }] : []) },
      );
      const soFar = device.isOldestFirst
        ? clean.data.slice(clean.data.length - data.length)
        : clean.data.slice(0, data.length);
      same([error?.code, data.length > 0, data], ['timeout', isApart, soFar], 'result');
      const allowed = 15 * (device.policy.timeout + device.policy.quiet) + (isApart ? 0 : timeOf(lastOf(clean.lines)!));
      // A device that cannot be asked is waited for as long as its user may need.
      if (writesIn(lines).length > 0) atMost(timeOf(lastOf(lines)!), allowed, 'the milliseconds until it gives up');
    },
  },
  {
    name: 'waits longer when told to',
    async check({ download: downloadWith, policy: { timeout } }, clean) {
      const { data, warnings } = await downloadWith({ timeout: timeout + 2000 }, { latency: timeout + 1000 });
      same([data, warnings], [clean.data, clean.warnings], 'result');
    },
  },
];
