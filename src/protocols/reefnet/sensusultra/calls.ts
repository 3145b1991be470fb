import { map, type Observable } from 'rxjs';
import {
  deviceCall, DiveStreamError, joinBytes, littleEndian, Progress, protocolError, requireBetween, resyncAndRetry,
  sameBytes, slices, step, steps, u16le, withChecksum, type Call, type DeviceCall, type DeviceEvent, type Model,
  type OperationOptions, type Script, type Transport, type Wire
} from '../../../driver/index.js';
import { announce, CRC, requireSameDevice, type Handshake } from '../common/handshake.js';
import { Pages } from './pages.js';
import {
  begin, COMMAND, instruct, PARAMETERS, receiveMeasurement, sendPrompted, USER_SIZE, type Parameter
} from './protocol.js';

interface ReadBackOptions extends OperationOptions {
  /** Whether what was written is read again and compared. The default is true. */
  readBack?: boolean;
}

const family = 'sensusultra';
const AVERAGINGS = [1, 2, 4];
/** Writing can be cancelled, and shows progress, after so many bytes. */
const PIECE_SIZE = 128;

const invalid = (message: string): DiveStreamError => new DiveStreamError('invalid-argument', message);

const instructSame = (wire: Wire, first: Handshake, command?: number): Observable<Handshake> =>
  instruct(wire, command).pipe(map((handshake) => (requireSameDevice(first, handshake), handshake)));

/** Gives a command and does what must follow it. A failure repeats both. */
function* perform<T>(
  wire: Wire,
  emit: (event: DeviceEvent) => void,
  command: number,
  sequel: (handshake: Handshake) => Script<T>,
): Script<T> {
  const handshake = yield* begin(wire, command);
  announce(wire, handshake, emit);
  const regain = instructSame(wire, handshake, command);
  return yield* step(steps<T>(() => sequel(handshake)).pipe(resyncAndRetry(wire, { regain })));
}

/** Gives the 24 bytes of the handshake, without a download. */
export const readHandshake: Call<Uint8Array> = (model, transport, options = {}) =>
  deviceCall(model, transport, options, {
    family,
    *script(wire, emit) {
      const handshake = yield* begin(wire);
      announce(wire, handshake, emit);
      return handshake.data;
    },
  });

/** Gives the 6 bytes of a measurement that is made now. */
export const readSensors: Call<Uint8Array> = (model, transport, options = {}) =>
  deviceCall(model, transport, options, {
    family,
    script: (wire, emit) => perform(wire, emit, COMMAND.sense, () => step(receiveMeasurement(wire))),
  });

/** Gives the 16,384 bytes that the device keeps for its owner. */
export const readUserArea: Call<Uint8Array> = (model, transport, options = {}) =>
  deviceCall(model, transport, options, {
    family,
    *script(wire, emit) {
      const handshake = yield* begin(wire, COMMAND.readUser);
      announce(wire, handshake, emit);
      return joinBytes(yield* new Pages(wire, COMMAND.readUser, handshake).all(USER_SIZE, Progress.bar(emit)));
    },
  });

/** Replaces all 16,384 bytes of the owner's area. **This has not been tried on hardware.** */
export const writeUserArea = (
  model: Model,
  transport: Transport,
  data: Uint8Array,
  { readBack = true, ...options }: ReadBackOptions = {},
): DeviceCall<void> =>
  deviceCall(model, transport, options, {
    family,
    check() {
      if (data.length !== USER_SIZE) throw invalid(`The user area takes ${USER_SIZE} bytes, not ${data.length}`);
    },
    *script(wire, emit) {
      const progress = Progress.bar(emit);
      const writing = progress.part(0, readBack ? 0.9 : 1);
      const message = withChecksum(CRC, data);
      const first = yield* perform(wire, emit, COMMAND.writeUser, function* (handshake) {
        for (const piece of slices(message, PIECE_SIZE)) {
          yield* step(sendPrompted(wire, 'Writing the user area', piece));
          writing.report(piece.byteOffset + piece.length, message.length);
        }
        return handshake;
      });
      if (!readBack) return;
      yield* step(instructSame(wire, first, COMMAND.readUser).pipe(resyncAndRetry(wire)));
      const stored = yield* new Pages(wire, COMMAND.readUser, first).all(USER_SIZE, progress.rest());
      if (!sameBytes(joinBytes(stored), data)) throw protocolError('The user area does not hold what was written');
    },
  });

function requireSetting(parameter: Parameter, value: number): void {
  if (!Object.keys(PARAMETERS).includes(parameter)) {
    throw invalid(`"${parameter}" is not one of the parameters ${Object.keys(PARAMETERS).join(', ')}`);
  }
  if (parameter !== 'averaging') requireBetween(`"${parameter}"`, value, 1, 0xffff);
  else if (!AVERAGINGS.includes(value)) throw invalid(`"averaging" must be 1, 2 or 4, not ${value}`);
}

/** Changes how dives are recorded. **This has not been tried on hardware.** */
export const writeParameter = (
  model: Model,
  transport: Transport,
  parameter: Parameter,
  value: number,
  { readBack = true, ...options }: ReadBackOptions = {},
): DeviceCall<void> =>
  deviceCall(model, transport, options, {
    family,
    check: () => requireSetting(parameter, value),
    *script(wire, emit) {
      const { command, shownAt } = PARAMETERS[parameter];
      const first = yield* perform(wire, emit, command, function* (handshake) {
        yield* step(sendPrompted(wire, `Writing "${parameter}"`, littleEndian(value, 2)));
        return handshake;
      });
      if (!readBack) return;
      const { data } = yield* step(instructSame(wire, first).pipe(resyncAndRetry(wire)));
      const stored = u16le(data, shownAt);
      if (stored !== value) throw protocolError(`The device has ${stored} for "${parameter}", not ${value}`);
    },
  });
