import {
  addCell, addEvent, addPressure, addSensor, converted, decoOf, field, hundredths, isFilled, minutes, readFields, u16le,
  u32le, u8, type Battery, type Draft, type Field, type Location, type Sample
} from '../../../driver/index.js';
import { isLoop, MODES, packedTemperature, pressureAt } from './header.js';
import { BODY_AT, KIND, NOTE, NOTE_SIZE, SENSOR_COUNT } from './notes.js';
import { gasIndex, type Setup } from './setup.js';

/** A dive while its notes are read. */
export interface Reading {
  data: Uint8Array;
  draft: Draft;
  setup: Setup;
  location?: Location;
  /** By their place in a note. */
  batteries: (Battery | undefined)[];
}

/** Puts what the note at `at` tells into the sample of its time. */
type NoteReader = (reading: Reading, at: number, sample: Sample) => void;

const POINT = {
  depth: hundredths(field(4, u16le)),
  ppo2: pressureAt(6),
  noStopTime: minutes(field(8, u16le, 0x3ff)),
  timeToSurface: minutes(field(9, u16le, 0xffc)),
  temperature: packedTemperature(8, 0x3ff00000),
  ceiling: hundredths(field(12, u16le)),
  setpoint: hundredths(field(15)),
};
/** Other points hold the device's orientation after the depth and the oxygen pressure. */
const FULL_POINT = { current: 0, old: 0x3ff };

const EVENT = {
  code: field(4, u16le),
  setpoint: hundredths(field(6)),
  cns: hundredths(field(6, u16le)),
  mode: field(8),
  heading: field(8, u16le),
};
const EVENT_MIX_AT = 6;
const LAST_KNOWN_EVENT = 59;
const NO_HEADING = 0x8000;

const degrees = (offset: number): Field => converted(field(offset, u32le), (value) => (value | 0) / 1e6);
const POSITION = { latitude: degrees(4), longitude: degrees(8) };
const CHANNEL_COUNT = 12;
const SENSOR_STATES_AT = 12;
const SENSOR_STATE = { uncalibrated: 4, offline: 6, absent: 8 };
const NO_READING = 0xffff;

/** A note has room for a second, which the Liberty has. */
const BATTERY = { millivolts: field(4, u16le), percent: field(6), state: field(7) };
const BATTERIES_AT = [0, 4];
const NO_BATTERY = 0;

/** Notes are written up to this many seconds after later ones. */
const LONGEST_LAG = 5;

const readPoint: NoteReader = ({ data }, at, sample) => {
  sample.depth = POINT.depth(data, at);
  const ppo2 = POINT.ppo2(data, at);
  if (ppo2 > 0) sample.ppo2 = ppo2;
  const subject = NOTE.subject(data, at);
  if (subject !== FULL_POINT.current && subject !== FULL_POINT.old) return;

  const ceiling = POINT.ceiling(data, at);
  const timeToSurface = POINT.timeToSurface(data, at);
  const setpoint = POINT.setpoint(data, at);
  sample.temperature = POINT.temperature(data, at);
  sample.deco = decoOf(ceiling, ceiling > 0 ? 0 : POINT.noStopTime(data, at));
  if (timeToSurface > 0) sample.timeToSurface = timeToSurface;
  if (setpoint > 0) sample.setpoint = setpoint;
};

const switchSetpoint: NoteReader = ({ data }, at, sample) => (sample.setpoint = EVENT.setpoint(data, at));

const switchGas =
  (isDiluent: Field<boolean>): NoteReader =>
  ({ data, setup }, at, sample) =>
    (sample.gas = gasIndex(setup, data, at + EVENT_MIX_AT, isDiluent(data, at) ? 'diluent' : undefined));

const switchGasWithMode = switchGas(converted(EVENT.mode, isLoop));

const switchMode: NoteReader = (reading, at, sample) => {
  const { data, draft } = reading;
  switchGasWithMode(reading, at, sample);
  draft.diveIn(sample, draft.decode('dive mode', MODES, EVENT.mode(data, at)));
};

const markWaypoint: NoteReader = ({ data }, at, sample) => {
  if (EVENT.heading(data, at) < NO_HEADING) sample.bearing = EVENT.heading(data, at);
};

const EVENTS: Record<number, NoteReader> = {
  1: switchSetpoint, // By the diver
  2: switchSetpoint, // By the device
  5: switchGas(() => false),
  23: switchGas(() => true),
  24: switchMode,
  26: (_, __, sample) => addEvent(sample, { type: 'bookmark' }),
  30: ({ data }, at, sample) => (sample.cns = EVENT.cns(data, at)),
  55: markWaypoint,
};

