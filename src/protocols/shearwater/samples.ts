import type { Sample, Sensor } from '../../dives/dive.js';
import { addEvent, addPressure, decoOf, type Draft } from '../../dives/draft.js';
import { depthAt, fromFahrenheit, fromFeet, fromPsi } from '../../dives/units.js';
import { isFilled } from '../../streams/bytes.js';
import {
  converted,
  field,
  hundredths,
  i16be,
  i8,
  minutes,
  tenths,
  thousandths,
  u16be,
  u32be,
} from '../../streams/fields.js';
import { RECORD, type Blocks } from './blocks.js';
import { FIRST_WIRED_CHANNEL, intervalOf, samplesAreWired, SETTING, SINCE, type GasSlot } from './settings.js';

// Offsets count from after the type byte, so that they serve the legacy format too.
const SAMPLE = {
  depth: tenths(field(0, u16be)),
  stopDepth: field(2, u16be),
  timeToSurface: minutes(field(4, u16be)),
  ppo2: hundredths(field(6)),
  oxygen: field(7),
  helium: field(8),
  decoTime: minutes(field(9)),
  status: field(11),
  // Below zero the firmware stores the temperature less 102.
  temperature: converted(field(13, i8), (value) => (value < 0 ? Math.min(value + 102, 0) : value)),
  millivolts: [field(12), field(14), field(15)],
  setpoint: hundredths(field(18)),
  pressures: [field(27, u16be), field(19, u16be)],
  gasMinutes: field(21),
  cns: hundredths(field(22)),
  gradientFactor: field(24),
};
const STATUS = { noSensors: 0x02, highSetpoint: 0x04, semiClosed: 0x08, openCircuit: 0x10 };
const MORE_TANKS = { transmitters: [field(0, u16be), field(2, u16be)], wired: [field(4, u16be), field(6, u16be)] };
const FREEDIVE = {
  size: 8,
  perRecord: 4,
  pressure: thousandths(field(1, u16be)),
  temperature: tenths(field(3, i16be)),
};
const INFO = { kind: field(0), bearing: field(7, u32be), tag: field(11, u32be), tagKind: 38, noBearing: 0xffffffff };

/** From these values up, a reading is a reason for having none. */
const NO_READING = { pressure: 0xfff0, gasMinutes: 0xf0, gradientFactor: 0xff };

export interface Conditions {
  isImperial: boolean;
  density: number;
  surfacePressure: number;
  sensors: Sensor[];
}

/**
 * Reads the profile into the draft. Gases and tanks are known only once all of it is read, so until the parser numbers
 * them, `gas` is an index into `slots`, and `tank` a channel.
 */
export class ProfileReader {
  /** The kind of loop that the samples last showed, for logs too old to state their mode. */
  loop: 'closed-circuit' | 'semi-closed' | undefined;
  hasFreedives = false;

  readonly #data: Uint8Array;
  readonly #blocks: Blocks;
  readonly #draft: Draft;
  readonly #slots: GasSlot[];
  readonly #conditions: Conditions;
  readonly #version: number;
  readonly #interval: number;
  readonly #firstChannel: number;
  #breathed: GasSlot | undefined;

  constructor(data: Uint8Array, blocks: Blocks, draft: Draft, slots: GasSlot[], conditions: Conditions) {
    this.#data = data;
    this.#blocks = blocks;
    this.#draft = draft;
    this.#slots = slots;
    this.#conditions = conditions;
    this.#version = SETTING.logVersion(blocks);
    this.#interval = intervalOf(blocks);
    this.#firstChannel = samplesAreWired(blocks) ? FIRST_WIRED_CHANNEL : 0;
    for (const { type, at } of blocks.profile) {
      if (type === RECORD.sample || type === RECORD.avelo) this.#readSample(at, type === RECORD.avelo);
      else if (type === RECORD.freedive) this.#readFreedive(at - 1);
      else if (draft.last && type === RECORD.moreTanks) this.#readMoreTanks(draft.last, at);
      else if (type === RECORD.info) this.#readInfo(at);
    }
  }

