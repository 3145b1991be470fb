import { bigEndian, bytes } from '../../../../src/streams/bytes/bytes.js';
import { toBcd } from '../../../../src/streams/bytes/fields.js';
import { be16, depths, le16, le32, noisy, range } from '../../../support/building.js';
import type { Dice } from '../../../support/dice.js';

const NO_TRANSMITTER = 0x20;

function profileOf(dice: Dice, type: number, samples: number) {
  const series = type >> 4;
  const preamble = noisy(dice, { 0xa: 25, 0xf: 24 }[series] ?? 22);
  if (series === 0xa) preamble[23] = dice.int(21, 99);
  if (series === 0xf && dice.chance(0.3)) preamble[23] &= 0xf0;
  const body = depths(dice, samples).map((depth, index) =>
    bytes(
      be16((Math.round(depth * 6.4) << 6) | (dice.isSteady ? NO_TRANSMITTER : dice.int(0, 63))),
      noisy(dice, index % 3 < 2 ? 0 : series === 0xa ? 2 : 1),
    ),
  );
  // FF marks the start of a profile.
  return bytes(preamble, ...body).map((value) => Math.min(value, 0xfe));
}

/** Records, newest first. */
export const aladinDives = (dice: Dice, type: number, count: number, samples: number) =>
  range(count)
    .map((index) => {
      const profile = samples > 0 ? profileOf(dice, type, samples + (index % 3)) : [];
      const header = noisy(dice, 18, {
        0: [...bigEndian(12_345, 3), type],
        5: toBcd(dice.int(1, 99)),
        6: be16(dice.int(0x800, 0x7fff)),
        10: index % 3 === 1 ? 0 : dice.int(1, 200),
        11: le32(800_000_000 + 200_000 * index + dice.int(0, 9999)),
        15: dice.int(-8, 120) & 0xff,
        16: le16(profile.length),
      });
      return bytes(header, profile);
    })
    .reverse();

/** The reference gives 0 for the time and depth of a stop, which an Aladin does not log. */
export function mend({ samples }) {
  for (const sample of samples) sample.deco = { type: sample.deco.type };
}

export const exempt = {
  'skips-held': 'All its dives come in one transfer.',
  partial: 'Neither the device nor a dive is known until the transfer has passed its checksum.',
};
