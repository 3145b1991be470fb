import {
  addCell, addEvent, addPressure, addSensor, converted, decoOf, depthAt, field, fromFahrenheit, fromFeet, fromPsi,
  hundredths, i16be, i8, isFilled, minutes, tenths, thousandths, u16be, u32be, type Draft, type Sample, type Sensor
} from '../../../driver/index.js';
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
  batteryPercent: field(10),
  status: field(11),
  // Below zero the firmware stores the temperature less 102.
  temperature: converted(field(13, i8), (value) => (value < 0 ? Math.min(value + 102, 0) : value)),
  millivolts: [field(12), field(14), field(15)],
  centivolts: field(16, u16be),
  setpoint: hundredths(field(18)),
  firstPressure: field(27, u16be),
  secondPressure: field(19, u16be),
  gasMinutes: field(21),
  cns: hundredths(field(22)),
  gradientFactor: field(24),
  /** In hundredths of a psi a minute. */
  consumption: field(29, u16be),
};
const STATUS = { noSensors: 0x02, highSetpoint: 0x04, semiClosed: 0x08, openCircuit: 0x10 };
const MORE_TANKS = {
  third: field(0, u16be),
  fourth: field(2, u16be),
  diluent: field(4, u16be),
  oxygen: field(6, u16be),
};
const FREEDIVE = {
  size: 8,
  perRecord: 4,
  pressure: thousandths(field(1, u16be)),
  temperature: tenths(field(3, i16be)),
};
const INFO = { kind: field(0), bearing: field(7, u32be), tag: field(11, u32be), tagKind: 38, noBearing: 0xffffffff };

/** From these values up, a reading is a reason for having none. */
const NO_READING = { pressure: 0xfff0, gasMinutes: 0xf0, gradientFactor: 0xff, voltage: 0xfff0, consumption: 0xfff0 };

/** The top four bits of a transmitter's reading are 0 for a normal battery, 1 for a critical and 2 for a low one. */
const BATTERY_RANKS = [0, 2, 1];
const UNRANKED = -1;

interface Conditions {
  isImperial: boolean;
  isGauge: boolean;
  /** That model logs a depth where the others have GF99. */
  isDciem: boolean;
  density: number;
  surfacePressure: number;
  sensors: Sensor[];
}

const holds = (slot: GasSlot | undefined, oxygen: number, helium: number, isDiluent: boolean): boolean =>
  slot?.oxygen === oxygen && slot.helium === helium && slot.isDiluent === isDiluent;

/**
 * Reads the profile into the draft. Gases and tanks are known only once all of it is read, so until the parser numbers
 * them, `gas` is an index into `slots`, and `tank` a channel.
 */
