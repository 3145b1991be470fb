import {
  erasedMemory, fromAscii, joinBytes, nextByte, scripted, slices, u16be, u8, type Emulator, type Model
} from '../../../driver/index.js';
import { inBlocks, PAGES } from '../common/blocks.js';
import { ACK, NAK } from '../common/cable.js';
import { entriesOf, imageOf, pagesIn, versionOf, type OceanicOptions } from '../common/emulated-memory.js';
import { PAGE_SIZE } from '../common/memory-map.js';
import { matchVersion } from '../common/versions.js';
import { modelNumbered, MODELS, VT_PRO } from './models.js';
import { BAUD_RATE, COMMAND, END, HALF_PAGES, INDEX_PAGE, INDEX_RANGE_AT } from './protocol.js';

/** With the zero that ends each command. */
const ARGUMENT_SIZE: Record<number, number> = {
  [COMMAND.read]: 5,
  [COMMAND.index]: 3,
  [COMMAND.control]: 3,
  [COMMAND.version]: 3,
};

/** Entries are numbered in one byte. */
const INDEX_SIZE = 256;

export function emulateVtPro(model: Model, options: OceanicOptions = {}): Emulator {
  const row = modelNumbered(model.number)!;
  const version = row.version ? versionOf({ version: row.version }, options) : new Uint8Array(PAGE_SIZE);
  const { memory: layout, hasIndex } = row.version ? (matchVersion(MODELS, version).model ?? VT_PRO) : row;
  const halves = [...slices(version, HALF_PAGES.size)].map((half) => inBlocks(HALF_PAGES, half));
  const image = imageOf(model, layout, options);
  const index = entriesOf(layout, options).slice(0, INDEX_SIZE).reverse();
  if (hasIndex && !options.memory) image.set([0, Math.max(0, index.length - 1)], INDEX_PAGE + INDEX_RANGE_AT);

  const entriesFrom = (first: number, last: number): Uint8Array =>
    joinBytes(
      Array.from({ length: last - first + 1 }, (_, place) => index[first + place] ?? erasedMemory(layout.entrySize)),
    );

  return scripted(
    BAUD_RATE,
    (answer) =>
      function* () {
        const code = yield* nextByte();
        const argument = yield ARGUMENT_SIZE[code] ?? 1;
        const pages = code === COMMAND.read && pagesIn(image, u16be(argument, 0), u16be(argument, 2));
        if (pages) answer(ACK, inBlocks(PAGES, pages));
        else if (code === row.cable.code) answer(fromAscii(row.cable.greeting));
        else if (code === COMMAND.wake) answer(ACK, halves[0]!);
        else if (code === COMMAND.version && row.version) answer(ACK, halves[u8(argument, 1) === 0 ? 0 : 1]!, END);
        else if (code === COMMAND.calibrate) answer(ACK, 0, 0);
        else if (code === COMMAND.index && hasIndex)
          answer(ACK, inBlocks(HALF_PAGES, entriesFrom(u8(argument, 0), u8(argument, 1))));
        else if (code === COMMAND.control) answer(ACK, END);
        else answer(NAK);
      },
  );
}
