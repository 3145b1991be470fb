import {
  f32le, field, fromBcd, fromFeet, hundredths, i32be, ifAny, lastOf, minutes, tenths, u16be, u24be, u32be, type Dive,
  type DiveSummary, type Location, type TissueLoads
} from '../../../driver/index.js';
import type { Blocks } from './blocks.js';
import { SETTING, SINCE } from './settings.js';

/** In the first opening record. The first closing one has the same voltage and CNS fields. */
const STATE = {
  number: field(2, u16be),
  surfaceMinutes: field(6, u16be),
  decivolts: field(9),
  cns: hundredths(field(10, u16be)),
  firmware: field(19),
};
const CLOSING = {
  native: { maxDepth: tenths(field(4, u16be)), duration: field(6, u24be) },
  legacy: { maxDepth: field(4, u16be), duration: minutes(field(6, u16be)) },
};
const SCRUBBER = { record: 6, lifetime: field(1, u16be), timeLeft: field(3, u16be) };
const POSITION = { record: 9, fix: field(16), latitude: field(21, i32be), longitude: field(25, i32be) };
/** Those in two and in three dimensions. */
const FIXES = [2, 3];
/** The loads of nitrogen and then those of helium run on from record to record. The time ends the last record. */
const TISSUES = { compartments: 16, perRecord: 7, firstAt: 4, time: field(28, u32be) };
/** In seconds. A Teric takes its first snapshot a little after the start. */
const SNAPSHOT_DELAY = 10;

/** A field that was never set has no bits or all of them. */
const ifSet = (value: number, allBits: number): number | undefined =>
  value > 0 && value < allBits ? value : undefined;

function voltageIn(record: Uint8Array | undefined): number | undefined {
  const decivolts = record && ifSet(STATE.decivolts(record), 0xff);
  return decivolts && decivolts / 10;
}

/** It is BCD whose tens go on past 9: `A3` is 103. */
function firmwareIn(record: Uint8Array): string | undefined {
  const code = STATE.firmware(record);
  return code > 0 && (code & 0x0f) <= 9 ? String(fromBcd(code)) : undefined;
}

function positionIn(record: Uint8Array | undefined): Location | undefined {
  if (!record || !FIXES.includes(POSITION.fix(record))) return undefined;
  return { latitude: POSITION.latitude(record) / 100_000, longitude: POSITION.longitude(record) / 100_000 };
}

function scrubberOf({ opening, closing }: Blocks): Dive['scrubber'] {
  const [before, after] = [opening[SCRUBBER.record], closing[SCRUBBER.record]];
  const lifetime = before && ifSet(SCRUBBER.lifetime(before), 0xffff);
  if (!lifetime) return undefined;
  const timeLeft = after && SCRUBBER.timeLeft(after);
  // How an overrun is stored is not known.
  return timeLeft !== undefined && timeLeft <= lifetime ? { lifetime, timeLeft } : { lifetime };
}

/** More snapshots follow, but none is known to be of the dive's end. */
export function beginTissuesOf(blocks: Blocks): TissueLoads | undefined {
  const { compartments, perRecord, firstAt, time } = TISSUES;
  const records = blocks.tissues.filter((record) => record !== undefined);
  if (records.length < blocks.tissues.length || records.length === 0) return undefined;
  if (Math.abs(time(lastOf(records)!) - SETTING.start(blocks)) > SNAPSHOT_DELAY) return undefined;
  const loads = Array.from({ length: 2 * compartments }, (_, index) =>
    f32le(records[Math.floor(index / perRecord)]!, firstAt + 4 * (index % perRecord)),
  );
  if (!loads.every((load) => load >= 0 && Number.isFinite(load))) return undefined;
  const rounded = loads.map((load) => Number(load.toFixed(5)));
  return { nitrogen: rounded.slice(0, compartments), helium: rounded.slice(compartments) };
}

/** What the opening and closing records tell of the dive itself, as against the device's settings. */
export function summaryOf(blocks: Blocks, isImperial: boolean): DiveSummary {
  const { isNative, opening, closing } = blocks;
  const [first, last] = [opening[0]!, closing[0]];
  const version = SETTING.logVersion(blocks);
  const { duration, maxDepth } = isNative ? CLOSING.native : CLOSING.legacy;
  const battery = ifAny({ beginVoltage: voltageIn(first), endVoltage: isNative ? voltageIn(last) : undefined });
  const surfaceMinutes = ifSet(STATE.surfaceMinutes(first), 0xffff);
  return {
    number: ifSet(STATE.number(first), 0xffff),
    duration: last && duration(last),
    maxDepth: last && (isImperial ? fromFeet(maxDepth(last)) : maxDepth(last)),
    firmware: firmwareIn(first),
    batteries: battery && [battery],
    ...(isNative && {
      surfaceInterval: surfaceMinutes && surfaceMinutes * 60,
      beginCns: STATE.cns(first),
      endCns: last && STATE.cns(last),
    }),
    ...(version >= SINCE.scrubber && { scrubber: scrubberOf(blocks) }),
    ...(version >= SINCE.location && {
      location: positionIn(opening[POSITION.record]),
      exitLocation: positionIn(closing[POSITION.record]),
    }),
  };
}
