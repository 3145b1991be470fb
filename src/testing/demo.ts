import type { Model } from '../driver/family.js';
import { emulatePetrel } from '../protocols/shearwater/petrel/emulator.js';
import { petrel } from '../protocols/shearwater/petrel/index.js';
import { bigEndian, joinBytes, type BytesLike } from '../streams/bytes/bytes.js';
import type { Emulator } from '../streams/wire/emulator.js';
import { DEMO_TRIP, simulate, type Moment, type PlannedDive } from './demo-trip.js';

const PETREL_2 = 3;

/** A record of Shearwater's native format, from its values by offset. */
function record(type: number, values: Record<number, number | BytesLike> = {}): Uint8Array {
  const data = new Uint8Array(32);
  data[0] = type;
  for (const [at, value] of Object.entries(values)) data.set(typeof value === 'number' ? [value] : value, Number(at));
  return data;
}

const word = (value: number): number[] => bigEndian(Math.round(value), 2);

const sampleRecord = (plan: PlannedDive, { depth, temperature, pressure, noStopMinutes }: Moment): Uint8Array =>
  record(0x01, {
    1: word(depth * 10),
    5: word(Math.ceil(depth / 9)),
    8: plan.oxygen,
    10: noStopMinutes,
    12: 0x10,
    14: Math.round(temperature),
    20: word(0xffff),
    22: 0xff,
    28: word(pressure * 7.252),
  });

function encode(plan: PlannedDive): Uint8Array {
  const moments = simulate(plan);
  const maxDepth = Math.max(...moments.map(({ depth }) => depth));
  return joinBytes([
    record(0x10, { 4: [40, 85], 12: bigEndian(Date.parse(`${plan.start}Z`) / 1000, 4), 20: plan.oxygen }),
    record(0x11, { 16: word(1013) }),
    record(0x12),
    record(0x13, { 3: word(1030) }),
    record(0x14, { 1: 6, 16: 12, 17: word(1), 28: 1 }),
    ...moments.map((moment) => sampleRecord(plan, moment)),
    record(0x20, { 4: word(maxDepth * 10), 6: bigEndian(moments.length * 10, 3) }),
    ...[0x21, 0x22, 0x23, 0x24].map((type) => record(type)),
    record(0xff, { 1: 0xfd, 13: PETREL_2 }),
  ]);
}

/** A Shearwater Petrel 2 that holds the made-up dives of a short trip. */
export function demoDevice(): { model: Model; emulator: Emulator } {
  const model = petrel.models.find(({ product }) => product === 'Petrel 2')!;
  return { model, emulator: emulatePetrel(model, { serial: 0x2a41c7, dives: DEMO_TRIP.map(encode).reverse() }) };
}
