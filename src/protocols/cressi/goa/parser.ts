import {
  crc16ccitt, Draft, endsInChecksum, field, formatError, gasOf, i16le, readFields, section, tenths, u16le, type Field,
  type Gas, type Parser
} from '../../../driver/index.js';
import { LAYOUTS, type Layout } from './layouts.js';
import { ENTRY, logbookFormat, partsOf, startAt } from './logbook.js';
import { formatOf } from './version.js';

const HEADER_CRC = crc16ccitt('le');
const INTERVALS = { 1: 0.5, 2: 1, 3: 2, 4: 5 };

const WORD_SIZE = 2;
const KIND = { scuba: 0, freedive: 1, surface: 2, temperature: 3 };

const wordFields = (
  format: number,
): Record<'kind' | 'depth' | 'freeDepth' | 'slot' | 'seconds' | 'temperature', Field> => ({
  kind: field(0, u16le, 0x0003),
  depth: tenths(field(0, u16le, 0x1ffc)),
  freeDepth: tenths(field(0, u16le, format < 4 ? 0x1ffc : 0x3ffc)),
  slot: field(0, u16le, format < 3 ? 0x2000 : 0x6000),
  seconds: field(0, u16le, 0xfffc),
  temperature: tenths(field(0, (data, offset) => i16le(data, offset) >> 2)),
});

interface GasSlots {
  gases: Gas[];
  /** The slot of each gas. */
  slots: number[];
}

/** A slot that is switched off has no oxygen. */
function gasesOf({ oxygen = [] }: Layout, header: Uint8Array): GasSlots {
  const slots = [...oxygen.keys()].filter((slot) => oxygen[slot]!(header) > 0);
  return { slots, gases: slots.map((slot) => gasOf(oxygen[slot]!(header))) };
}

function profileOf({ size, count, trailer = 0 }: Layout, dive: Uint8Array, draft: Draft): Uint8Array {
  const announced = count(dive);
  const present = Math.max(0, Math.floor((dive.length - size - trailer) / WORD_SIZE));
  if (present < announced) draft.warn(`The profile breaks off after ${present} of its ${announced} values`);
  return section(dive, size, WORD_SIZE * Math.min(announced, present));
}

function readSamples(profile: Uint8Array, format: number, interval: number, gas: GasSlots, draft: Draft): void {
  const word = wordFields(format);
  let time = 0;
  let slot = 0;
  // A temperature belongs to the next depth.
  let pending: { temperature?: number } = {};
  const add = (elapsed: number, depth: number): void => {
    const sample = draft.add({ time: (time += elapsed), depth, ...pending });
    draft.breathe(sample, gas.slots.indexOf(slot), gas.gases);
    pending = {};
  };

  for (let at = 0; at < profile.length; at += WORD_SIZE) {
    switch (word.kind(profile, at)) {
      case KIND.scuba:
        slot = word.slot(profile, at);
        add(interval, word.depth(profile, at));
        break;
      case KIND.freedive:
        add(interval, word.freeDepth(profile, at));
        break;
      case KIND.surface: {
        const seconds = word.seconds(profile, at);
        // A long rest gets a sample at each end, so that a graph stays at the surface between them.
        if (seconds > interval) draft.add({ time: time + interval, depth: 0 });
        add(seconds, 0);
        break;
      }
      case KIND.temperature:
        pending = { temperature: word.temperature(profile, at) };
    }
  }
}

export const parser: Parser = ({ data }) => {
  const draft = new Draft();
  const { version, entry, dive } = partsOf(data);
  const format = formatOf(version, (message) => draft.warn(message));
  const layout = LAYOUTS[format]![ENTRY.mode(entry)];
  if (!layout) throw formatError(`The dive mode ${ENTRY.mode(entry)} is not known in data format ${format}`);
  const header = section(dive, 0, layout.size);
  if (!endsInChecksum(HEADER_CRC, header)) {
    throw formatError(`The checksum of its header is wrong, so it is damaged or not in data format ${format}`);
  }

  const gas = gasesOf(layout, header);
  const interval =
    typeof layout.interval === 'number'
      ? layout.interval
      : draft.decode('sample rate', INTERVALS, layout.interval(header));
  if (interval) readSamples(profileOf(layout, dive, draft), format, interval, gas, draft);

  return draft.finish({
    number: ENTRY.number(entry),
    start: startAt(header, logbookFormat(format).stampInDive),
    ...readFields(layout.summary as Record<string, Field>, header),
    mode: layout.mode,
    gases: gas.gases,
  });
};
