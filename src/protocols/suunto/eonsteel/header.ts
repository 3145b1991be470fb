import {
  formatError, gasOf, lastOf, PASCALS_PER_BAR, u32le, type DecoModel, type DiveMode, type DiveSummary, type Draft,
  type Gas, type Tank, type TissueLoads, type Usage
} from '../../../driver/index.js';
import { ownBattery, transmitterBattery } from './batteries.js';
import { labelsOf, nilOf, NO_VALUE, printable, textIn, type Descriptor, type Handler } from './descriptors.js';

const NUMBER_FIELDS = {
  duration: 'Header.Duration',
  maxDepth: 'Header.Depth.Max',
  averageDepth: 'Header.Depth.Avg',
  centilitresAMinute: 'Header.Ventilation.Avg',
  surfaceInterval: 'Header.Diving.SurfaceTime',
  desaturationTime: 'Header.Diving.DesaturationTime',
  noFlyTime: 'Header.Diving.NoFlyTime',
  beginCns: 'Header.Diving.StartTissue.CNS',
  endCns: 'Header.Diving.EndTissue.CNS',
  otu: 'Header.Diving.EndTissue.OTU',
  surfacePascals: 'Header.Diving.SurfacePressure',
  conservatism: 'Header.Diving.Conservatism',
  lowPascals: 'Header.Diving.LowSetPoint',
  highPascals: 'Header.Diving.HighSetPoint',
};
const TEXT_FIELDS = {
  mode: 'Header.Diving.DiveMode',
  algorithm: 'Header.Diving.Algorithm',
  firmware: 'Device.Info.SW',
  beginBattery: 'Device.Info.BatteryAtStart',
  endBattery: 'Device.Info.BatteryAtEnd',
};
/** Each has an entry for every compartment, in pascals. */
const LOAD_FIELDS = {
  beginNitrogen: 'Header.Diving.StartTissue.Nitrogen.Pressure',
  beginHelium: 'Header.Diving.StartTissue.Helium.Pressure',
  endNitrogen: 'Header.Diving.EndTissue.Nitrogen.Pressure',
  endHelium: 'Header.Diving.EndTissue.Helium.Pressure',
};

const GAS = 'Header.Diving.Gases.Gas.';
/** The state opens a gas, and the other fields belong to the last one opened. */
const GAS_STATE = `${GAS}State`;
const GAS_NUMBER_FIELDS = {
  oxygen: `${GAS}Oxygen`,
  helium: `${GAS}Helium`,
  volume: `${GAS}TankSize`,
  workPressure: `${GAS}TankFillPressure`,
  beginPercent: `${GAS}TransmitterStartBatteryCharge`,
  endPercent: `${GAS}TransmitterEndBatteryCharge`,
};
const GAS_TEXT_FIELDS = { transmitter: `${GAS}TransmitterID` };

type Recorded<Numbers, Texts> = Partial<Record<keyof Numbers, number> & Record<keyof Texts, string>>;
type Cylinder = Recorded<typeof GAS_NUMBER_FIELDS, typeof GAS_TEXT_FIELDS> & { state: string };

/** Cylinders are named by a byte. */
const MOST_CYLINDERS = 255;
const GAS_STATES = ['off', 'none', 'primary', 'diluent', 'oxygen'];
const USAGES: Usage[] = ['diluent', 'oxygen'];

const MODES: [RegExp, DiveMode][] = [
  [/^(Air|Nitrox|Trimix|Mixed)/, 'open-circuit'],
  [/^CCR/, 'closed-circuit'],
  [/^Gauge/, 'gauge'],
  [/^Free/, 'freedive'],
];
const ALGORITHMS: [RegExp, DecoModel['type']][] = [
  [/RGBM/, 'rgbm'],
  [/B(ü|ue?)hlmann/, 'buhlmann'],
];

const nameOf = <Name extends string>(fields: Record<Name, string>, path: string): Name | undefined =>
  (Object.keys(fields) as Name[]).find((name) => fields[name] === path);

const inBar = (pascals: number | undefined): number | undefined => (pascals ? pascals / PASCALS_PER_BAR : undefined);
const usageOf = ({ state }: Cylinder): Usage | undefined => USAGES.find((usage) => usage === state);

const tissuesOf = (nitrogen?: number[], helium?: number[]): TissueLoads | undefined =>
  nitrogen && { nitrogen, ...(helium && { helium }) };

const gasIn = (cylinder: Cylinder): Gas => ({
  ...gasOf(cylinder.oxygen ?? 0, cylinder.helium),
  usage: usageOf(cylinder),
  enabled: GAS_STATES.includes(cylinder.state) ? !['off', 'none'].includes(cylinder.state) : undefined,
});

