import {
  addSensor, field, hundredths, i16le, i32le, minutes, readFields, tenths, u16le, type DiveMode, type Draft, type Field,
  type Sample
} from '../../../driver/index.js';
import type { Equipment } from './equipment.js';
import type { RecordName } from './records.js';

const DEPTH = hundredths(field(2, u16le));
const TEMPERATURE = tenths(field(2, i16le));
const BEARING = field(2, u16le);
const FULL_CIRCLE = 360;
const CIRCUIT = field(2);
const CIRCUITS: DiveMode[] = ['open-circuit', 'closed-circuit'];
const degrees = (offset: number): Field => field(offset, (data, at) => i32le(data, at) / 1e6);
const LOCATION = { latitude: degrees(8), longitude: degrees(4) };
const SENSORS = [2, 3, 4].map((offset) => hundredths(field(offset)));
const DECO = {
  noStop: minutes(field(2)),
  ceiling: field(3),
  cns: hundredths(field(4)),
  timeToSurface: field(8, u16le),
};
const GAS_SWITCH = { oxygen: field(2), helium: field(3) };
const GAS_SETTING = { slot: field(2), oxygen: field(3), helium: field(4) };
const GAS_TRANSMITTER = { slot: field(2), pressure: tenths(field(6, u16le)), transmitter: field(8, u16le) };
const TANK_TRANSMITTER = { channel: field(2), pressure: hundredths(field(6, u16le)) };
const OXYGEN_TANK = { pressure: tenths(field(8, u16le)), transmitter: field(10, u16le) };

type SampleReader = (record: Uint8Array, sample: Sample, equipment: Equipment, draft: Draft) => void;

function readSensors(record: Uint8Array, sample: Sample): void {
  SENSORS.forEach((ppo2, sensor) => addSensor(sample, sensor, ppo2(record)));
}

/** What each kind of record adds to the sample that it is in. */
export const SAMPLE_READERS: Partial<Record<RecordName, SampleReader>> = {
  depth: (record, sample) => (sample.depth = DEPTH(record)),
  temperature: (record, sample) => (sample.temperature = TEMPERATURE(record)),
  circuitSwitch: (record, sample, _, draft) => draft.diveIn(sample, CIRCUITS[CIRCUIT(record)]),
  sensors: readSensors,
  gasSwitch: (record, sample, equipment) => equipment.switchTo(sample, readFields(GAS_SWITCH, record)),

  compass(record, sample) {
    if (BEARING(record) <= FULL_CIRCLE) sample.bearing = BEARING(record);
  },

  location(record, sample) {
    const position = readFields(LOCATION, record);
    if (position.latitude !== 0 || position.longitude !== 0) sample.location ??= position;
  },

  deco(record, sample) {
    const { noStop, ceiling, cns, timeToSurface } = readFields(DECO, record);
    sample.deco = ceiling > 0 ? { type: 'deco-stop', depth: ceiling } : { type: 'no-stop', time: noStop };
    sample.cns = cns;
    if (timeToSurface > 0) sample.timeToSurface = timeToSurface;
  },

  gasSetting(record, sample, equipment) {
    const { slot, ...mix } = readFields(GAS_SETTING, record);
    equipment.setSlot(sample, slot, mix);
  },

  gasTransmitter(record, sample, equipment) {
    const { slot, pressure, transmitter } = readFields(GAS_TRANSMITTER, record);
    const gas = equipment.transmitFor(sample, slot);
    equipment.measure(sample, `transmitter ${transmitter}`, pressure, { gas, transmitter });
  },

  tankTransmitter(record, sample, equipment) {
    const { channel, pressure } = readFields(TANK_TRANSMITTER, record);
    equipment.measure(sample, `channel ${channel}`, pressure);
  },

  rebreather(record, sample, equipment) {
    const { pressure, transmitter } = readFields(OXYGEN_TANK, record);
    readSensors(record, sample);
    equipment.measure(sample, `oxygen ${transmitter}`, pressure, { usage: 'oxygen', transmitter });
  },
};
