// No dive is hidden for good, whatever one changed byte did to an earlier download. `npm run fuzz` tries more places.
import { describe, expect, it } from 'vitest';
import { toHex } from '../../src/streams/index.js';
import { range } from '../support/building.js';
import { Dice } from '../support/dice.js';
import { deviceOf } from '../support/kit.js';
import { variants } from '../support/kits.js';
import { downloadFrom } from '../support/running.js';

const ROUNDS = Number(process.env.ROUNDS ?? (process.env.FUZZ ? 1000 : 24));

describe.each(variants)('$family $name', ({ kit, testCase, name }) => {
  const { model, hasChecksum = kit.hasChecksum } = testCase;
  const { emulator, dives } = deviceOf(kit, testCase);

  /** As a logbook does it: it keeps the records, and the last checkpoint with the device that gave it. */
  async function downloadInto(logbook, link = {}) {
    let serial: number;
    const outcome = await downloadFrom(
      model,
      emulator,
      {
        held: (device) => ((serial = device.serial), logbook.records.map(({ key }) => key)),
        checkpoint: (device) => logbook.checkpoints.get(device.serial),
        onCheckpoint: (checkpoint) => logbook.checkpoints.set(serial, checkpoint),
      },
      link,
    );
    logbook.records.push(...outcome.dives.map(({ record }) => record));
    return outcome;
  }
  const emptyLogbook = () => ({ records: [], checkpoints: new Map() });

  it('a clean download brings every dive that one with a changed byte did not', async () => {
    const { answers, dives: clean } = await downloadInto(emptyLogbook());
    const all = answers.map(toHex).join('');
    /** What a dive's own bytes cannot be told from, such as its length, is more telling than its samples. */
    const edges = dives.flatMap((dive) => {
      const [start, end] = [dive.subarray(0, 8), dive.subarray(-8)].map((part) => all.indexOf(toHex(part)) / 2);
      return [start, end].filter((at) => at >= 0).flatMap((at) => range(8).map((offset) => Math.floor(at) + offset));
    });
    const dice = new Dice(`hiding ${name}`);
    for (const _ of range(hasChecksum ? Math.ceil(ROUNDS / 8) : ROUNDS)) {
      // An answer is drawn first, so that a short one with a count or a pointer is hit as often as a long one.
      let place = dice.int(0, answers.length - 1);
      let at = dice.int(0, (dice.chance(0.5) ? Math.min(answers[place].length, 64) : answers[place].length) - 1);
      if (edges.length > 0 && dice.chance(0.3))
        for ([place, at] = [0, dice.pick(edges)]; at >= answers[place].length;) at -= answers[place++].length;
      const mask = dice.pick([1 << dice.int(0, 7), answers[place][at], answers[place][at] ^ 0xff]) || 1;
      const fault = (data: Uint8Array, index: number) => [
        { data: index === place ? data.map((value, offset) => (offset === at ? value ^ mask : value)) : data },
      ];

      const logbook = emptyLogbook();
      await downloadInto(logbook, { fault });
      const { error } = await downloadInto(logbook);
      // A changed byte inside a dive is for `verify` to catch.
      const isThere = ({ record: { key, data } }) =>
        logbook.records.some(
          (kept: any) =>
            kept.key === key ||
            (kept.data.length === data.length &&
              data.filter((value, offset) => value !== kept.data[offset]).length <= 1),
        );
      const missing = clean.filter((dive) => !isThere(dive)).map(({ record }) => record.fingerprint);
      expect({ error, missing }, `byte ${at} of answer ${place}, XOR ${mask}`).toEqual({
        error: undefined,
        missing: [],
      });
    }
  });
});
