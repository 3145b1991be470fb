import { map, type Observable } from 'rxjs';
import {
  afterAck, exchange, fixed, fromAscii, prepareLine, preview, protocolError, request, toAscii, type Wire
} from '../../../driver/index.js';

export const ACK = 0x5a;
export const NAK = 0xa5;

/** Bytes behind an answer whose sum is right are padding, unless they could open another answer. */
export const isSpare = (surplus: Uint8Array): boolean => !surplus.includes(ACK) && !surplus.includes(NAK);

/** The padding of one answer may arrive ahead of the next. */
export const accepted = (wire: Wire, ack = ACK): ReturnType<typeof afterAck> =>
  afterAck(ack, { nak: ack ^ 0xff, onNoise: wire.discarded });

/** RTS resets the chip in the cable, which then needs `powerUp` milliseconds to draw its power from the lines. */
export const openLine = (wire: Wire, baudRate: number, powerUp = 100): Observable<never> =>
  prepareLine(
    wire,
    { baudRate },
    { set: 'dtr' },
    { clear: 'rts' },
    { pause: 100 },
    { set: 'rts' },
    { pause: powerUp },
    { purge: 'both' },
  );

/** The older cables speak several protocols. One is chosen with `code`, and the chip confirms it with its version. */
export interface CableMode {
  code: number;
  greeting: `${string}_V${string}`;
}

/** The chip answers only once after a reset, so a retry must open the line again. */
export const chooseMode = (wire: Wire, { code, greeting }: CableMode): Observable<void> =>
  request(wire, [code, 0]).pipe(
    fixed(greeting.length),
    map((answer) => {
      const text = toAscii(answer);
      if (text.split('_')[0] !== greeting.split('_')[0])
        throw protocolError(`expected ${preview(fromAscii(greeting))} but got ${preview(answer)}`);
      if (text !== greeting) wire.warn('unknown-device', `The cable "${text}" is not known; going on as usual`);
    }),
    exchange(wire, 'Greeting the cable'),
  );
