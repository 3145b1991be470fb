import { catchError, concat, ignoreElements, onErrorResumeNext, throwError, type Observable } from 'rxjs';
import {
  DiveStreamError, ifSupported, isFilled, Progress, readBack, sameBytes, slices, step, steps, type Backend,
  type DeviceEvent, type MemoryBlock, type Script
} from '../../../driver/index.js';
import { paddedText } from '../common/arguments.js';
import { leaving } from '../common/outcome.js';
import { display } from '../common/prompt.js';
import { connect, type Device } from './device.js';
import { imageIn, partsIn, type Image, type Part } from './firmware-file.js';
import { flashOf, program } from './flash.js';
import { isFourthGeneration } from './models.js';
import { enterServiceMode, erase, FLASH, install, readPartVersion, TEXT_SIZE, uploadPart } from './protocol.js';

/** The milliseconds that the device takes to store a byte: of the main firmware, of the second processor's, of fonts. */
const STORE_TIME: Record<number, number> = { 0xff: 0.05, 0xfe: 0.5 };
const FONT_STORE_TIME = 0.025;

const show = ({ prompt }: Device, text: string): Observable<never> =>
  display(prompt, paddedText(` ${text}`, TEXT_SIZE.display)).pipe(ifSupported(), ignoreElements());

/** One pass over the image, which the device's display follows. */
function* pass(
  device: Device,
  doing: string,
  image: Uint8Array,
  progress: Progress,
  work: (block: MemoryBlock) => Observable<never>,
): Script {
  yield* step(show(device, `${doing}...`));
  let done = 0;
  for (const data of slices(image, FLASH.blockSize)) {
    const percent = String(Math.floor((100 * done) / image.length)).padStart(2);
    const working = concat(show(device, `${doing} ${percent}%`), work({ address: FLASH.firmwareAt + done, data }));
    yield* step(working.pipe(leaving(`${doing} stopped after ${done} of ${image.length} bytes`)));
    progress.report((done += data.length), image.length);
  }
}

/** Puts the image in the spare flash, from where the boot loader takes it only when told to. */
const stage = (device: Device, image: Uint8Array, progress: Progress): Observable<never> =>
  steps<never>(function* () {
    yield* step(show(device, 'Erasing FW...'));
    yield* step(erase(device.prompt, FLASH.firmwareAt, image.length));
    yield* pass(device, 'Uploading', image, progress.part(0, 0.5), ({ address, data }) =>
      program(device, address, data),
    );
    yield* pass(device, 'Verifying', image, progress.rest(), (block) =>
      readBack(flashOf(device), block).pipe(
        catchError((error: unknown) =>
          concat(
            onErrorResumeNext(show(device, 'Verify FAILED')),
            throwError(() => error),
          ),
        ),
      ),
    );
    yield* step(show(device, 'Programming...'));
  });

function* installImage(device: Device, { data, checksum }: Image, progress: Progress): Script {
  yield* step(
    stage(device, data, progress.part(0, 0.99)).pipe(
      leaving('The old firmware is still installed', 'Start the update again.'),
    ),
  );
  yield* step(
    install(device.prompt, checksum).pipe(
      leaving(
        'The new firmware is on the device and verified, and may be being installed',
        'Leave the device on until it has restarted. If it then shows the old version, update again.',
      ),
    ),
  );
}

const installPart = ({ prompt }: Device, { type, version, data }: Part, progress: Progress): Observable<never> =>
  steps<never>(function* () {
    const installed = yield* step(readPartVersion(prompt, type));
    const hasNoSuchPart = isFilled(installed, 0xff);
    if (!hasNoSuchPart && !sameBytes(installed, version))
      yield* step(uploadPart(prompt, data, Math.ceil(data.length * (STORE_TIME[type] ?? FONT_STORE_TIME)), progress));
    progress.finish();
  });

function* installParts(device: Device, parts: Part[], progress: Progress): Script {
  const total = parts.reduce((size, { data }) => size + data.length, 0);
  let done = 0;
  for (const [index, part] of parts.entries()) {
    yield* step(
      installPart(device, part, progress.part(0, 0.99).part(done, (done += part.data.length), total)).pipe(
        leaving(
          `The update stopped at part ${index + 1} of ${parts.length}`,
          'Leave the device on while it is busy, then update again. Do not dive with it until an update has succeeded.',
        ),
      ),
    );
  }
}

export const fwupdate: NonNullable<Backend['fwupdate']> = (file, model) => {
  const isFourth = isFourthGeneration(model.number);
  const firmware = isFourth ? partsIn(file) : imageIn(file);
  return (wire) =>
    steps<DeviceEvent>(function* (emit) {
      const progress = Progress.bar(emit);
      progress.report(0, 1);
      const device = yield* connect(wire, enterServiceMode);
      if (device.isFourthGeneration !== isFourth) {
        throw new DiveStreamError(
          'invalid-argument',
          `The device is no ${model.product}, and cannot run this firmware. It is unchanged`,
          {
            hint: 'The OSTC 4 and 5 have firmware of their own.',
          },
        );
      }
      yield* Array.isArray(firmware)
        ? installParts(device, firmware, progress)
        : installImage(device, firmware, progress);
      progress.finish();
    });
};
