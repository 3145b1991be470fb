import {
  askPin, DiveStreamError, keepAccessCode, step, storedAccessCode, type Script, type Wire
} from '../../../driver/index.js';
import { offerCode, offerPin, wake } from './protocol.js';
import { ACCESS_CODE_SIZE, hidingNewCode, hidingOffers, PIN_SIZE, pinDigits } from './secrets.js';

const PIN_ROUNDS = 3;
const NO_CODE = new Uint8Array(ACCESS_CODE_SIZE);

// An error ends up in the trace, so none of these repeats what was given.

function* storedCode(wire: Wire): Script<Uint8Array | undefined> {
  const code = yield* step(storedAccessCode(wire));
  if (!code || code.length === ACCESS_CODE_SIZE) return code;
  throw new DiveStreamError('invalid-argument', `The access code has ${code.length} bytes, not ${ACCESS_CODE_SIZE}`, {
    hint: 'Give all that "onAccessCode" gave, or leave it out to pair again.',
  });
}

function* pinFromUser(wire: Wire): Script<Uint8Array> {
  const pin = yield* step(askPin(wire));
  if (pin === undefined) {
    throw new DiveStreamError('no-access', 'A PIN is needed to pair with the device, and none was given', {
      hint: 'Enter the digits on its screen when asked. In a program, give the transport a "pin" function or an earlier "accessCode".',
    });
  }
  if (/^\d+$/.test(pin) && pin.length <= PIN_SIZE) return pinDigits(pin);
  throw new DiveStreamError('invalid-argument', `The PIN must be digits only, and at most ${PIN_SIZE} of them`, {
    hint: 'Enter the digits that the device shows, with nothing between them.',
  });
}

/** The device takes a code of zeros too, but only as a request to show a PIN. */
function* isAdmitted(wire: Wire, code: Uint8Array | undefined): Script<boolean> {
  return (yield* step(offerCode(wire, code ?? NO_CODE))) && code !== undefined;
}

/** Gains access, pairing if need be, and wakes the device. Gives its id. */
export function* enter(wire: Wire): Script<Uint8Array> {
  wire.note({ type: 'secrets', redact: hidingOffers });
  let code = yield* storedCode(wire);
  for (let round = 1; !(yield* isAdmitted(wire, code)); round++) {
    if (round > PIN_ROUNDS) {
      throw new DiveStreamError('no-access', `The device refused the PIN ${PIN_ROUNDS} times`, {
        hint: 'Connect again, and enter the digits that it shows then: they can change with each try.',
      });
    }
    const digits = yield* pinFromUser(wire);
    wire.note({ type: 'secrets', redact: hidingNewCode });
    code = yield* step(offerPin(wire, digits));
    if (code) yield* step(keepAccessCode(wire, code));
  }
  const id = yield* step(wake(wire));
  // Answers keep their order, so no copy of the code can still be under way.
  wire.note({ type: 'secrets', redact: hidingOffers });
  return id;
}
