import { bytes, joinBytes, type BytesLike } from '../../../../src/streams/bytes/bytes.js';
import { depths, le16, le32, range } from '../../../support/building.js';
import type { Dice } from '../../../support/dice.js';

export const text = (value: string) => new TextEncoder().encode(`${value}\0`);
export const float = (value: number) => new Uint8Array(Float32Array.of(value).buffer);
export const enumOf = (names: string[]) => `enum:${names.map((name, code) => `${code}=${name}`).join()}`;

export type Field = [path: string, format: string];

/** Writes a file as the device does: each field is defined just before its first use. */
export class SbemWriter {
  readonly #parts: BytesLike[] = [text('SBEM'), [0, 0, 0]];
  readonly #ids = new Map<string, number>();
  #next = { sample: 1, header: 260 };

  entry(id: number, content: BytesLike) {
    const size = content.length < 0xff ? [content.length] : [0xff, ...le32(content.length)];
    this.#parts.push(id < 0xff ? [id] : [0xff, ...le16(id)], size, content);
    return this;
  }

  define(definition: string) {
    if (!this.#ids.has(definition)) {
      const id = /Header|Device\./.test(definition) ? this.#next.header++ : this.#next.sample++;
      this.#ids.set(definition, id);
      this.entry(0, bytes(le16(id), text(definition)));
    }
    return this.#ids.get(definition)!;
  }

