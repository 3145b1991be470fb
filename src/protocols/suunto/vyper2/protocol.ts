import { concat, defer, type Observable } from 'rxjs';
import { listen, pause, prepareLine, resyncAndRetry, send, type Wire } from '../../../driver/index.js';
import { SLOW_BAUD_RATE, type Kind } from '../common/d9/protocol.js';
import { MODELS } from './models.js';

const BEFORE_COMMAND = 600;
/** A start bit, eight data bits and a stop bit, in milliseconds. */
const BYTE_TIME = 10_000 / SLOW_BAUD_RATE;
/** Without it, far more commands go unanswered. */
const MARGIN = 2;

/** A write may return before its bytes have left, and there is no echo to tell, so the clock must. */
function sendWhole(wire: Wire, command: Uint8Array): Observable<never> {
  const goneBy = wire.scheduler.now() + Math.ceil(command.length * BYTE_TIME + MARGIN);
  return concat(
    send(wire, command),
    defer(() => pause(wire, Math.ceil(goneBy - wire.scheduler.now()))),
  );
}

const timedRequest: Kind['request'] = (wire, command) =>
  concat(
    prepareLine(wire, { pause: BEFORE_COMMAND }, { set: 'rts' }),
    defer(() => sendWhole(wire, command())),
    prepareLine(wire, { clear: 'rts' }),
    listen(wire),
  );

export const VYPER2: Kind = {
  family: 'vyper2',
  designs: MODELS,
  request: timedRequest,
  untilHeard: (wire) => resyncAndRetry(wire),
};
