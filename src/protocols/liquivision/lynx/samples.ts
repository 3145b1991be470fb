import {
  addEvent, field, flag, gasOf, hundredths, i16le, readFields, tenths, u16le, type Draft, type Gas, type Sample,
  type Tank
} from '../../../driver/index.js';
import type { Format } from './formats.js';

const isEvent = flag(1, 0x80);
const SAMPLE = { depth: hundredths(field(0, u16le)), temperature: tenths(field(2, i16le)) };
const eventType = field(0, u16le, 0x7fff);
/** The type and a time. */
const EVENT_HEADER_SIZE = 6;

const STOP_DEPTH = hundredths(field(0, u16le));
const MIX = { oxygen: field(0), helium: field(1) };
const SETPOINT = tenths(field(0));
const READING = { transmitter: field(0, u16le), pressure: hundredths(field(2, u16le)) };

/** What the events so far have told. */
interface State {
  gases: Gas[];
  tanks: Tank[];
  gas?: number;
  /** What goes into the next sample. */
  pending: Omit<Sample, 'time'>;
}

interface EventKind {
  size: number;
  apply?: (state: State, data: Uint8Array) => void;
}

function changeStop({ pending }: State, data: Uint8Array): void {
  const depth = STOP_DEPTH(data);
  pending.deco = depth > 0 ? { type: 'deco-stop', depth } : { type: 'no-stop' };
}

function changeGas(state: State, data: Uint8Array): void {
  const mix = gasOf(MIX.oxygen(data), MIX.helium(data));
  const known = state.gases.findIndex(({ oxygen, helium }) => oxygen === mix.oxygen && helium === mix.helium);
  const gas = known < 0 ? state.gases.push(mix) - 1 : known;
  if (gas !== state.gas) state.gas = state.pending.gas = gas;
}

function changePressure({ tanks, pending }: State, data: Uint8Array): void {
  const { transmitter, pressure } = readFields(READING, data);
  const known = tanks.findIndex((tank) => tank.transmitter === transmitter);
  const tank = known < 0 ? tanks.push({ transmitter, beginPressure: pressure }) - 1 : known;
  tanks[tank]!.endPressure = pressure;
  const others = pending.pressures?.filter((reading) => reading.tank !== tank) ?? [];
  pending.pressures = [...others, { tank, pressure }].sort((a, b) => a.tank - b.tank);
}

/** Those up to the last that are not listed are marks and alarms, which have no data. */
const LAST_EVENT_TYPE = 16;
const eventKinds = ({ pressureSize }: Format): Record<number, EventKind> => ({
  5: { size: 2, apply: changeStop },
  7: { size: 2, apply: changeGas },
  8: { size: 1, apply: ({ pending }, data) => (pending.setpoint = SETPOINT(data)) },
  15: { size: pressureSize, apply: changePressure },
  // The list of transmitters.
  16: { size: 22 },
});

/** Far more than the 11 gases and 11 tanks that a device has. */
const MAX_EQUIPMENT = 100;

interface Extent {
  interval: number;
  sampleCount: number;
  eventCount: number;
}

/** Reads as many samples and events as the header counts. What follows them is left over from other times. */
export function readProfile(
  draft: Draft,
  profile: Uint8Array,
  format: Format,
  extent: Extent,
): Pick<State, 'gases' | 'tanks'> {
  const kinds = eventKinds(format);
  const state: State = { gases: [], tanks: [], pending: {} };
  const { gases, tanks } = state;
  let events = 0;
  let rest = profile;
  const take = (size: number): Uint8Array | undefined => {
    const item = rest.subarray(0, size);
    rest = rest.subarray(size);
    return item.length === size ? item : undefined;
  };

  while (rest.length >= 2 && gases.length + tanks.length < MAX_EQUIPMENT) {
    if (isEvent(rest)) {
      const type = eventType(rest);
      const item = events < extent.eventCount && take(EVENT_HEADER_SIZE + (kinds[type]?.size ?? 0));
      if (!item) break;
      events++;
      kinds[type]?.apply?.(state, item.subarray(EVENT_HEADER_SIZE));
      if (type <= LAST_EVENT_TYPE) continue;
      draft.warn(`The event ${type} is not known`);
      if (draft.last) addEvent(draft.last, { type: 'unknown', value: type });
    } else {
      const item = draft.samples.length < extent.sampleCount && take(format.sampleSize);
      if (!item) break;
      draft.add({ time: (draft.samples.length + 1) * extent.interval, ...readFields(SAMPLE, item), ...state.pending });
      state.pending = {};
    }
  }
  if (profile.length > 0 && draft.samples.length < extent.sampleCount) {
    draft.warn(`The profile breaks off after ${draft.samples.length} of its ${extent.sampleCount} samples`);
  }
  // The events' own values stay for the beginning, and for a tank that reports only after the last sample.
  tanks.forEach((tank, index) => (tank.endPressure = draft.pressuresOf(index).endPressure ?? tank.endPressure));
  return { gases, tanks };
}
