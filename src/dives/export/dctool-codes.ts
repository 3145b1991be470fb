import type { Deco, DiveMode, SampleEventType, VendorFormat } from '../dive.js';

// The names and numbers by which dctool's XML knows our values.

export const MODE_NAMES: Record<DiveMode, string> = {
  freedive: 'freedive',
  gauge: 'gauge',
  'open-circuit': 'oc',
  'closed-circuit': 'ccr',
  'semi-closed': 'scr',
};

export const DECO_NAMES: Record<Deco['type'], string> = {
  'no-stop': 'ndl',
  'safety-stop': 'safety',
  'deco-stop': 'deco',
  'deep-stop': 'deep',
};

export const PHASE_FLAGS = { begin: 1, end: 2 } as const;

export const EVENT_CODES: Record<SampleEventType, readonly [number: number, name: string]> = {
  unknown: [0, 'none'],
  'deco-stop': [1, 'deco'],
  'remaining-bottom-time': [2, 'rbt'],
  ascent: [3, 'ascent'],
  ceiling: [4, 'ceiling'],
  workload: [5, 'workload'],
  transmitter: [6, 'transmitter'],
  violation: [7, 'violation'],
  bookmark: [8, 'bookmark'],
  surface: [9, 'surface'],
  'safety-stop': [10, 'safety stop'],
  'voluntary-safety-stop': [12, 'safety stop (voluntary)'],
  'mandatory-safety-stop': [13, 'safety stop (mandatory)'],
  'deep-stop': [14, 'deepstop'],
  'safety-stop-ceiling': [15, 'ceiling (safety stop)'],
  floor: [16, 'floor'],
  'dive-time': [17, 'divetime'],
  'max-depth': [18, 'maxdepth'],
  'oxygen-limit': [19, 'OLF'],
  ppo2: [20, 'PO2'],
  'air-time': [21, 'airtime'],
  rgbm: [22, 'rgbm'],
  'tissue-level': [24, 'tissue level warning'],
};

export const VENDOR_CODES: Record<VendorFormat, number> = {
  'uwatec-aladin': 1,
  'uwatec-smart': 2,
  'oceanic-vtpro': 3,
  'oceanic-veo250': 4,
  'oceanic-atom2': 5,
};
