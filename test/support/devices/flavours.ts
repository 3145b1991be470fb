// How the bindings of the two nobles differ on each system, as their sources have it.

export interface Flavour {
  package: 'abandonware' | 'stoprocent';
  system: 'linux' | 'darwin' | 'win32';
  /** What `cancelConnect` emits, if there is such a call. */
  cancels?: 'connect' | 'disconnect' | 'nothing';
  /** What it tells of the MTU: the whole packet, or what a packet holds. */
  tells?: 'mtu' | 'payload';
  /** How it reports a write or a subscription that the device refuses. */
  refusal: 'silence' | 'error' | 'success';
  /** How it reports that listing the services failed. */
  failedListing: 'silence' | 'error';
  /** BlueZ reports devices from earlier scans too, and calls one that has no name by its address. */
  isBluez?: boolean;
}

export const FLAVOURS = {
  'Linux, raw socket': {
    package: 'abandonware',
    system: 'linux',
    cancels: 'connect',
    tells: 'mtu',
    refusal: 'silence',
    failedListing: 'silence',
  },
  'Linux, BlueZ': {
    package: 'stoprocent',
    system: 'linux',
    cancels: 'connect',
    refusal: 'error',
    failedListing: 'silence',
    isBluez: true,
  },
  'macOS, abandonware': { package: 'abandonware', system: 'darwin', refusal: 'success', failedListing: 'silence' },
  'macOS, stoprocent': {
    package: 'stoprocent',
    system: 'darwin',
    cancels: 'disconnect',
    tells: 'payload',
    refusal: 'error',
    failedListing: 'error',
  },
  'Windows, abandonware': { package: 'abandonware', system: 'win32', refusal: 'success', failedListing: 'silence' },
  'Windows, stoprocent': {
    package: 'stoprocent',
    system: 'win32',
    cancels: 'nothing',
    tells: 'mtu',
    refusal: 'success',
    failedListing: 'error',
  },
} satisfies Record<string, Flavour>;

export type FlavourName = keyof typeof FLAVOURS;
export const FLAVOUR_NAMES = Object.keys(FLAVOURS) as FlavourName[];