  #idOf([path, format]: Field) {
    return this.define(`<PTH>sml.DeviceLog.${path}\n<FRM>${format}`);
  }

  put(field: Field, value: BytesLike) {
    return this.entry(this.#idOf(field), value);
  }

  group(...members: [Field, BytesLike][]) {
    const id = this.define(`<GRP>${members.map(([field]) => this.#idOf(field)).join()}`);
    return this.entry(id, joinBytes(members.map(([, value]) => value)));
  }

  record(start = 1_600_000_000) {
    return joinBytes([le32(start), ...this.#parts]);
  }
}

export const sample = (name: string, format = 'uint16,nillable=65535'): Field => [`Samples.Sample.${name}`, format];
export const diving = (name: string, format = 'uint32'): Field => [`Header.Diving.${name}`, format];
export const TIME: Field = ['Samples+Sample.Time', 'duint16,precision=3\n<MOD>0.001*x,x'];
export const DEPTH = sample('Depth');
export const DURATION: Field = ['Header.Duration', 'uint32'];
export const GAS_STATES = ['Off', 'Primary', 'None', 'Diluent', 'Oxygen'];
export const SETPOINT_TYPE = sample('Events.SetPoint.Type', enumOf(['Low', 'High', 'Custom']));

const CONDITIONS = {
  State:
    'Below Surface,Below Wet Activation Depth,Closed Circuit Mode,Dive Active,Surface Calculation,Tank pressure available,Wet Outside',
  Notify:
    'Air Time,Deco,Deco Window,Deep Stop,Deep Stop Ahead,Depth,Diluent Hypoxia,Dive Time,Gas Available,NoFly Time,Safety Stop,Safety Stop Ahead,Safety Stop Broken,SetPoint Switch,Surface Time,Tank Pressure,Tissue Level',
  Warning:
    'Air Time,CNS100%,CNS80%,Ceiling Broken,Deep Stop Broken,Deep Stop Penalty,ICD Penalty,Mandatory Safety Stop,Max.Depth,OTU250,OTU300,PO2 High,Safety Stop Broken,Tank Pressure',
  Alarm:
    'Ascent Speed,Ceiling Broken,Diluent Hyperoxia,Mandatory Safety Stop Broken,PO2 High,PO2 Low,Violated Deep Stop',
};

export const MODES = ['Air', 'Nitrox', 'CCR', 'CCR Trimix'];

export interface Plan {
  start: Date;
  samples: number;
  /** An index into `MODES`. */
  mode: number;
  /** With every channel and event, which takes about 4 kB of definitions. */
  isRich?: boolean;
}

export function putGas(file: SbemWriter, state: string, oxygen: number, helium = 0) {
  file.put(diving('Gases+Gas.State', enumOf(GAS_STATES)), [GAS_STATES.indexOf(state)]);
  file.put(diving('Gases.Gas.Oxygen', 'uint8'), [oxygen]);
  return file.put(diving('Gases.Gas.Helium', 'uint8'), [helium]);
}

function putMeasurements(file: SbemWriter, dice: Dice, depth: number, gasCount: number) {
  const orNone = (value: number, none = 0xffff) => le16(dice.chance(0.15) ? none : value);
  const hasCeiling = dice.chance(0.4);
  file.group(
    [TIME, le16(dice.int(9000, 11_000))],
    [DEPTH, orNone(Math.round(depth * 100))],
    [sample('Temperature', 'int16,precision=2,nillable=-3000'), orNone(dice.int(-15, 300) & 0xffff, 0x10000 - 3000)],
    [sample('DeviceInternalAbsPressure'), le16(dice.int(990, 1030))],
    [sample('TimeToSurface'), orNone(dice.int(0, 900))],
    [sample('NoDecTime', 'int16,nillable=-1'), le16(hasCeiling ? 0xffff : dice.int(0, 6000))],
    [sample('Ceiling'), orNone(hasCeiling ? dice.int(0, 900) : 0)],
    // Whole minutes, which are all that the reference gives.
    [sample('GasTime', 'int16,nillable=-1\n'), orNone(60 * dice.int(0, 99))],
    [sample('Ventilation'), orNone(dice.int(500, 2000))],
  );
  for (const gas of range(gasCount)) {
    file.group(
      [sample('Cylinders+Cylinder.GasNumber', 'uint8'), [gas + 1]],
      [sample('Cylinders.Cylinder.Pressure'), orNone(dice.int(3000, 23_000))],
    );
  }
}

/** Each dive numbers the names in its own way. */
function conditionWriters(file: SbemWriter, dice: Dice) {
  return Object.entries(CONDITIONS).flatMap(([kind, list]) => {
    const names = list.split(',');
    names.push(...names.splice(0, dice.int(0, names.length)));
    return names.map((_, code) => () => {
      file.put(sample(`Events+${kind}.Type`, enumOf(names)), [code]);
      file.put(sample(`Events.${kind}.Active`, 'bool'), [dice.int(0, 1)]);
    });
  });
}

function putActions(file: SbemWriter, dice: Dice, gasCount: number, hasLoop: boolean) {
  if (dice.chance(0.3)) file.put(sample('Heading'), le16(dice.chance(0.2) ? 0xffff : dice.int(0, 359)));
  if (dice.chance(0.2)) file.put(sample('Events.Bookmark.Name', 'uint16'), le16(dice.int(0, 9)));
  if (dice.chance(0.3)) file.put(sample('Events.GasSwitch.GasNumber', 'uint16'), le16(dice.int(1, gasCount)));
  if (dice.chance(0.1)) file.put(sample('Events.DiveTimer.Active', 'bool'), [1]);
  if (!hasLoop || dice.chance(0.5)) return;
  file.put(sample('Events.Events.SetPoint.PO2', 'uint32'), le32(1000 * dice.int(50, 150)));
  file.put(SETPOINT_TYPE, [dice.int(0, 2)]);
  file.put(sample('Events.SetPoint.Automatic', 'bool'), [dice.int(0, 1)]);
}

export function eonSteelDive(dice: Dice, { start, samples, mode, isRich }: Plan) {
  const file = new SbemWriter();
  const hasLoop = MODES[mode].startsWith('CCR');
  const states = !isRich ? ['Primary'] : hasLoop ? ['Diluent', 'Oxygen', 'Primary'] : ['Primary', 'Off', 'None'];
  const profile = depths(dice, samples);
  if (isRich) {
    file.put(['Device.Name', 'utf8'], text('EON Steel'));
    file.put(['Header.Activity', 'utf8'], text('A name past the size of a short entry. '.repeat(8)));
    file.put(diving('Algorithm', 'utf8'), text('Suunto Fused RGBM'));
    file.put(diving('Conservatism', 'int8'), [dice.int(-2, 2) & 0xff]);
    file.put(diving('Altitude', 'uint16'), le16(300));
  }
  file.put(diving('SurfacePressure'), le32(dice.int(90_000, 103_000)));

  const conditions = isRich ? conditionWriters(file, dice) : [];
  file.put(TIME, le16(0));
  for (const depth of profile) {
    if (isRich) putMeasurements(file, dice, depth, states.length);
    else file.group([TIME, le16(dice.reading(9000, 11_000))], [DEPTH, le16(Math.round(depth * 100))]);
    if (isRich) putActions(file, dice, states.length, hasLoop);
    for (const putCondition of conditions.splice(0, 5)) putCondition();
  }

  file.put(diving('DiveMode', 'utf8'), text(MODES[mode]));
  file.put(DURATION, le32(10 * samples));
  file.put(['Header.Depth.Max', 'float32,precision=2'], float(Math.max(...profile) + dice.int(1, 41) / 100));
  if (hasLoop) file.put(diving('LowSetPoint'), le32(70_000)).put(diving('HighSetPoint'), le32(130_000));
  for (const state of states) {
    putGas(file, state, state === 'Oxygen' ? 100 : dice.int(18, 50), state === 'Diluent' ? dice.int(0, 45) : 0);
    if (isRich) file.put(diving('Gases.Gas.TransmitterID', 'utf8'), text(String(dice.int(1e9, 2e9))));
    file.put(diving('Gases.Gas.TankSize', 'float32,precision=5'), float(dice.pick([12, 3, 11.1])));
    file.put(diving('Gases.Gas.TankFillPressure', 'float32,precision=0'), float(dice.pick([0, 200, 206.7])));
  }
  return file.record(start.getTime() / 1000);
}
