import { bytes, joinBytes } from '../../../../src/streams/bytes/bytes.js';
import { depths, le16, le32, noisy, put, range } from '../../../support/building.js';
import type { Dice } from '../../../support/dice.js';

const [AIR, GAUGE, NITROX, FREEDIVE] = [0, 1, 2, 3];
const [SMART, APNEA, SMART_AIR] = [0x10, 0x10010, 0x24];
/** By model: the header's size, and where its tanks are. */
const WITH_TANKS = { 0x15: [0x80, 0x58], 0x23: [0x84, 0x5c], [SMART_AIR]: [0x84, 0x5c] };

const stamp = (dice: Dice, date: Date) => {
  const day = dice.isUndated ? [0, 0, 0] : [date.getUTCDate(), date.getUTCMonth(), date.getUTCFullYear() - 1900];
  return [date.getUTCHours(), date.getUTCMinutes(), ...day].flatMap(le16);
};
const framed = (profile: Uint8Array[], header: Uint8Array) => {
  const body = joinBytes([...profile, header]);
  return bytes(le32(4 + body.length), body);
};

export function tankSlot(dice: Dice, isUsed: boolean, isMetric: boolean) {
  const pressures = isUsed ? [dice.int(18_000, 23_000), dice.int(3000, 9000)] : [0, dice.pick([0, 36_000])];
  const size = isMetric ? [dice.int(7, 18), dice.pick([0, 232])] : [dice.int(60, 120), 3000];
  return { pressures: pressures.flatMap(le16), size: size.flatMap(le16) };
}

function scuba(dice: Dice, model: number, mode: number, start: Date, count: number) {
  const [headerSize, tanksAt] = WITH_TANKS[model] ?? [0x5c];
  const isSmart = model === SMART || model === SMART_AIR;
  const gases = mode === NITROX ? dice.int(1, 3) : 1;
  const isMetric = dice.chance(0.5);
  // Enough samples of the chosen interval to outlast the three minutes at the surface.
  const interval = dice.int(
    [180, 36, 18, 9].findIndex((least) => count >= least),
    3,
  );
  const header = noisy(dice, headerSize);
  const fields = put(header.subarray(isSmart ? 0 : 4), {
    0x00: le16(dice.int(50, 600)),
    0x02: stamp(dice, start),
    0x0c: le16((dice.int(0, 0xffff) & ~0x0d00) | (interval << 10) | (isMetric ? 0x100 : 0)),
    0x22: le16(dice.int(7000, 8300)),
    0x42: [...le16(dice.int(-15, 150)), ...le16(dice.int(150, 320))],
  });
  for (const slot of range(3))
    put(fields, { [0x10 + 4 * slot]: [dice.int(21, 99), dice.int(0, 0x7f) | (slot < gases ? 0 : 0x80)] });
  const tanks = dice.int(0, 3);
  for (const slot of range(tanksAt ? 3 : 0)) {
    const { pressures, size } = tankSlot(dice, slot < tanks, isMetric);
    put(fields, { [tanksAt + 4 * slot]: pressures, [tanksAt + 0x0c + 8 * slot]: size });
  }
  const type = le16((dice.int(0, 0x3fff) << 2) | mode);
  put(header, isSmart ? { [headerSize - 4]: [...le16(count), ...type] } : { 0: [...type, ...le16(count)] });

  const profile = depths(dice, count).flatMap((depth, index) => {
    const gas = Math.floor((index * gases) / count);
    const sample = noisy(dice, tanksAt ? 12 : 8, {
      0: le16(Math.round(depth * 10)),
      2: le16((gas << 12) | dice.reading(40, 300)),
    });
    return tanksAt && index % 4 === 3 ? [sample, noisy(dice, 8, { 0: le16(20_000 - index) })] : [sample];
  });
  return framed(profile, header);
}

const immersion = (dice: Dice, size: number, seconds: number) =>
  noisy(dice, size, { 0: [dice.int(20, 300), seconds, dice.int(30, 200)].flatMap(le16) });
const waterTemperatures = (dice: Dice) => [dice.int(100, 200), dice.int(201, 300)].flatMap(le16);

function freedive(dice: Dice, model: number, start: Date) {
  const shift = model === SMART_AIR ? 2 : 0;
  const profile = range(dice.int(1, 6)).map(() => immersion(dice, 6, dice.int(20, 150)));
  const header = noisy(dice, 0x2e + shift, {
    [0x0c + shift]: le16(dice.int(60, 900)),
    [0x18 + shift]: [...le16(dice.int(900, 1030)), ...le16(dice.int(20, 300)), ...waterTemperatures(dice)],
    [0x20 + shift]: [...stamp(dice, start), ...le16(profile.length), ...le16(FREEDIVE)],
  });
  return framed(profile, header);
}

function apnea(dice: Dice, start: Date, index: number) {
  const rate = index % 4;
  const seconds = range(dice.int(1, 3)).map(() => dice.int(2, 5));
  const profile = seconds.flatMap((length) => [
    immersion(dice, 14, length),
    bytes(depths(dice, length << rate).flatMap((depth) => le16(Math.round(depth * 10)))),
  ]);
  const header = noisy(dice, 0x50, {
    0x1c: le16((dice.int(0, 0xffff) & ~0x063f) | (rate << 9) | (index % 2 ? 30 : 0)),
    0x24: le32(seconds.reduce((sum, length) => sum + length)),
    0x38: [...le16(dice.int(900, 1030)), ...le16(dice.int(20, 300)), ...waterTemperatures(dice)],
    0x40: [...stamp(dice, start), ...le16(seconds.length), ...le16(FREEDIVE)],
  });
  return framed(profile, header);
}

export function ringDive(dice: Dice, model: number, start: Date, index: number, samples: number) {
  if (model === APNEA) return apnea(dice, start, index);
  const mode = [NITROX, AIR, GAUGE, model === SMART || model === SMART_AIR ? FREEDIVE : NITROX][index % 4];
  return mode === FREEDIVE ? freedive(dice, model, start) : scuba(dice, model, mode, start, samples + dice.int(0, 7));
}
