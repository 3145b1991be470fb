export {
  type Deco,
  type DecoModel,
  type Dive,
  type DiveMode,
  type Gas,
  type Location,
  type Sample,
  type SampleEvent,
  type SampleEventType,
  type Sensor,
  type StartTime,
  type Tank,
  type Usage,
  type Water,
} from '../dives/dive.js';
export { addEvent, addPressure, addSensor, decoOf, Draft, gasOf, type DiveSummary } from '../dives/draft.js';
export { checkRecordSize, LIMITS } from '../dives/limits.js';
export { type DiveRecord, type RawDive } from '../dives/record.js';
export { clockSeconds, instant, offsetText, wallTime, type CalendarTime, type ClockTime } from '../dives/time.js';
export {
  BAR_PER_ATMOSPHERE,
  depthAt,
  fromFahrenheit,
  fromFeet,
  fromPsi,
  GRAVITY,
  LITRES_PER_CUBIC_FOOT,
  PASCALS_PER_BAR,
} from '../dives/units.js';
export { requireBetween } from './arguments.js';
export { deviceCall, type Call, type CallPlan, type DeviceCall } from './device-call.js';
export {
  checkedDump,
  DEFAULT_SERIAL,
  erasedMemory,
  ringStart,
  writeToRing,
  type EmulatorOptions,
} from './emulation.js';
export { defineFamily, type FamilyDefinition, type ModelRow } from './define-family.js';
export { type Backend, type Emulate, type Family, type Model, type Parser } from './family.js';
export { entryInHand, type Entry } from './entry.js';
export { type Job } from './job.js';
export { downloading } from './legacy.js';
export {
  newestFirst,
  oldestFirst,
  recordsOf,
  wholeIndex,
  type Listing,
  type NewestFirstOptions,
  type Passed,
  type Since,
  type Walk,
} from './listing.js';
export { answering } from '../streams/recovery/answering.js';
export { dumping, memoryAccess, memoryWriting } from './memory-access.js';
export { type OperationOptions } from './operate.js';
export { ByteQueue, type Incoming } from '../streams/bytes/byte-queue.js';
export {
  bigEndian,
  bytes,
  fromAscii,
  fromHex,
  hexNumber,
  isFilled,
  joinBytes,
  littleEndian,
  NO_BYTES,
  preview,
  sameBytes,
  slices,
  startsWith,
  toAscii,
  toHex,
  type BytesLike,
} from '../streams/bytes/bytes.js';
export {
  crc,
  crc16ccitt,
  crc32le,
  endsInChecksum,
  sum16le,
  sum8,
  verified,
  withChecksum,
  xor8,
  type Checksum,
} from '../streams/bytes/checksums.js';
export {
  bcd,
  bcd24be,
  bitsOf,
  converted,
  f32le,
  field,
  flag,
  fromBcd,
  hundredths,
  i16be,
  i16le,
  i32be,
  i32le,
  i8,
  leadingDigits,
  minutes,
  readFields,
  requireBytes,
  section,
  tenths,
  thousandths,
  toBcd,
  u16be,
  u16le,
  u24be,
  u24le,
  u32be,
  u32le,
  u8,
  type Field,
  type Reader,
  type Values,
} from '../streams/bytes/fields.js';
export { fromUtf8 } from '../streams/bytes/unicode.js';
export { decodeText } from '../streams/bytes/text.js';
export { DiveStreamError, formatError, hasCode, protocolError } from '../streams/errors.js';
export {
  type ClockPair,
  type DeviceEvent,
  type DeviceInfo,
  type VendorEvent,
  type WaitingEvent,
} from '../streams/events.js';
export {
  delimited,
  fixed,
  framer,
  lengthPrefixed,
  orUntilSilence,
  packets,
  startedBy,
  type Framer,
} from '../streams/framing/framers.js';
export { hexData, hexDigits, hexFrame, hexFrames, nextInside, type HexFraming } from '../streams/framing/hex-frames.js';
export { afterAck, afterEcho, endingWith, knownPart, sized, startingWith } from '../streams/framing/markers.js';
export { hdlc, hdlcFrame, slip, slipFrame } from '../streams/framing/stuffing.js';
export {
  memoryInHand,
  paged,
  readBack,
  readRange,
  type Memory,
  type MemoryBlock,
  type MemoryRange,
  type MemoryReader,
  type WritableMemory,
} from '../streams/memory/memory.js';
export {
  backwards,
  ringAddress,
  ringDistance,
  ringSize,
  type BackwardReader,
  type Ring,
} from '../streams/memory/ring.js';
export { confirmed, confirmedIf, type Doubts } from '../streams/recovery/confirmation.js';
export {
  alone,
  nothingFollows,
  confirmedAcrossPackets,
  doubting,
  exchangeInParts,
  repeatsAmong,
} from '../streams/recovery/doubled.js';
export { inOneRun, lockstep, type LockstepOptions } from '../streams/recovery/lockstep.js';
export {
  ifSupported,
  isRetryable,
  landmark,
  probe,
  resync,
  resyncAndRetry,
  untilQuiet,
  waitedOut,
} from '../streams/recovery/resync.js';
export { afterStale, discardUnread, labelled } from '../streams/recovery/stale.js';
export { Progress } from '../streams/scripts/progress.js';
export { step, steps, type Script } from '../streams/scripts/steps.js';
export {
  advertisedName,
  askPin,
  DUMMY_ACCESS_CODE,
  DUMMY_PIN,
  keepAccessCode,
  readCharacteristic,
  storedAccessCode,
  vendorRequest,
} from '../streams/wire/control.js';
export {
  NEXT_PACKET,
  nextByte,
  overPackets,
  plainPackets,
  scripted,
  type Answer,
  type Command,
  type Emulator,
  type PacketCodec,
} from '../streams/wire/emulator.js';
export { exchange, followUp, listen, request, send, thenSend } from '../streams/wire/exchange.js';
export { pause, prepareLine, purge } from '../streams/wire/line.js';
export { type Redactor, type Signal, type Transport, type TransportKind, type UsbId } from '../streams/wire/link.js';
export { silenceLimit } from '../streams/wire/silence.js';
export { untilStarted } from '../streams/wire/waiting.js';
export { type Wire } from '../streams/wire/wire.js';
