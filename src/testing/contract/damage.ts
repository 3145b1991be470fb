// Damaged records, and a device that talks nonsense.
import { from, lastValueFrom, toArray } from 'rxjs';
import type { Dive } from '../../dives/dive.js';
import { toXml } from '../../dives/export/xml.js';
import type { Model } from '../../driver/family.js';
import { parseWith } from '../../operations/parse-with.js';
import { bytes } from '../../streams/bytes/bytes.js';
import { toUtf8 } from '../../streams/bytes/unicode.js';
import { DiveStreamError, hasCode } from '../../streams/errors.js';
import { insist } from './assertions.js';
import { Dice, range } from './dice.js';
import type { Clause } from './subject.js';

/** Cut short, with a part replaced or wiped, or with some bytes changed. */
export function damaged(dice: Dice, data: Uint8Array): Uint8Array {
  const at = dice.int(0, data.length);
  switch (dice.int(0, 4)) {
    case 0:
      return data.subarray(0, at);
    case 1:
      return bytes(data.subarray(0, at), dice.bytes(dice.int(1, 40)), data.subarray(at + dice.int(0, 40)));
    case 2:
      return data.slice().fill(dice.pick([0, 0xff]), at, at + dice.int(1, 64));
    default: {
      const copy = data.slice();
      for (let left = dice.int(1, 12); left > 0; left--)
        copy[dice.int(0, data.length - 1)] = dice.pick([0, 0xff, dice.int(0, 255)]);
      return copy;
    }
  }
}

function isSound(value: unknown): boolean {
  if (typeof value === 'object') return value !== null && Object.values(value).every(isSound);
  return typeof value === 'number' ? Number.isFinite(value) : value !== undefined;
}

const refersRight = ({ samples, gases, tanks }: Dive): boolean =>
  samples.every(
    ({ gas, pressures = [] }) => (gas === undefined || gases[gas]) && pressures.every(({ tank }) => tanks[tank]),
  );

/** Whether the parser takes the record. It must give a sound dive or a `data-format` error. */
export function parsesSoundly(model: Model, data: Uint8Array): boolean {
  let dive: Dive;
  try {
    dive = parseWith(model, { family: model.family, model: model.number, data }, {});
  } catch (error) {
    if (hasCode(error, 'data-format')) return false;
    throw error;
  }
  if (isSound(dive) && refersRight(dive)) return true;
  throw new Error(`A damaged record gave a dive with a hole or a stray reference: ${JSON.stringify(dive)}`);
}

export const damage: Clause[] = [
  {
    name: 'parses a damaged record to a sound dive or a data-format error',
    check({ model, dives, seed, samples }) {
      const dice = new Dice(`damage ${seed}`);
      for (const dive of dives) range(Math.min(samples, 120)).forEach(() => parsesSoundly(model, damaged(dice, dive)));
    },
  },
  {
    name: 'refuses what is no dive at all',
    check({ model }) {
      const text = toUtf8('<device>\n<dive>\n<number>1</number>\n<size>6096</size>\n'.repeat(100));
      const blanks = [new Uint8Array(0), new Uint8Array(1000), new Uint8Array(1000).fill(0xff)];
      for (const data of [...blanks, text.subarray(0, 1001), text.subarray(0, 1000)])
        insist(!parsesSoundly(model, data), `${data.length} bytes of text or of blank memory would be no dive`);
    },
  },
  {
    name: 'ends with dives or a proper error, whatever the device says',
    async check({ download, seed, samples }) {
      for (const round of range(Math.min(Math.max(8, samples), 96))) {
        const dice = new Dice(`nonsense ${seed} ${round}`);
        const { error, events } = await download(
          {},
          { fault: (data) => [{ data: dice.chance(0.1) ? damaged(dice, data) : data }] },
        );
        if (error !== undefined && !((error as unknown) instanceof DiveStreamError)) throw error;
        const xml = await lastValueFrom(from(events).pipe(toXml(), toArray()));
        insist(!/NaN|undefined|Infinity/.test(xml.join('')), `the dives of round ${round} would have real values`);
      }
    },
  },
];
