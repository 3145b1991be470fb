import { catchError, concat, concatMap, defer, EMPTY, ignoreElements, of, take, tap } from 'rxjs';
import { afterEcho, hasCode, listen, prepareLine, probe, request, resyncAndRetry } from '../../../driver/index.js';
import { SLOW_BAUD_RATE, type Kind } from '../common/d9/protocol.js';
import { FAST_BAUD_RATE, MODELS } from './models.js';

export const HINT =
  'The cable must sit firmly on clean contacts, and the display show that it is ready for a transfer.';

/** The cable echoes what it is sent, which tells when the line may be turned around. */
const echoedRequest: Kind['request'] = (wire, command) =>
  concat(
    prepareLine(wire, { clear: 'rts' }),
    defer(() => {
      const sent = command();
      return request(wire, sent).pipe(afterEcho(sent), take(1));
    }).pipe(
      // An echo shows that the port is the right one, so silence after it must not be taken for another protocol.
      tap(() => wire.recognised()),
      ignoreElements(),
    ),
    prepareLine(wire, { set: 'rts' }),
    listen(wire),
  );

/** Tries the two rates by turns, beginning with that of the model that was named. */
const atEitherRate: Kind['untilHeard'] = (wire, { baudRate }) => {
  const rates = [baudRate, baudRate === SLOW_BAUD_RATE ? FAST_BAUD_RATE : SLOW_BAUD_RATE];
  let tries = 0;
  return (ask) =>
    defer(() => concat(prepareLine(wire, { baudRate: rates[tries++ % rates.length]! }), ask)).pipe(
      // What came after a change of rate may be a late answer to the rate before.
      concatMap((version) => concat(tries > 1 ? probe(wire) : EMPTY, of(version))),
      resyncAndRetry(wire, { retries: wire.policy.retries + 1, regain: EMPTY }),
      catchError((error: unknown) => {
        if (!hasCode(error, 'timeout')) throw error;
        throw error.reworded(`${error.message}, at ${rates.join(' or ')} baud`, HINT);
      }),
    );
};

export const D9: Kind = { family: 'd9', designs: MODELS, request: echoedRequest, untilHeard: atEitherRate };