const readEvent: NoteReader = (reading, at, sample) => {
  const code = EVENT.code(reading.data, at);
  if (code > LAST_KNOWN_EVENT) reading.draft.warn(`Events of the unknown type ${code} were passed over`);
  else EVENTS[code]?.(reading, at, sample);
};

const readSensorPressures: NoteReader = ({ data }, at, sample) => {
  for (let sensor = 0; sensor < SENSOR_COUNT; sensor++) {
    const value = u16le(data, at + BODY_AT + 2 * sensor);
    if (value > 0 && value < NO_READING) addSensor(sample, sensor, value / 10_000);
  }
};

const readSensorVoltages: NoteReader = ({ data, setup }, at, sample) => {
  for (let sensor = 0; sensor < SENSOR_COUNT; sensor++) {
    const calibration = setup.sensors[sensor]?.calibration;
    const state = u8(data, at + SENSOR_STATES_AT + sensor);
    const value = u16le(data, at + BODY_AT + 2 * sensor);
    if (state === SENSOR_STATE.absent || value === NO_READING) continue;
    const millivolts = value / 100;
    if (state !== SENSOR_STATE.offline) addCell(sample, sensor, millivolts);
    if (calibration && state !== SENSOR_STATE.uncalibrated) addSensor(sample, sensor, millivolts * calibration);
  }
};

const readBatteries: NoteReader = ({ data, batteries }, at, sample) => {
  BATTERIES_AT.forEach((offset, place) => {
    const { millivolts, percent, state } = readFields(BATTERY, data, at + offset);
    if (state === NO_BATTERY || millivolts === NO_READING || percent > 100) return;
    const [voltage, charge] = [millivolts / 1000, percent / 100];
    const battery = (batteries[place] ??= { beginVoltage: voltage, beginCharge: charge });
    [battery.endVoltage, battery.endCharge] = [voltage, charge];
    if (place === 0) [sample.batteryVoltage, sample.batteryCharge] = [voltage, charge];
  });
};

const readPosition: NoteReader = (reading, at, sample) => {
  const position = readFields(POSITION, reading.data, at);
  if (position.latitude === 0 && position.longitude === 0) return;
  sample.location = position;
  reading.location ??= position;
};

/** A byte for each transmitter channel, in steps of 2 bar. */
const readTankPressures: NoteReader = ({ data, setup: { tanks, tankOnChannel } }, at, sample) => {
  for (let channel = 0; channel < CHANNEL_COUNT; channel++) {
    const value = u8(data, at + BODY_AT + channel);
    if (value === 0 || value === 0xff) continue;
    if (!tankOnChannel.has(channel)) tankOnChannel.set(channel, tanks.push({}) - 1);
    addPressure(sample, tankOnChannel.get(channel)!, 2 * value);
  }
};

const MEASUREMENTS: Record<number, NoteReader> = {
  0: readSensorPressures,
  1: readBatteries,
  3: readSensorVoltages,
  4: readPosition,
  7: readTankPressures,
};

/** Makes a sample of each second that has a note, from the offset `first` on. */
export function readSamples(reading: Reading, first: number): void {
  const { data, draft } = reading;
  let sample: Sample | undefined;
  let latest = 0;
  for (let at = first; at + NOTE_SIZE <= data.length; at += NOTE_SIZE) {
    const kind = NOTE.kind(data, at);
    if (kind > KIND.info) {
      const isErased = isFilled(data, 0xff, at, at + NOTE_SIZE);
      if (!isErased) draft.warn(`Notes of the unknown kind ${kind} were passed over`);
      continue;
    }
    const time = NOTE.time(data, at);
    if (!sample || time > latest) sample = draft.addAt((latest = time));

    if (latest - time > LONGEST_LAG) draft.warn(`The note at offset ${at} goes back in time, and is left out`);
    else if (kind === KIND.point) {
      // A depth holds only for its own second, whereas a gas switch that is noted late still counts.
      if (time === latest) readPoint(reading, at, sample);
    } else if (kind === KIND.measurement) MEASUREMENTS[NOTE.subject(data, at)]?.(reading, at, sample);
    else if (kind !== KIND.setting && kind !== KIND.tissues) readEvent(reading, at, sample);
  }
}
