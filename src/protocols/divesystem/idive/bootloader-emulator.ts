import { fromAscii, nextByte, u16be, type Answer, type Command } from '../../../driver/index.js';
import { PROBE, START_UPLOAD, UPLOAD_STARTED, WAIT } from './bootloader.js';
import { LENGTH_SIZE } from './firmware-file.js';
import { ACK } from './protocol.js';

/** Serves one command of the bootloader. An upload goes on until the host falls silent. */
export function* serveBootloader(answer: Answer, name: string): Command {
  const code = yield* nextByte();
  if (code === PROBE) return answer(fromAscii(name));
  if (code !== START_UPLOAD[0] || (yield* nextByte()) !== START_UPLOAD[1]) return;
  answer(UPLOAD_STARTED);
  for (;;) {
    yield u16be(yield LENGTH_SIZE, 0);
    answer(fromAscii('A'), WAIT);
    answer(ACK);
  }
}
