export { ByteQueue, type Incoming } from './byte-queue.js';
export { bigEndian, bytes, fromHex, littleEndian, slices, toHex, type BytesLike } from './bytes.js';
export { crc, crc32le, sum16le, sum8, verified, withChecksum, xor8 } from './checksums.js';
export type { ByteOrder, Checksum, CrcParameters } from './checksums.js';
export { confirmed, confirmedIf } from './confirmation.js';
export {
  advertisedName,
  askPin,
  keepAccessCode,
  readCharacteristic,
  storedAccessCode,
  vendorRequest,
} from './control.js';
export { DiveStreamError, type ErrorCode } from './errors.js';
export type { DeviceEvent, ProgressEvent, SessionEvent, WarningEvent } from './events.js';
export { exchange, followUp, listen, request, send, thenSend, type Outgoing } from './exchange.js';
export { field, flag, i16be, i16le, i32be, i32le, i8, u16be, u16le, u24be, u24le, u32be, u32le, u8 } from './fields.js';
export type { Field, Reader } from './fields.js';
export { followedBy } from './followed-by.js';
export {
  delimited,
  fixed,
  framer,
  lengthPrefixed,
  packets,
  type Cutter,
  type Framer,
  type LengthPrefix,
} from './framers.js';
export { pause, prepareLine, purge, type LineStep } from './line.js';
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
} from './link.js';
export { lockstep } from './lockstep.js';
export {
  afterAck,
  afterEcho,
  endingWith,
  sized,
  startingWith,
  type AckOptions,
  type EchoOptions,
  type Gate,
} from './markers.js';
export { paged, readBack, readRange, writeRange } from './memory.js';
export type { Memory, MemoryBlock, MemoryRange, MemoryReader, WritableMemory } from './memory.js';
export { Progress } from './progress.js';
export { ifSupported, landmark, resync, resyncAndRetry, untilQuiet, type RetryOptions } from './recovery.js';
export { backwards, ringAddress, ringDistance, type BackwardReader, type Ring } from './ring.js';
export { session, type SessionPlan } from './session.js';
export { silenceLimit } from './silence.js';
export { step, steps, type Script } from './steps.js';
export { hdlc, hdlcFrame, slip, slipFrame } from './stuffing.js';
export { Wire, type RetryPolicy } from './wire.js';
