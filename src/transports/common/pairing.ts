import { map, of, type Observable } from 'rxjs';
import { fromAscii, fromHex, NO_BYTES, toHex } from '../../streams/bytes/bytes.js';
import { DiveStreamError } from '../../streams/errors.js';
import { awaited, type Eventually } from '../../streams/scripts/eventually.js';
import type { Control } from '../../streams/wire/link.js';

/** For devices that pair by showing a PIN, and then hand out an access code. */
export interface Pairing {
  /** Asks the user for the PIN that the device shows. */
  pin?: () => Eventually<string | undefined>;
  /** What `onAccessCode` gave before, which saves asking for the PIN. */
  accessCode?: string;
  /** Is given the new access code, in hexadecimal. Keep it as you would a password. */
  onAccessCode?: (code: string) => void;
}

/** The error of `fromHex` would quote the code, and end up in a trace. */
function codeIn(text: string): Uint8Array {
  if (/^(?:[0-9a-f]{2})*$/i.test(text)) return fromHex(text);
  throw new DiveStreamError('invalid-argument', 'The access code is not an even number of hexadecimal digits');
}

/** Answers a link's requests about pairing, and leaves the others. */
export type PairingDesk = (request: Control) => Observable<Uint8Array> | undefined;

/** A new code also serves the transport's later links. */
export function pairingDesk({ pin, accessCode = '', onAccessCode }: Pairing): PairingDesk {
  let code = accessCode;
  return (request) => {
    if (request.type === 'pin') return awaited(() => pin?.()).pipe(map((text = '') => fromAscii(text.trim())));
    if (request.type === 'access-code') return of(codeIn(code));
    if (request.type !== 'keep-access-code') return undefined;
    code = toHex(request.data);
    onAccessCode?.(code);
    return of(NO_BYTES);
  };
}