function tankOf(cylinder: Cylinder, gas: number): Tank {
  const { state, volume, workPressure, transmitter = '' } = cylinder;
  // The units are not recorded, but a size that was entered in litres is whole.
  const isImperial = volume && workPressure && Math.abs(volume - Math.round(volume)) > 0.001;
  return {
    gas,
    volume: volume || undefined,
    workPressure: workPressure || undefined,
    sizeUnits: state === 'none' || !volume ? undefined : isImperial ? 'imperial' : 'metric',
    usage: usageOf(cylinder),
    transmitter: (/^\d{1,15}$/.test(transmitter) && Number(transmitter)) || undefined,
    battery: transmitterBattery(cylinder.beginPercent, cylinder.endPercent),
  };
}

/** Gathers the fields about the dive as a whole. They lie both before and after the samples. */
export class Header {
  readonly #values: Recorded<typeof NUMBER_FIELDS, typeof TEXT_FIELDS> = {};
  readonly #loads: Partial<Record<keyof typeof LOAD_FIELDS, number[]>> = {};
  readonly #cylinders: Cylinder[] = [];
  readonly #draft: Draft;

  constructor(draft: Draft) {
    this.#draft = draft;
  }

  get setpoints(): Record<'low' | 'high', number | undefined> {
    return { low: inBar(this.#values.lowPascals), high: inBar(this.#values.highPascals) };
  }

  handlerFor(descriptor: Descriptor): Handler | undefined {
    if (descriptor.path === GAS_STATE) return this.#opensCylinder(labelsOf(descriptor));
    const load = nameOf(LOAD_FIELDS, descriptor.path);
    if (load && descriptor.format.startsWith('uint32')) {
      return (data, at) => (this.#loads[load] ??= []).push(u32le(data, at) / PASCALS_PER_BAR);
    }
    return descriptor.path.startsWith(GAS)
      ? this.#stores(descriptor, GAS_NUMBER_FIELDS, GAS_TEXT_FIELDS, () => lastOf(this.#cylinders) ?? {})
      : this.#stores(descriptor, NUMBER_FIELDS, TEXT_FIELDS, () => this.#values);
  }

  summary(): DiveSummary & { gases: Gas[] } {
    const [values, loads] = [this.#values, this.#loads];
    const { conservatism, mode, algorithm, centilitresAMinute, firmware } = values;
    const battery = ownBattery(values.beginBattery, values.endBattery);
    const type = this.#match('algorithm', ALGORITHMS, algorithm);
    return {
      surfaceInterval: values.surfaceInterval || undefined,
      duration: values.duration,
      maxDepth: values.maxDepth,
      averageDepth: values.averageDepth || undefined,
      mode: this.#match('dive mode', MODES, mode),
      decoModel: type && { type, ...(type === 'rgbm' && conservatism !== undefined && { conservatism }) },
      surfacePressure: inBar(values.surfacePascals),
      beginCns: values.beginCns,
      endCns: values.endCns,
      otu: values.otu,
      desaturationTime: values.desaturationTime,
      noFlyTime: values.noFlyTime,
      beginTissues: tissuesOf(loads.beginNitrogen, loads.beginHelium),
      endTissues: tissuesOf(loads.endNitrogen, loads.endHelium),
      gasConsumption: centilitresAMinute && centilitresAMinute !== NO_VALUE ? centilitresAMinute / 100 : undefined,
      batteries: battery && [battery],
      firmware: firmware ? printable(firmware) : undefined,
      gases: this.#cylinders.map(gasIn),
      tanks: this.#cylinders.map(tankOf),
    };
  }

  #opensCylinder(labels: Map<number, string>): Handler {
    return (data, at) => {
      const label = labels.get(data[at]!) ?? String(data[at]);
      const state = label.toLowerCase();
      if (!GAS_STATES.includes(state)) this.#draft.warn(`The gas state "${printable(label)}" is not known`);
      if (this.#cylinders.push({ state }) > MOST_CYLINDERS) {
        throw formatError(`It lists more than ${MOST_CYLINDERS} gases`);
      }
    };
  }

  #stores<Numeric extends string, Textual extends string>(
    descriptor: Descriptor,
    numbers: Record<Numeric, string>,
    texts: Record<Textual, string>,
    target: () => Partial<Record<NoInfer<Numeric | Textual>, number | string>>,
  ): Handler | undefined {
    const { path, read } = descriptor;
    const [number, text] = [nameOf(numbers, path), nameOf(texts, path)];
    if (text) return (data, at, size) => (target()[text] = textIn(data, at, size));
    if (!number) return undefined;
    const nil = nilOf(descriptor);
    return (data, at) => {
      const value = read?.(data, at);
      if (value === nil) return;
      // JSON has no negative zero.
      if (Number.isFinite(value)) target()[number] = value || 0;
      else this.#draft.warn(`${path} is not a number`);
    };
  }

  #match<T>(what: string, table: [RegExp, T][], text: string | undefined): T | undefined {
    if (!text) return undefined;
    const found = table.find(([pattern]) => pattern.test(text));
    if (!found) this.#draft.warn(`The ${what} "${printable(text)}" is not known`);
    return found?.[1];
  }
}
