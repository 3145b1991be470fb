// What a family does with dives that the caller has, and with a link that drops.
import { DEFAULT_SERIAL } from '../../driver/emulation.js';
import { listDives } from '../../operations/promises.js';
import { toHex } from '../../streams/bytes/bytes.js';
import { lastOf } from '../../streams/bytes/last-of.js';
import { faultsAt, mishaps } from '../../transports/virtual/faults.js';
import type { VirtualLinkOptions } from '../../transports/virtual/virtual.js';
import { atMost, insist, same } from './assertions.js';
import { range, sample } from './dice.js';
import type { Clause } from './subject.js';
import { bench, downloadFrom, replayOf, sharesShownBy, sizeOf, type Trial } from './trial.js';

/** With this many samples, a check that needs all places to prove its point tries all. */
export const isThorough = (samples: number): boolean => samples >= 20;

/** Whether the first dive is known before the last has come. */
export const comeApart = ({ lines }: Trial): boolean =>
  lines.join('').split('Dive: ').slice(1, -1).join('').includes('Read: ');

export const droppedAt = (...places: number[]): VirtualLinkOptions => ({
  fault: faultsAt(Object.fromEntries(places.map((place) => [place, mishaps.disconnect()]))),
});

export const resuming: Clause[] = [
  {
    name: 'delivers what the device holds, newest first',
    check({ dives }, clean) {
      same([clean.error, clean.data], [undefined, dives.map(toHex)], 'dives');
      same(new Set(clean.keys).size, dives.length, 'number of different keys');
    },
  },
  {
    name: 'has no dives when it is empty',
    async check({ model, holding }) {
      const trial = await downloadFrom(model, holding([]));
      same([trial.error, trial.data, trial.warnings, lastOf(sharesShownBy(trial))], [undefined, [], [], 1], 'result');
    },
  },
  {
    name: 'delivers exactly the missing dives after a link that was cut at any answer',
    async check({ download, seed, samples, isOldestFirst }, clean) {
      const countsKept = new Set<number>();
      for (const place of sample(range(clean.answers.length), seed, isThorough(samples) ? Infinity : samples)) {
        const first = await download({}, droppedAt(place));
        const second = await download({ held: first.keys });
        const both = isOldestFirst ? [...second.data, ...first.data] : [...first.data, ...second.data];
        same(both, clean.data, `dives after a cut at answer ${place}`);
        if (second.data.length > 0) same(first.error?.code, 'io', `error at answer ${place}`);
        countsKept.add(first.data.length);
      }
      if (isThorough(samples) && comeApart(clean))
        insist(
          range(clean.data.length).every((count) => countsKept.has(count)),
          'each dive would be delivered as it came',
        );
    },
  },
  {
    name: 'reconnects and goes on within one subscription, and so does its trace',
    unless: ['partial'],
    async check({ model, download }, clean) {
      const cuts = [0.6, 0.95].map((share) => Math.floor(clean.answers.length * share));
      const trial = await download({ reconnect: 2 }, droppedAt(...cuts));
      same([trial.error, trial.data, trial.ofType('devinfo').length], [undefined, clean.data, 1], 'result');
      insist(
        trial.warnings.some(({ code }) => code === 'reconnect'),
        'it would warn of the reconnection',
      );
      const shown = sharesShownBy(trial);
      same([shown, lastOf(shown)], [[...shown].sort((a, b) => a - b), 1], 'progress');
      const replayed = await replayOf(model, trial);
      same([replayed.error, replayed.data], [undefined, clean.data], 'replay');
    },
  },
  {
    name: 'fetches no profile that is held',
    unless: ['skips-held'],
    async check({ model, holding, longDives, seed, samples }) {
      const dives = longDives();
      const emulator = holding(dives);
      const all = await downloadFrom(model, emulator);
      const index = await downloadFrom(model, emulator, { held: all.keys });
      same([index.error, index.data], [undefined, []], 'result when all dives are held');
      const profile = toHex(dives[0]!.subarray(600, 640));
      insist(!index.answers.map(toHex).join('').includes(profile), 'the newest profile would not be read');
      const profilesSize = sizeOf(all.answers) - sizeOf(index.answers);
      insist(profilesSize / dives.length > 2000, 'each long dive would add over 2,000 bytes to the traffic');
      // Where dives are found by walking, each costs the packet that holds its header.
      const overhead = Math.min(Math.max(...all.answers.map(({ length }) => length)), 4100);
      for (const missing of sample(range(dives.length), seed, samples / 3)) {
        const trial = await downloadFrom(model, emulator, { held: all.keys.filter((_, place) => place !== missing) });
        same(trial.data, [all.data[missing]], `dives when only dive ${missing} is missing`);
        const share = (profilesSize * dives[missing]!.length) / sizeOf(dives);
        atMost(sizeOf(trial.answers) - sizeOf(index.answers), 1.2 * share + 2 * overhead, 'the bytes for one dive');
        same((await replayOf(model, trial)).data, trial.data, 'replay');
      }
    },
  },
  {
    name: 'takes held keys and a fingerprint once the device is known, at once or later',
    unless: ['several-dives'],
    async check({ download, hasNoFingerprint, hasNoSerial, options }, clean) {
      const serials: number[] = [];
      const { data } = await download({
        held({ serial }) {
          serials.push(serial);
          return Promise.resolve(clean.keys.slice(0, 1));
        },
        fingerprint: () => clean.dives[2]!.record.fingerprint.toLowerCase(),
      });
      same(data, clean.data.slice(1, hasNoFingerprint ? undefined : 2), 'dives');
      same(serials, [hasNoSerial ? 0 : (options?.serial ?? DEFAULT_SERIAL)], 'serial number');
      const tooLong = `${clean.dives[0]!.record.fingerprint}00`;
      same((await download({ fingerprint: tooLong })).error?.code, 'invalid-argument', 'error for a wrong fingerprint');
    },
  },
  {
    name: 'lists its dives, and fetches those that are picked',
    unless: ['pick', 'several-dives'],
    async check({ model, emulator, download }, clean) {
      const namesOf = ({ key, fingerprint }: { key: string; fingerprint: string }): string[] => [key, fingerprint];
      const listed = await listDives(model, bench(emulator).transport);
      same(
        listed.map(namesOf),
        clean.dives.map(({ record }) => namesOf(record)),
        'list',
      );
      const trial = await download({ pick: (all) => Promise.resolve([all[2]!, all[0]!]) });
      same(trial.data, [clean.data[0], clean.data[2]], 'dives');
      same((await replayOf(model, trial)).data, trial.data, 'replay');
    },
  },
];
