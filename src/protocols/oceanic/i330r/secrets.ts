import { DUMMY_ACCESS_CODE, DUMMY_PIN, isFilled, type Redactor } from '../../../driver/index.js';
import { COMMAND, decode, encode, FLAG, isLast } from './packet.js';

export const ACCESS_CODE_SIZE = 16;
export const PIN_SIZE = 6;

/** A PIN travels as the values of its digits. */
export const pinDigits = (pin: string): Uint8Array => Uint8Array.from(pin.padStart(PIN_SIZE, '0'), Number);

/** Hides what the host offers. A code of zeros stays, since it says that the host has none. */
export const hidingOffers: Redactor = (data, direction) => {
  const packet = direction === 'write' ? decode(data) : undefined;
  if (packet?.flag !== FLAG.data) return data;
  if (packet.command === COMMAND.offerPin) return encode(FLAG.data, packet.command, pinDigits(DUMMY_PIN));
  return isFilled(packet.payload, 0) ? data : encode(FLAG.data, packet.command, DUMMY_ACCESS_CODE);
};

/**
 * Also hides the code that the device hands out. A damaged packet could hold it anywhere, so all of that becomes zeros,
 * which a replay rejects too.
 */
export const hidingNewCode: Redactor = (data, direction) => {
  if (direction === 'write') return hidingOffers(data, direction);
  const packet = decode(data);
  if (!packet) return new Uint8Array(data.length);
  const { flag, command, payload } = packet;
  const isHarmless = command === COMMAND.wake || (isLast(packet) && payload.length <= 2);
  return encode(flag, command, isHarmless ? payload : payload.map((_, index) => DUMMY_ACCESS_CODE[index] ?? 0));
};
