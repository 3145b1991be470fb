import {
  addEvent, addPressure, crc16ccitt, endsInChecksum, field, formatError, hundredths, i16le, minutes, sameBytes, section,
  tenths, toAscii, u16le, u32le, type Draft, type Field, type Gas, type SampleEventType, type Tank
} from '../../../driver/index.js';

export const INTERVAL = 5;
/** By their bit. The other alarms have no event of their kind. */
const ALARMS: [bit: number, SampleEventType][] = [
  [2, 'ascent'],
  [3, 'ascent'],
  [7, 'ceiling'],
  [8, 'ceiling'],
];

type SampleFields = Record<
  'depth' | 'temperature' | 'alarms' | 'bookmark' | 'gas' | 'hasStop' | 'stopDepth' | 'stopTime' | 'noStopTime',
  Field
> & { timeToSurface?: Field };

const SAMPLES: Record<string, SampleFields> = {
  DPRS: {
    depth: tenths(field(0, u16le)),
    temperature: tenths(field(4, i16le)),
    stopTime: minutes(field(0x0a, u16le)),
    noStopTime: minutes(field(0x0a, u16le)),
    alarms: field(0x0c, u32le),
    bookmark: field(0x14, u32le, 0x3c),
    gas: field(0x14, u32le, 0x3c0),
    hasStop: field(0x14, u32le, 0x40000),
    stopDepth: field(0x14, u32le, 0x3f80000),
  },
  SDPT: {
    depth: tenths(field(2, u16le)),
    temperature: tenths(field(6, i16le)),
    alarms: field(0x14, u32le),
    bookmark: field(0x18, u32le, 0x3c),
    gas: field(0x18, u32le, 0x3c0),
    hasStop: field(0x18, u32le, 0x400),
    noStopTime: minutes(field(0x1c)),
    stopDepth: field(0x1c, u32le, 0x3f8),
    stopTime: minutes(field(0x1c, u32le, 0x3fc00)),
    timeToSurface: field(0x1c, u32le, 0xfffc0000),
  },
};
const PRESSURE = hundredths(field(0, u16le));

/** A record is its tag, its body, the body's CRC and its tag again. */
const RECORD_SIZES = new Map(Object.entries({ DSTR: 58, TISS: 138, DPRS: 34, SDPT: 78, AIRS: 16, DEND: 162 }));
const TAG_SIZE = 4;
const LONGEST_UNKNOWN_RECORD = 1024;
const RECORD_CRC = crc16ccitt('le', 0);

function bodyOf(data: Uint8Array, at: number, size: number): Uint8Array | undefined {
  const body = data.subarray(at + TAG_SIZE, at + size - TAG_SIZE);
  const isClosed = sameBytes(data.subarray(at, at + TAG_SIZE), data.subarray(at + size - TAG_SIZE, at + size));
  return isClosed && endsInChecksum(RECORD_CRC, body) ? body : undefined;
}

function* recordsOf(data: Uint8Array, from: number, draft: Draft): Generator<{ tag: string; body: Uint8Array }> {
  for (let at = from; at < data.length;) {
    const tag = toAscii(section(data, at, TAG_SIZE));
    const known = RECORD_SIZES.get(tag);
    let body = known ? bodyOf(data, at, known) : undefined;
    // A record of a new kind ends where its tag comes again after a right CRC.
    for (let size = 10; !known && !body && size <= LONGEST_UNKNOWN_RECORD; size++) body = bodyOf(data, at, size);
    if (!body) throw formatError(`The record "${tag}" at offset ${at} is damaged`);
    if (known) yield { tag, body };
    else draft.warn(`Records of the unknown kind "${tag}" were passed over`);
    at += body.length + 2 * TAG_SIZE;
  }
}

export function readProfile(draft: Draft, data: Uint8Array, from: number, gases: Gas[], tanks: Tank[]): void {
  let gas = Infinity;
  for (const { tag, body } of recordsOf(data, from, draft)) {
    if (tag === 'AIRS' && draft.last && gas < tanks.length) addPressure(draft.last, gas, PRESSURE(body));
    const fields = SAMPLES[tag];
    if (!fields) continue;
    const time = (draft.samples.length + 1) * INTERVAL;
    const sample = draft.add({ time, depth: fields.depth(body), temperature: fields.temperature(body) });
    draft.breathe(sample, (gas = fields.gas(body)), gases);
    if (fields.hasStop(body)) {
      sample.deco = { type: 'deco-stop', time: fields.stopTime(body), depth: fields.stopDepth(body) };
      if (fields.timeToSurface?.(body)) sample.timeToSurface = fields.timeToSurface(body);
    } else sample.deco = { type: 'no-stop', time: fields.noStopTime(body) };
    if (fields.bookmark(body)) addEvent(sample, { type: 'bookmark', value: fields.bookmark(body) });
    for (const [bit, type] of ALARMS) if (fields.alarms(body) & (1 << bit)) addEvent(sample, { type });
  }
}
