import { bytes, fromAscii, slices, toHex } from '../../../../src/streams/bytes/bytes.js';
import { be16, range } from '../../../support/building.js';
import { Dice } from '../../../support/dice.js';
import { earlyParts, withHeader, type Plan } from '../common/early-builder.js';

export function ostcDive(dice: Dice, plan: Plan & { version: number }) {
  const { values, extension, profile } = earlyParts(dice, plan, 3, 5);
  const size = plan.version === 0x20 ? 47 : 57;
  const own = {
    2: plan.version,
    19: range(5).flatMap(() => (dice.isSteady ? [21, 0] : [dice.int(10, 55), dice.pick([0, 40])])),
    [size - 2]: [0xfb, 0xfb],
  };
  return withHeader(dice, size, { ...values, ...(size > 47 && extension), ...own }, profile);
}

export function hexRecord(type: number, address: number, data: Uint8Array | number[] = []) {
  const body = bytes(data.length, be16(address), type, data);
  return `:${toHex(bytes(body, -body.reduce((sum, value) => sum + value, 0) & 0xff))}`;
}

const code = (address: number, data: Uint8Array) =>
  [...slices(data, 16)].map((piece, index) => hexRecord(0, address + 16 * index, piece));

/** Code in both 64 KiB pages, with a gap and a record that straddles two blocks, and the chip's fuses. */
export function firmwareLines(dice = new Dice('firmware')) {
  return [
    hexRecord(4, 0, [0, 0]),
    ...code(0, bytes([0x12, 0xef, 0x34, 0xf0], dice.bytes(150))),
    ...code(0x1238, dice.bytes(16)),
    hexRecord(4, 0, [0, 1]),
    ...code(0x0400, dice.bytes(70)),
    hexRecord(4, 0, [0, 0x30]),
    ...code(0, dice.bytes(14)),
    hexRecord(1, 0),
  ];
}

export const fileOf = (lines: string[]) => fromAscii(`${lines.join('\r\n')}\r\n`);

export function screenRuns(dice = new Dice('screen')) {
  const runs: number[] = [];
  for (let left = 320 * 240; left > 0;) {
    const kind = dice.pick([0x00, 0x80, 0xc0]);
    const pixels = Math.min(left, dice.int(1, kind === 0 ? 128 : 64));
    runs.push(kind | (pixels - 1), ...(kind === 0x80 ? dice.bytes(2) : []));
    left -= pixels;
  }
  return Uint8Array.from(runs);
}
