import { catchError, concat, EMPTY, repeat, take, tap, throwIfEmpty, type Observable } from 'rxjs';
import {
  afterAck, bigEndian, bytes, DiveStreamError, exchange, fixed, hexNumber, isRetryable, listen, prepareLine, Progress,
  resync, resyncAndRetry, send, startingWith, step, steps, sum8, type Backend, type DeviceEvent, type MemoryBlock,
  type Wire
} from '../../../driver/index.js';
import { leaving } from '../common/outcome.js';
import { BAUD_RATE } from '../common/prompt.js';
import { blocksIn } from './firmware-file.js';
import { openLine } from './protocol.js';

export const BOOT = { knock: 0xc1, processor: 0x57, ack: 0x4b, nak: 0x4e, baudRateAfterReset: 19_200 } as const;

/** In milliseconds. The boot loader listens only briefly, so the wait for an answer also paces the knocks. */
const TIMEOUT = { knock: 300, block: 1000 };
const BLOCK_RETRIES = 9;

/** Emits if the boot loader of the right processor answers. Silence is no fault, since it takes a while to start. */
const knock = (wire: Wire): Observable<unknown> =>
  concat(send(wire, [BOOT.knock]), listen(wire, TIMEOUT.knock)).pipe(
    fixed(2),
    startingWith(BOOT.processor, BOOT.ack),
    exchange(wire, 'Calling the boot loader'),
    catchError((error: unknown) => {
      if (!isRetryable(error)) throw error;
      wire.discardUnread();
      return EMPTY;
    }),
  );

const knockAt = (wire: Wire, baudRate: number, times: number): Observable<unknown> =>
  concat(prepareLine(wire, { baudRate }), knock(wire).pipe(repeat(times)));

/** The slow rate comes first: running firmware ignores a knock at the wrong rate, but a boot loader gives up at one. */
const enterBootLoader = (wire: Wire): Observable<unknown> =>
  concat(knockAt(wire, BOOT.baudRateAfterReset, 2), knockAt(wire, BAUD_RATE, 10)).pipe(
    take(1),
    throwIfEmpty(() => new DiveStreamError('timeout', "No OSTC's boot loader answered. Nothing was written")),
  );

function writeBlock(wire: Wire, { address, data }: MemoryBlock): Observable<never> {
  const body = bytes(bigEndian(address, 3), data.length, data);
  const packet = bytes(body, -sum8.of(body)[0]! & 0xff);
  let failures = 0;
  const writing = concat(send(wire, packet), listen(wire, TIMEOUT.block)).pipe(
    afterAck(BOOT.ack, { nak: BOOT.nak }),
    exchange(wire, `Writing the block at ${hexNumber(address)}`),
    tap({ error: () => failures++ }),
    resyncAndRetry(wire, { retries: BLOCK_RETRIES }),
  );
  return steps<never>(function* () {
    yield* step(writing);
    // A second acknowledgement must not pass for that of the next block.
    if (failures > 0 || wire.unread.length > 0) yield* step(resync(wire));
  });
}

export const fwupdate: NonNullable<Backend['fwupdate']> = (file) => {
  const blocks = blocksIn(file);
  return (wire) =>
    steps<DeviceEvent>(function* (emit) {
      const progress = Progress.bar(emit);
      progress.report(0, 1);
      yield* step(openLine(wire));
      yield* step(enterBootLoader(wire));
      for (const [done, block] of blocks.entries()) {
        const state = `${done} of ${blocks.length} blocks are written, so the firmware is incomplete`;
        const hint =
          'Do not dive with it. Start the update again just as you reset the device with its magnetic switch.';
        yield* step(writeBlock(wire, block).pipe(leaving(state, hint)));
        progress.report(done + 1, blocks.length);
      }
    });
};
