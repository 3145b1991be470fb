import type { TransportKind, UsbId } from '../streams/wire/link.js';
import type { Model } from '../driver/family.js';
import { models } from './lookup.js';

export interface Identity {
  /** The models that it may be. The device's own answer tells apart those of one family. */
  candidates: Model[];
  /** What it is, if it is a dive computer that is not supported. */
  unsupported?: string;
}

/** Dive computers whose names resemble those of supported ones, but whose protocols do not. */
const LOOKALIKES: [name: RegExp, product: string][] = [
  [/^S19 [0-9A-F]{4} LE$|^Suunto Ocean/i, 'Suunto Ocean'],
  [/^Perdix 3$/i, 'Shearwater Perdix 3'],
];

/** What a device is likely to be, by its USB id or else by its advertised name. */
export function identify({ kind, name = '', usbId }: { kind: TransportKind; name?: string; usbId?: UsbId }): Identity {
  const [, unsupported] = LOOKALIKES.find(([pattern]) => !usbId && pattern.test(name)) ?? [];
  if (unsupported) return { candidates: [], unsupported };
  const fits = (model: Model): boolean =>
    usbId
      ? model.usbId?.vendorId === usbId.vendorId && model.usbId.productId === usbId.productId
      : kind !== 'serial' && model.advertises?.test(name) === true;
  return { candidates: models.filter((model) => model.transports.includes(kind) && fits(model)) };
}
