import { fromAscii } from '../../../../src/streams/bytes/bytes.js';
import { depths } from '../../../support/building.js';
import type { Dice } from '../../../support/dice.js';

interface Plan {
  start: Date;
  number: number;
  mode: number;
  samples: number;
  interval?: number;
  newline?: string;
}

export function s1Dive(dice: Dice, { start, number, mode, samples, interval = 10, newline = '\n' }: Plan) {
  const centimetres = depths(dice, samples).map((depth) => Math.round(depth * 100));
  const lines = [
    `divelog v1,${interval}s/sample`,
    ` dive ${number},${mode},${dice.int(21, 40)},${start.getTime() / 1000 + dice.int(0, 59)}`,
    ...centimetres.map((depth, index) =>
      !dice.isSteady && index < 40 && dice.chance(0.05)
        ? ` continue ${depth},${dice.int(0, 70)}`
        : `  ${depth},${dice.reading(-2, 30)},${dice.isSteady ? 0x4000 : dice.int(0, 0xffff)}`,
    ),
    ` enddive ${Math.max(...centimetres)},${samples * interval}`,
    'endlog',
  ];
  return fromAscii(lines.join(newline) + newline);
}
