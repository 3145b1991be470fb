/**
 * A dive as plain data, in metres, seconds, bar, °C, litres and fractions of 1.
 * What the device did not record is absent.
 */
export interface Dive {
  start?: StartTime;
  duration?: number;
  maxDepth?: number;
  averageDepth?: number;
  surfaceTemperature?: number;
  minTemperature?: number;
  maxTemperature?: number;
  mode?: DiveMode;
  decoModel?: DecoModel;
  water?: Water;
  surfacePressure?: number;
  location?: Location;
  gases: Gas[];
  tanks: Tank[];
  /** The oxygen sensors of a rebreather. */
  sensors: Sensor[];
  samples: Sample[];
  /** What could not be read, and values that no real dive has. */
  warnings?: string[];
}

export type StartTime =
  /** What the diver's clock showed, as `2024-05-01T09:30:00`, with its offset from UTC in seconds if that is known. */
  | { wallTime: string; utcOffset?: number }
  /** A moment, as `2024-05-01T07:30:00Z`, in a time zone that is not known. */
  | { instant: string };

export type DiveMode = 'freedive' | 'gauge' | 'open-circuit' | 'closed-circuit' | 'semi-closed';

export interface DecoModel {
  type: 'none' | 'buhlmann' | 'vpm' | 'rgbm' | 'dciem';
  /** In percent, as divers quote them. Plain Bühlmann is 100/100. */
  gradientFactors?: { low: number; high: number };
  /** The device's own steps: 0 is neutral, and more is more careful. */
  conservatism?: number;
}

export interface Water {
  type: 'fresh' | 'salt';
  /** In kg/m³. */
  density?: number;
}

export interface Location {
  /** In degrees. */
  latitude: number;
  longitude: number;
  altitude?: number;
}

export type Usage = 'oxygen' | 'diluent' | 'sidemount';

interface Equipment {
  /** Whether it was switched on in the device's settings. */
  enabled?: boolean;
  /** Whether a sample refers to it. Absent if the samples refer to none of its kind. */
  used?: boolean;
}

/** The rest of a gas is nitrogen. */
export interface Gas extends Equipment {
  oxygen: number;
  helium: number;
  usage?: Usage;
}

export interface Tank extends Equipment {
  /** An index into `gases`. */
  gas?: number;
  /** The water capacity. */
  volume?: number;
  workPressure?: number;
  /** How the diver entered the size: as water capacity, or as cubic feet of gas at the working pressure. */
  sizeUnits?: 'metric' | 'imperial';
  beginPressure?: number;
  endPressure?: number;
  usage?: Usage;
  name?: string;
  /** The serial number of its pressure transmitter. */
  transmitter?: number;
}

export interface Sensor extends Equipment {
  /** In bar per millivolt. */
  calibration?: number;
}

export interface Sample {
  /** Since the start of the dive. */
  time: number;
  depth?: number;
  temperature?: number;
  /** The index of the gas that is breathed from here on. */
  gas?: number;
  pressures?: { tank: number; pressure: number }[];
  setpoint?: number;
  /** The oxygen pressure that the device goes by. */
  ppo2?: number;
  sensors?: { sensor: number; ppo2: number }[];
  /** The share of the oxygen limit that is used up. */
  cns?: number;
  /** The supersaturation of the leading tissue (GF99), in percent. */
  gradientFactor?: number;
  deco?: Deco;
  timeToSurface?: number;
  /** How long the gas allows the diver to stay. */
  remainingBottomTime?: number;
  /** In beats a minute. */
  heartRate?: number;
  /** In degrees. */
  bearing?: number;
  events?: SampleEvent[];
  /** The device's own bytes for this sample, in hexadecimal. */
  vendor?: { format: VendorFormat; data: string }[];
}

/** Some devices log only whether there is a stop. */
export type Deco =
  | { type: 'no-stop'; time?: number }
  | { type: 'safety-stop' | 'deco-stop' | 'deep-stop'; time?: number; depth?: number };

export interface SampleEvent {
  type: SampleEventType;
  /** For a state that lasts. */
  phase?: 'begin' | 'end';
  /** Seconds after the sample's time. */
  delay?: number;
  /** For a bookmark, the number of the mark or tag. For an unknown event, the device's own number. */
  value?: number;
  /** For an unknown event, what the device calls it. */
  name?: string;
}

export type SampleEventType =
  | 'unknown'
  | 'deco-stop'
  | 'remaining-bottom-time'
  | 'ascent'
  | 'ceiling'
  | 'workload'
  | 'transmitter'
  | 'violation'
  | 'bookmark'
  | 'surface'
  | 'safety-stop'
  | 'voluntary-safety-stop'
  | 'mandatory-safety-stop'
  | 'deep-stop'
  | 'safety-stop-ceiling'
  | 'floor'
  | 'dive-time'
  | 'max-depth'
  | 'oxygen-limit'
  | 'ppo2'
  | 'air-time'
  | 'rgbm'
  | 'tissue-level';

export type VendorFormat = 'uwatec-aladin' | 'uwatec-smart' | 'oceanic-vtpro' | 'oceanic-veo250' | 'oceanic-atom2';