export class ProfileReader {
  /** The kind of loop that the samples last showed, for logs too old to state their mode. */
  loop: 'closed-circuit' | 'semi-closed' | undefined;
  hasFreedives = false;
  /** The samples that change the gas. */
  readonly switches: Sample[] = [];
  /** Those that gave a pressure, each with the worst state of its battery. */
  readonly channels: ({ batteryRank: number } | undefined)[] = [];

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
    for (const recordAt of blocks.profile) {
      const type = blocks.isNative ? data[recordAt] : RECORD.sample;
      const at = blocks.isNative ? recordAt + 1 : recordAt;
      if (type === RECORD.sample || type === RECORD.avelo) this.#readSample(at, type === RECORD.avelo);
      else if (type === RECORD.freedive) this.#readFreedive(recordAt);
      else if (draft.last && type === RECORD.moreTanks) this.#readMoreTanks(draft.last, at);
      else if (type === RECORD.info) this.#readInfo(at);
    }
  }

  #nextTime(): number {
    return ((this.#draft.samples.length + 1) * this.#interval) / 1000;
  }

  /** An Avelo's sample has other things where the charge, the status, the second pressure and the consumption are. */
  #readSample(at: number, isAvelo: boolean): void {
    const data = this.#data;
    const { isImperial, isGauge, isDciem } = this.#conditions;
    const depth = SAMPLE.depth(data, at);
    const stopDepth = SAMPLE.stopDepth(data, at);
    const temperature = SAMPLE.temperature(data, at);
    const decoTime = SAMPLE.decoTime(data, at);
    // The first sample may be logged before there is a no-stop time.
    const isTooEarly = decoTime === 0 && stopDepth === 0 && this.#draft.samples.length === 0;
    const sample = this.#draft.add({
      time: this.#nextTime(),
      depth: isImperial ? fromFeet(depth) : depth,
      temperature: isImperial ? fromFahrenheit(temperature) : temperature,
      deco: isTooEarly ? { type: 'no-stop' } : decoOf(isImperial ? fromFeet(stopDepth) : stopDepth, decoTime),
    });
    const timeToSurface = SAMPLE.timeToSurface(data, at);
    if (timeToSurface > 0) sample.timeToSurface = timeToSurface;

    const status = isAvelo ? STATUS.openCircuit : SAMPLE.status(data, at);
    const isOnLoop = (status & STATUS.openCircuit) === 0;
    if (isOnLoop) this.#readLoop(sample, at, status);
    if (!isGauge) this.#draft.diveIn(sample, isOnLoop ? this.loop : 'open-circuit');
    this.#breathe(sample, SAMPLE.oxygen(data, at), SAMPLE.helium(data, at), isOnLoop);

    if (this.#blocks.hasShortSamples) return;
    sample.cns = SAMPLE.cns(data, at);
    // The cells stay in the loop after a bailout.
    if (this.loop && !isAvelo && (status & STATUS.noSensors) === 0) this.#readCells(sample, at);
    if (this.#blocks.isNative) this.#readBattery(sample, at, isAvelo);
    if (this.#version < SINCE.transmitters) return;
    this.#addTransmitted(sample, this.#firstChannel, SAMPLE.firstPressure(data, at));
    if (!isAvelo) this.#addTransmitted(sample, this.#firstChannel + 1, SAMPLE.secondPressure(data, at));
    const gasMinutes = SAMPLE.gasMinutes(data, at);
    if (gasMinutes < NO_READING.gasMinutes) sample.remainingBottomTime = gasMinutes * 60;
    const gradientFactor = SAMPLE.gradientFactor(data, at);
    if (this.#version >= SINCE.gradientFactor && !isDciem && gradientFactor < NO_READING.gradientFactor)
      sample.gradientFactor = gradientFactor;
    // Its unit is known only for imperial logs.
    if (isImperial && !isAvelo && this.#blocks.isNative) this.#readConsumption(sample, at);
  }

  #readCells(sample: Sample, at: number): void {
    for (let sensor = 0; sensor < SAMPLE.millivolts.length; sensor++) {
      const millivolts = SAMPLE.millivolts[sensor]!(this.#data, at);
      if (millivolts > 0 || this.#conditions.sensors[sensor]?.enabled) addCell(sample, sensor, millivolts);
    }
  }

  #readBattery(sample: Sample, at: number, isAvelo: boolean): void {
    const centivolts = SAMPLE.centivolts(this.#data, at);
    if (centivolts > 0 && centivolts < NO_READING.voltage) sample.batteryVoltage = centivolts / 100;
    const percent = SAMPLE.batteryPercent(this.#data, at);
    if (!isAvelo && percent > 0 && percent <= 100) sample.batteryCharge = percent / 100;
  }

  #readConsumption(sample: Sample, at: number): void {
    const consumption = SAMPLE.consumption(this.#data, at);
    if (consumption > 0 && consumption < NO_READING.consumption)
      sample.pressureConsumption = fromPsi(consumption / 100);
  }

  #readLoop(sample: Sample, at: number, status: number): void {
    this.loop = status & STATUS.semiClosed ? 'semi-closed' : 'closed-circuit';
    const preset = status & STATUS.highSetpoint ? SETTING.highSetpoint : SETTING.lowSetpoint;
    sample.setpoint = this.#blocks.hasShortSamples ? preset(this.#blocks) / 100 : SAMPLE.setpoint(this.#data, at);
    if (status & STATUS.noSensors) return;
    sample.ppo2 = SAMPLE.ppo2(this.#data, at);
    const { sensors } = this.#conditions;
    for (let sensor = 0; sensor < sensors.length; sensor++) {
      const { calibration } = sensors[sensor]!;
      if (calibration !== undefined)
        addSensor(sample, sensor, SAMPLE.millivolts[sensor]!(this.#data, at) * calibration);
    }
  }

  #breathe(sample: Sample, oxygen: number, helium: number, isDiluent: boolean): void {
    if (holds(this.#breathed, oxygen, helium, isDiluent) || oxygen + helium === 0) return;
    this.#switchTo(sample, { oxygen, helium, isDiluent });
  }

  /** A gas can be edited under water, and is then in none of the slots. */
  #switchTo(sample: Sample, gas: GasSlot): void {
    const index = this.#slots.findIndex((slot) => holds(slot, gas.oxygen, gas.helium, gas.isDiluent));
    sample.gas = index < 0 ? this.#slots.push(gas) - 1 : index;
    this.#breathed = this.#slots[sample.gas];
    this.switches.push(sample);
  }

  /** Readings are in steps of 2 psi, and 0 is none. */
  #addReading(sample: Sample, channel: number, reading: number, batteryRank = UNRANKED): void {
    if (reading === 0) return;
    addPressure(sample, channel, fromPsi(2 * reading));
    const heard = (this.channels[channel] ??= { batteryRank });
    if (batteryRank > heard.batteryRank) heard.batteryRank = batteryRank;
  }

  #addTransmitted(sample: Sample, channel: number, reading: number): void {
    if (reading < NO_READING.pressure)
      this.#addReading(sample, channel, reading & 0x0fff, BATTERY_RANKS[reading >> 12]);
  }

  #readMoreTanks(sample: Sample, at: number): void {
    if (this.#version < SINCE.fourTanks) return;
    this.#addTransmitted(sample, 2, MORE_TANKS.third(this.#data, at));
    this.#addTransmitted(sample, 3, MORE_TANKS.fourth(this.#data, at));
    if (this.#version < SINCE.wiredTanks) return;
    this.#addReading(sample, FIRST_WIRED_CHANNEL, MORE_TANKS.diluent(this.#data, at));
    this.#addReading(sample, FIRST_WIRED_CHANNEL + 1, MORE_TANKS.oxygen(this.#data, at));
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
