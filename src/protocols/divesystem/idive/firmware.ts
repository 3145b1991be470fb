import {
  DiveStreamError, hasCode, isRetryable, pause, Progress, step, steps, type Backend, type DeviceEvent, type Script,
  type Wire
} from '../../../driver/index.js';
import { findBootloader, noVerdictFollows, sendFrame, startUpload, type Bootloader } from './bootloader.js';
import { framesIn } from './firmware-file.js';
import { generationOf } from './models.js';
import { enterBootloader, openLine } from './protocol.js';

const PAUSE = { restart: 2000, beforeFrames: 100 } as const;

const UNTOUCHED =
  'The firmware is untouched, but the device may be waiting in its bootloader. Check the model, and try again.';
const UNFINISHED =
  'Do not dive with the device until an update has succeeded. Keep it powered, check that the file is for this model, and update again.';

function* prepare(wire: Wire, code: number): Script<Bootloader> {
  try {
    yield* step(enterBootloader(wire, code));
  } catch (error) {
    // That is how a device behaves which a failed update has left in its bootloader.
    if (!isRetryable(error)) throw error;
    wire.warn('retry', `${error.message}; looking whether it runs already`);
  }
  yield* step(pause(wire, PAUSE.restart));
  return yield* step(findBootloader(wire));
}

function* upload(wire: Wire, bootloader: Bootloader, frames: readonly Uint8Array[], progress: Progress): Script {
  let accepted = 0;
  try {
    yield* step(startUpload(wire));
    yield* step(pause(wire, PAUSE.beforeFrames));
    for (const frame of frames) {
      yield* step(sendFrame(wire, bootloader, `Sending frame ${accepted + 1}`, frame));
      progress.report(++accepted, frames.length + 1);
    }
    yield* step(noVerdictFollows(wire));
  } catch (error) {
    if (!(error instanceof DiveStreamError)) throw error;
    throw error.reworded(
      `${error.message}. The device had accepted ${accepted} of ${frames.length} frames`,
      UNFINISHED,
    );
  }
}

export const fwupdate: NonNullable<Backend['fwupdate']> = (file, { number }) => {
  const frames = framesIn(file);
  return (wire) =>
    steps<DeviceEvent>(function* (emit) {
      const progress = Progress.bar(emit);
      progress.report(0, 1);
      yield* step(openLine(wire));
      let bootloader: Bootloader;
      try {
        bootloader = yield* prepare(wire, generationOf(number).commands.bootloader!);
      } catch (error) {
        if (!hasCode(error, 'timeout', 'protocol', 'unsupported', 'io')) throw error;
        throw error.reworded(`${error.message}. No firmware was sent`, UNTOUCHED);
      }
      yield* upload(wire, bootloader, frames, progress);
      progress.finish();
    });
};
