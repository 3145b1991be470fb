import {
  field, flag, gasOf, lastOf, PASCALS_PER_BAR, readFields, tenths, u16le, u8, type DecoModel, type Gas, type Sensor,
  type Tank, type Usage, type Water
} from '../../../driver/index.js';
import { BODY_AT, KIND, NOTE, NOTE_SIZE, SENSOR_COUNT } from './notes.js';

const SETTING = { calibration: 2, deco: 4, version: 5, tank: 7, diluents: 9 };

const DECO = { isSalt: flag(4, 0x02), isVpm: flag(4, 0x20), low: field(8), high: field(9) };
const TANK = { volume: tenths(field(6, u16le)), workPressure: field(8, u16le), channel: field(10), slot: field(11) };
const FIRMWARE_AT = [7, 8, 9];
const TANK_MIX_AT = 4;
/** Four in a note: oxygen, helium, and a byte whose lowest bit says that it is switched on. */
const DILUENTS_AT = [4, 7, 10, 13];

/** The slots of the open-circuit gases come before these. */
const FIRST_LOOP_SLOT = 10;
const LOOP_USAGES: Usage[] = ['oxygen', 'diluent'];
/** Larger values stand for a size that was never entered. */
const LARGEST_TANK = { volume: 99, workPressure: 400 };

/** The equipment and settings of a dive. The samples add the gases and tanks that its settings do not name. */
export interface Setup {
  gases: Gas[];
  tanks: Tank[];
  sensors: Sensor[];
  /** The index of the tank that each transmitter channel reports on. */
  tankOnChannel: Map<number, number>;
  decoModel?: DecoModel;
  water?: Water;
  firmware?: string;
}

function mixAt(data: Uint8Array, at: number, usage: Usage | undefined): Gas {
  return { ...gasOf(u8(data, at), u8(data, at + 1)), usage };
}

/** The index of the gas whose oxygen and helium are at `at`. It is added if it is new. */
export function gasIndex({ gases }: Setup, data: Uint8Array, at: number, usage?: Usage): number {
  const mix = mixAt(data, at, usage);
  const index = gases.findIndex((gas) => gas.oxygen === mix.oxygen && gas.helium === mix.helium && gas.usage === usage);
  return index >= 0 ? index : gases.push(mix) - 1;
}

function addTanks(setup: Setup, data: Uint8Array, offsets: number[]): void {
  let lastSlot = -1;
  for (const at of offsets) {
    const { volume, workPressure, channel, slot } = readFields(TANK, data, at);
    // Slots rise from note to note, but some early firmware counts those of the loop from 0 again.
    lastSlot = slot < FIRST_LOOP_SLOT && slot <= lastSlot ? slot + FIRST_LOOP_SLOT : slot;
    const gas = setup.gases.push(mixAt(data, at + TANK_MIX_AT, LOOP_USAGES[lastSlot - FIRST_LOOP_SLOT])) - 1;
    const hasSize = volume <= LARGEST_TANK.volume && workPressure <= LARGEST_TANK.workPressure;
    const size: Tank = { sizeUnits: 'metric', volume: volume || undefined, workPressure: workPressure || undefined };
    if (!setup.tankOnChannel.has(channel)) setup.tankOnChannel.set(channel, setup.tanks.length);
    setup.tanks.push({ gas, ...(hasSize && size) });
  }
}

function decoSettings(data: Uint8Array, at: number): Pick<Setup, 'decoModel' | 'water'> {
  const { isSalt, isVpm, low, high } = readFields(DECO, data, at);
  return {
    decoModel: isVpm ? { type: 'vpm' } : { type: 'buhlmann', ...(high > 0 && { gradientFactors: { low, high } }) },
    water: isSalt ? { type: 'salt', density: 1028 } : { type: 'fresh', density: 1000 },
  };
}

/** Stored in pascals per millivolt. */
const sensorsAt = (data: Uint8Array, at: number): Sensor[] =>
  Array.from({ length: SENSOR_COUNT }, (_, sensor) => ({
    calibration: u16le(data, at + BODY_AT + 2 * sensor) / PASCALS_PER_BAR || undefined,
  }));

/** Reads the settings among the notes from `first` on. Of one that is noted twice, the later counts. */
export function readSetup(data: Uint8Array, first: number): Setup {
  const settings: number[] = [];
  for (let at = first; at + NOTE_SIZE <= data.length; at += NOTE_SIZE) {
    if (NOTE.kind(data, at) === KIND.setting) settings.push(at);
  }
  const about = (subject: number): number[] => settings.filter((at) => NOTE.subject(data, at) === subject);
  const [deco, calibration] = [lastOf(about(SETTING.deco)), lastOf(about(SETTING.calibration))];
  const version = lastOf(about(SETTING.version));
  const setup: Setup = {
    gases: [],
    tanks: [],
    sensors: calibration === undefined ? [] : sensorsAt(data, calibration),
    tankOnChannel: new Map(),
    firmware: version === undefined ? undefined : FIRMWARE_AT.map((at) => u8(data, version + at)).join('.'),
    ...(deco !== undefined && decoSettings(data, deco)),
  };
  addTanks(setup, data, about(SETTING.tank));
  for (const at of about(SETTING.diluents).flatMap((note) => DILUENTS_AT.map((offset) => note + offset))) {
    if (u8(data, at + 2) & 1) gasIndex(setup, data, at, 'diluent');
  }
  return setup;
}