  #nextTime(): number {
    return ((this.#draft.samples.length + 1) * this.#interval) / 1000;
  }

  /** An Avelo's sample has other things where the status and the second pressure are. */
  #readSample(at: number, isAvelo: boolean): void {
    const data = this.#data;
    const { isImperial } = this.#conditions;
    const [depth, stopDepth, temperature] = [
      SAMPLE.depth(data, at),
      SAMPLE.stopDepth(data, at),
      SAMPLE.temperature(data, at),
    ];
    const sample = this.#draft.add({
      time: this.#nextTime(),
      depth: isImperial ? fromFeet(depth) : depth,
      temperature: isImperial ? fromFahrenheit(temperature) : temperature,
      deco: decoOf(isImperial ? fromFeet(stopDepth) : stopDepth, SAMPLE.decoTime(data, at)),
    });
    const timeToSurface = SAMPLE.timeToSurface(data, at);
    if (timeToSurface > 0) sample.timeToSurface = timeToSurface;

    const status = isAvelo ? STATUS.openCircuit : SAMPLE.status(data, at);
    const isOnLoop = (status & STATUS.openCircuit) === 0;
    if (isOnLoop) this.#readLoop(sample, at, status);
    this.#breathe(sample, SAMPLE.oxygen(data, at), SAMPLE.helium(data, at), isOnLoop);

    if (this.#blocks.hasShortSamples) return;
    sample.cns = SAMPLE.cns(data, at);
    if (this.#version < SINCE.transmitters) return;
    this.#addTransmitted(sample, this.#firstChannel, SAMPLE.pressures[0]!(data, at));
    if (!isAvelo) this.#addTransmitted(sample, this.#firstChannel + 1, SAMPLE.pressures[1]!(data, at));
    const gasMinutes = SAMPLE.gasMinutes(data, at);
    if (gasMinutes < NO_READING.gasMinutes) sample.remainingBottomTime = gasMinutes * 60;
    const gradientFactor = SAMPLE.gradientFactor(data, at);
    if (this.#version >= SINCE.gradientFactor && gradientFactor < NO_READING.gradientFactor)
      sample.gradientFactor = gradientFactor;
  }

  #readLoop(sample: Sample, at: number, status: number): void {
    this.loop = status & STATUS.semiClosed ? 'semi-closed' : 'closed-circuit';
    const preset = status & STATUS.highSetpoint ? SETTING.highSetpoint : SETTING.lowSetpoint;
    sample.setpoint = this.#blocks.hasShortSamples ? preset(this.#blocks) / 100 : SAMPLE.setpoint(this.#data, at);
    if (status & STATUS.noSensors) return;
    sample.ppo2 = SAMPLE.ppo2(this.#data, at);
    this.#conditions.sensors.forEach(({ calibration }, sensor) => {
      if (calibration === undefined) return;
      (sample.sensors ??= []).push({ sensor, ppo2: SAMPLE.millivolts[sensor]!(this.#data, at) * calibration });
    });
  }

  #breathe(sample: Sample, oxygen: number, helium: number, isDiluent: boolean): void {
    const isIt = (slot: GasSlot | undefined): boolean =>
      slot?.oxygen === oxygen && slot.helium === helium && slot.isDiluent === isDiluent;
    if (isIt(this.#breathed) || oxygen + helium === 0) return;
    // A gas can be edited under water, and is then in none of the slots.
    const index = this.#slots.findIndex(isIt);
    sample.gas = index < 0 ? this.#slots.push({ oxygen, helium, isDiluent }) - 1 : index;
    this.#breathed = this.#slots[sample.gas];
  }

  /** The top four bits are the transmitter's battery. */
  #addTransmitted(sample: Sample, channel: number, reading: number): void {
    if (reading < NO_READING.pressure) addReading(sample, channel, reading & 0x0fff);
  }

  #readMoreTanks(sample: Sample, at: number): void {
    if (this.#version < SINCE.fourTanks) return;
    MORE_TANKS.transmitters.forEach((reading, index) =>
      this.#addTransmitted(sample, 2 + index, reading(this.#data, at)),
    );
    if (this.#version < SINCE.wiredTanks) return;
    MORE_TANKS.wired.forEach((reading, index) =>
      addReading(sample, FIRST_WIRED_CHANNEL + index, reading(this.#data, at)),
    );
  }

  #readFreedive(recordAt: number): void {
    const data = this.#data;
    const { surfacePressure, density } = this.#conditions;
    this.hasFreedives = true;
    for (let count = 0, at = recordAt; count < FREEDIVE.perRecord; count++, at += FREEDIVE.size) {
      if (isFilled(data, 0, at, at + FREEDIVE.size)) return;
      const sample = this.#draft.add({ time: this.#nextTime(), temperature: FREEDIVE.temperature(data, at) });
      if (density > 0) sample.depth = depthAt(FREEDIVE.pressure(data, at), surfacePressure, density);
    }
  }

  #readInfo(at: number): void {
    if (INFO.kind(this.#data, at) !== INFO.tagKind) return;
    const sample = this.#draft.last;
    if (!sample) return this.#draft.warn('A tag that was set before the first sample is left out');
    const bearing = INFO.bearing(this.#data, at);
    if (bearing !== INFO.noBearing) sample.bearing = bearing;
    addEvent(sample, { type: 'bookmark', value: INFO.tag(this.#data, at) });
  }
}

/** Readings are in steps of 2 psi, and 0 is none. */
function addReading(sample: Sample, channel: number, reading: number): void {
  if (reading > 0) addPressure(sample, channel, fromPsi(2 * reading));
}
