/**
 * A dive as plain data, in metres, seconds, bar, °C, litres and fractions of 1.
 * What the device did not record is absent.
 */
export interface Dive {
  /** The device's own count of its dives. */
  number?: number;
  start?: StartTime;
  /** The time since the dive before it. */
  surfaceInterval?: number;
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
  /** The first position that the device fixed, usually that of the entry. */
  location?: Location;
  exitLocation?: Location;
  /** The share of the oxygen limit (CNS) that was used up before the dive, and after it. */
  beginCns?: number;
  endCns?: number;
  /** The oxygen tolerance units that the device showed after the dive. */
  otu?: number;
  /** From the end of the dive. */
  desaturationTime?: number;
  noFlyTime?: number;
  /** The loads of the device's own model before the dive, and after it. */
  beginTissues?: TissueLoads;
  endTissues?: TissueLoads;
  /** The mean of the gas breathed, in litres a minute at the surface. */
  gasConsumption?: number;
  /** How long a rebreather's scrubber was set to last, and what was left of that after the dive. */
  scrubber?: { lifetime?: number; timeLeft?: number };
  /** The computer's own, with the main one first. */
  batteries?: Battery[];
  /** The version that the device ran during the dive, as its maker writes it. */
  firmware?: string;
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

/** At the beginning and at the end of a dive. A voltage is in volts, and a charge is a share of a full battery. */
export interface Battery {
  beginVoltage?: number;
  endVoltage?: number;
  beginCharge?: number;
  endCharge?: number;
  /** The worst that it reported during the dive. */
  state?: 'normal' | 'low' | 'critical';
}

/** The pressure of each inert gas in each compartment, from the fastest on. */
export interface TissueLoads {
  nitrogen: number[];
  helium?: number[];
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
  /** That of its transmitter. */
  battery?: Battery;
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
  /** The mode from here on, where it changes: `open-circuit` in a rebreather dive is a bailout. */
  mode?: DiveMode;
  pressures?: { tank: number; pressure: number }[];
  setpoint?: number;
  /** The oxygen pressure that the device goes by. */
  ppo2?: number;
  sensors?: { sensor: number; ppo2: number }[];
  /** What the oxygen sensors put out, whether or not their calibration is known. */
  cells?: { sensor: number; millivolts: number }[];
  /** The share of the oxygen limit that is used up. */
  cns?: number;
  /** The supersaturation of the leading tissue (GF99), in percent. */
  gradientFactor?: number;
  /** What that would be at the surface, in percent. */
  surfaceGradientFactor?: number;
  deco?: Deco;
  timeToSurface?: number;
  /** How long the gas allows the diver to stay. */
  remainingBottomTime?: number;
  /** In litres a minute at the surface. */
  gasConsumption?: number;
  /** The same as a fall of the tank's pressure, in bar a minute at the surface. */
  pressureConsumption?: number;
  /** What is left of the scrubber's time. It is negative once that is overrun. */
  scrubberTime?: number;
  /** Those of the computer's main battery. */
  batteryVoltage?: number;
  batteryCharge?: number;
  /** A position that was fixed at this moment. Together they are the dive's track. */
  location?: Location;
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
