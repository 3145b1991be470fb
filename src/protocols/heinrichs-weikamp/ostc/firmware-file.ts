import { erasedMemory, field, hexNumber, isFilled, sum8, u16be, type MemoryBlock } from '../../../driver/index.js';
import { badFirmware, hexLines } from '../common/hex-lines.js';

const BLOCK_SIZE = 64;

/** The addresses of the PIC18F4685. From `settings` on lie its fuses and EEPROM, which an update leaves alone. */
const CHIP = { bootLoader: 0x17f40, end: 0x18000, settings: 0x200000 };
const LAST_BLOCK = CHIP.bootLoader - BLOCK_SIZE;
/** The boot loader starts the firmware by running into a copy of its first bytes, just ahead of itself. */
const ENTRY_SIZE = 8;
const GOTO_BOOT_LOADER = [0xa0, 0xef, 0xbf, 0xf0];

const RECORD = { size: field(0), address: field(1, u16be), type: field(3), dataAt: 4, overhead: 5 };
const TYPE = { data: 0, end: 1, upperAddress: 4 };

export const sumsToZero = (data: Uint8Array): boolean => sum8.of(data)[0] === 0;

function* intelHex(file: Uint8Array): Generator<MemoryBlock> {
  let base = 0;
  for (const { line, data: record } of hexLines(file)) {
    if (record.length < RECORD.overhead || record.length !== RECORD.overhead + RECORD.size(record))
      throw badFirmware(`line ${line} is not an Intel HEX record of the length that it states`);
    if (!sumsToZero(record)) throw badFirmware(`the checksum of line ${line} is wrong`);
    const [type, data] = [RECORD.type(record), record.subarray(RECORD.dataAt, -1)];
    if (type === TYPE.end) return;
    if (type === TYPE.data) yield { address: base + RECORD.address(record), data };
    else if (type === TYPE.upperAddress && data.length === 2) base = u16be(data, 0) * 0x10000;
    else throw badFirmware(`line ${line} is a record of a kind that OSTC firmware does not have`);
  }
  throw badFirmware('it is cut off before its end record');
}

const hasGoto = (entry: Uint8Array): boolean =>
  [0, 2, 4].some((at) => entry[at + 1] === 0xef && entry[at + 3]! >= 0xf0);

/** The blocks to write, in order. The first leads to the boot loader, so a failed update can be repeated. */
export function blocksIn(file: Uint8Array): MemoryBlock[] {
  const flash = erasedMemory(CHIP.end);
  const used = new Set([LAST_BLOCK]);
  for (const { address, data } of intelHex(file)) {
    if (address >= CHIP.settings) continue;
    if (address + data.length > CHIP.end)
      throw badFirmware(`it reaches ${hexNumber(address)}, so it is for a larger processor`);
    flash.set(data, address);
    for (let at = address; at < Math.min(address + data.length, LAST_BLOCK); at++) used.add(at - (at % BLOCK_SIZE));
  }
  const entry = flash.slice(0, ENTRY_SIZE);
  if (!hasGoto(entry)) throw badFirmware('it does not begin with a jump, as OSTC firmware does');
  if (!isFilled(flash, 0xff, LAST_BLOCK, CHIP.bootLoader)) throw badFirmware("it has code in the boot loader's block");
  flash.set(entry, CHIP.bootLoader - ENTRY_SIZE);
  flash.set(GOTO_BOOT_LOADER);
  return [...used]
    .sort((a, b) => a - b)
    .map((address) => ({ address, data: flash.subarray(address, address + BLOCK_SIZE) }));
}
