import { joinBytes } from '../../../../src/streams/bytes/bytes.js';
import { depths, le16, noisy, range } from '../../../support/building.js';
import type { Dice } from '../../../support/dice.js';

interface Plan {
  start: Date;
  mode: number;
  samples: number;
  /** Samples that the header does not count. */
  uncounted?: number;
  /** Ends in the two zeros that keep an answer from filling its last USB packet. */
  isPadded?: boolean;
}

export function cobaltDive(dice: Dice, { start, mode, samples, uncounted = 0, isPadded }: Plan) {
  const surface = dice.int(850, 1030);
  const pressures = depths(dice, samples).map((depth) => surface + Math.round(depth * 100));
  const ids = range(dice.int(1, 4)).map((place) => 9 - 2 * place);
  const primary = dice.pick(ids);
  const switches = dice.int(0, 3);
  const interval = dice.pick([2, 15, 30]);

  const header = noisy(dice, 228, {
    0x14: le16(start.getUTCFullYear()),
    0x16: [
      dice.isUndated ? 0 : start.getUTCMonth() + 1,
      start.getUTCDate(),
      start.getUTCHours(),
      start.getUTCMinutes(),
    ],
    0x1a: [interval, dice.int(25, 95)],
    0x24: mode,
    0x26: le16(surface),
    0x2a: [ids.length, switches],
    0x50: le16(samples - uncounted),
    0x56: le16(Math.max(...pressures)),
    0x58: le16(Math.ceil((samples * interval) / 60)),
  });
  const gases = ids.map((id) => {
    const isMeasured = id === primary || dice.chance(0.5);
    return noisy(dice, 18, {
      0: id,
      2: dice.int(1, 3),
      4: [dice.int(18, 50), dice.pick([0, 35])],
      6: le16(isMeasured ? dice.int(2500, 3300) : 0),
      8: le16(dice.int(60, 150)),
      10: le16(dice.int(2400, 3500)),
      12: le16(id === primary ? 1 : dice.pick([0, 2, 0x101])),
      14: le16(isMeasured ? dice.int(400, 900) : 0),
    });
  });
  let gas = primary;
  const profile = pressures.map((pressure) =>
    noisy(dice, 16, {
      0: le16(pressure),
      2: le16(dice.reading(500, 3000)),
      4: dice.isSteady
        ? [primary, 99]
        : [(gas = dice.chance(0.2) ? dice.pick(ids) : gas), dice.pick([0, 0, dice.int(1, 99)])],
      8: dice.reading(30, 85),
    }),
  );
  return joinBytes([header, ...gases, dice.bytes(6 * switches), ...profile, isPadded ? [0, 0] : []]);
}
