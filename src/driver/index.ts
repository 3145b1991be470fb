/**
 * All that a family of dive computers is written with, whether it is in this package or outside it.
 * This is a contract: what is exported here keeps working in every later release. docs/drivers.md is the tutorial.
 *
 * @module
 */

// A family, and how its devices list their dives
export { defineFamily, type FamilyDefinition, type ModelRow } from './define-family.js';
export { entryInHand, type Entry } from './entry.js';
export type { Backend, Emulate, Family, Model, Parser } from './family.js';
export type { Job } from './job.js';
export { newestFirst, oldestFirst, recordsOf, wholeIndex } from './listing.js';
export type { Listing, NewestFirstOptions, Passed, Since, Walk } from './listing.js';
export type { ClockPair, DeviceEvent, DeviceInfo, VendorEvent, WaitingEvent } from '../streams/events.js';
export { Progress } from '../streams/scripts/progress.js';
export { step, steps, type Script } from '../streams/scripts/steps.js';
export type { Redactor, Signal, Transport, TransportKind, UsbId } from '../streams/wire/link.js';

// Its other operations
export { requireBetween } from './arguments.js';
export { deviceCall, type Call, type CallPlan, type DeviceCall } from './device-call.js';
export { dumping, memoryAccess, memoryWriting } from './memory-access.js';
export type { OperationOptions } from './operate.js';

// Exchanges
export { advertisedName, askPin, keepAccessCode, storedAccessCode } from '../streams/wire/control.js';
export { readCharacteristic, vendorRequest } from '../streams/wire/control.js';
export { exchange, followUp, listen, request, send, thenSend } from '../streams/wire/exchange.js';
export { pause, prepareLine, purge } from '../streams/wire/line.js';
export { silenceLimit } from '../streams/wire/silence.js';
export { untilStarted } from '../streams/wire/waiting.js';
export type { Wire } from '../streams/wire/wire.js';

// Framing
export { ByteQueue, type Incoming } from '../streams/bytes/byte-queue.js';
export { crc, crc16ccitt, crc32le, sum16le, sum8, xor8 } from '../streams/bytes/checksums.js';
export { endsInChecksum, verified, withChecksum, type Checksum } from '../streams/bytes/checksums.js';
export { delimited, fixed, lengthPrefixed, orUntilSilence, packets, startedBy } from '../streams/framing/framers.js';
export { framer, type Framer } from '../streams/framing/framers.js';
export { hexData, hexDigits, hexFrame, hexFrames, nextInside, type HexFraming } from '../streams/framing/hex-frames.js';
export { afterAck, afterEcho, endingWith, knownPart, sized, startingWith } from '../streams/framing/markers.js';
export { hdlc, hdlcFrame, slip, slipFrame } from '../streams/framing/stuffing.js';

// Errors, doubt and recovery
export { DiveStreamError, formatError, hasCode, protocolError } from '../streams/errors.js';
export { answering } from '../streams/recovery/answering.js';
export { confirmed, type Doubts } from '../streams/recovery/confirmation.js';
export { inOneRun, lockstep, type LockstepOptions } from '../streams/recovery/lockstep.js';
export { dispensable, ifSupported, unlessRefusedTwice } from '../streams/recovery/refusals.js';
export { isRetryable, landmark, probe, resync, resyncAndRetry, untilQuiet } from '../streams/recovery/resync.js';

// Memory
export { memoryInHand, paged, readBack, readRange, remembering } from '../streams/memory/memory.js';
export type { Memory, MemoryBlock, MemoryRange, MemoryReader, WritableMemory } from '../streams/memory/memory.js';
export { backwards, ringAddress, ringDistance, ringSize } from '../streams/memory/ring.js';
export type { BackwardReader, Ring } from '../streams/memory/ring.js';

// Bytes and fields
export { bigEndian, bytes, joinBytes, littleEndian, NO_BYTES, slices, type BytesLike } from '../streams/bytes/bytes.js';
export { fromAscii, fromHex, hexNumber, preview, toAscii, toHex } from '../streams/bytes/bytes.js';
export { isFilled, sameBytes, startsWith } from '../streams/bytes/bytes.js';
export { bitsOf, field, flag, readFields, requireBytes, section } from '../streams/bytes/fields.js';
export { f32le, i16be, i16le, i32be, i32le, i8 } from '../streams/bytes/fields.js';
export { u16be, u16le, u24be, u24le, u32be, u32le, u8 } from '../streams/bytes/fields.js';
export { bcd, bcd24be, fromBcd, leadingDigits, toBcd } from '../streams/bytes/fields.js';
export { converted, hundredths, minutes, tenths, thousandths } from '../streams/bytes/fields.js';
export type { Field, Reader, Values } from '../streams/bytes/fields.js';
export { lastOf } from '../streams/bytes/last-of.js';
export { decodeText } from '../streams/bytes/text.js';
export { fromUtf8 } from '../streams/bytes/unicode.js';

// Dives
export type { Deco, DecoModel, Dive, DiveMode, Gas, Location, Sample, SampleEvent } from '../dives/dive.js';
export type { Battery, SampleEventType, Sensor, StartTime, Tank, TissueLoads, Usage, Water } from '../dives/dive.js';
export { addCell, addEvent, addPressure, addSensor } from '../dives/draft.js';
export { decoOf, Draft, gasOf, ifAny, type DiveSummary } from '../dives/draft.js';
export { checkRecordSize, LIMITS } from '../dives/limits.js';
export type { DiveRecord, RawDive } from '../dives/record.js';
export { clockSeconds, instant, offsetText, wallTime, type CalendarTime, type ClockTime } from '../dives/time.js';
export { depthAt, fromFahrenheit, fromFeet, fromPsi } from '../dives/units.js';
export { BAR_PER_ATMOSPHERE, GRAVITY, LITRES_PER_CUBIC_FOOT, PASCALS_PER_BAR } from '../dives/units.js';

// Emulators
export {
  checkedDump,
  DEFAULT_SERIAL,
  erasedMemory,
  ringStart,
  writeToRing,
  type EmulatorOptions,
} from './emulation.js';
export { DUMMY_ACCESS_CODE, DUMMY_PIN } from '../streams/wire/control.js';
export { NEXT_PACKET, nextByte, overPackets, plainPackets, scripted } from '../streams/wire/emulator.js';
export type { Answer, Command, Emulator, PacketCodec } from '../streams/wire/emulator.js';
