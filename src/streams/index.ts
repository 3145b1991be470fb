export { ByteQueue, type Incoming } from './bytes/byte-queue.js';
export { bigEndian, bytes, fromHex, littleEndian, slices, toHex, type BytesLike } from './bytes/bytes.js';
export { crc, crc32le, sum16le, sum8, verified, withChecksum, xor8 } from './bytes/checksums.js';
export type { ByteOrder, Checksum, CrcParameters } from './bytes/checksums.js';
export { answering } from './recovery/answering.js';
export { confirmed, confirmedIf, type Doubts } from './recovery/confirmation.js';
export {
  advertisedName,
  askPin,
  keepAccessCode,
  readCharacteristic,
  storedAccessCode,
  vendorRequest,
} from './wire/control.js';
export { DiveStreamError, type ErrorCode } from './errors.js';
export type { DeviceEvent, ProgressEvent, SessionEvent, WarningEvent } from './events.js';
export { exchange, followUp, listen, request, send, thenSend, type Outgoing } from './wire/exchange.js';
export {
  field,
  flag,
  i16be,
  i16le,
  i32be,
  i32le,
  i8,
  u16be,
  u16le,
  u24be,
  u24le,
  u32be,
  u32le,
  u8,
} from './bytes/fields.js';
export type { Field, Reader } from './bytes/fields.js';
export { followedBy } from './scripts/followed-by.js';
export {
  delimited,
  fixed,
  framer,
  lengthPrefixed,
  packets,
  type Cutter,
  type Framer,
  type LengthPrefix,
} from './framing/framers.js';
export { pause, prepareLine, purge, type LineStep } from './wire/line.js';
export type {
  Control,
  Direction,
  LineSettings,
  Link,
  Note,
  Redactor,
  Signal,
  Transport,
  TransportKind,
} from './wire/link.js';
export { dispensable, ifSupported } from './recovery/refusals.js';
export { lockstep, type LockstepOptions } from './recovery/lockstep.js';
export {
  afterAck,
  afterEcho,
  endingWith,
  sized,
  startingWith,
  type AckOptions,
  type EchoOptions,
  type Gate,
} from './framing/markers.js';
export { paged, readBack, readRange, writeRange } from './memory/memory.js';
export type { Memory, MemoryBlock, MemoryRange, MemoryReader, WritableMemory } from './memory/memory.js';
export { Progress } from './scripts/progress.js';
export { landmark, resync, resyncAndRetry, untilQuiet, type Drain, type RetryOptions } from './recovery/resync.js';
export { backwards, ringAddress, ringDistance, type BackwardReader, type Ring } from './memory/ring.js';
export { session, type SessionPlan } from './wire/session.js';
export { silenceLimit } from './wire/silence.js';
export { step, steps, type Script } from './scripts/steps.js';
export { hdlc, hdlcFrame, slip, slipFrame } from './framing/stuffing.js';
export { Wire, type RetryPolicy } from './wire/wire.js';
