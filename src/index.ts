export type * from './dives/dive.js';
export { toCsv } from './dives/export/csv.js';
export type { ExportedDive, Exporter, ExportOptions } from './dives/export/document.js';
export { toJson } from './dives/export/json.js';
export { toSsrf } from './dives/export/ssrf.js';
export { toUddf } from './dives/export/uddf.js';
export { toXml } from './dives/export/xml.js';
export { LIMITS } from './dives/limits.js';
export { rawDiveFromJson, recordFromJson, recordToJson, type RecordJson } from './dives/record-json.js';
export type { DiveEvent, DiveRecord, ParseOptions, RawDive } from './dives/record.js';
export { shownIn } from './dives/time.js';
export { UNITS, type Units, type UnitSystem } from './dives/units.js';
export { download, type DownloadEvent, type DownloadOptions, type PerDevice } from './operations/download.js';
export { checkFirmware, updateFirmware } from './operations/firmware.js';
export { dump, readMemory, writeMemory, type WriteMemoryOptions } from './operations/memory.js';
export type { DeviceCall } from './protocols/device-call.js';
export { divesInDump, withDumpEvent, type DumpContext } from './testing/from-dump.js';
export { requireTransport, type OperationOptions } from './protocols/operate.js';
export { parseWith } from './operations/parse-with.js';
export { parse } from './operations/parse.js';
export { downloadDives, listDives, resultOf, type DownloadResult } from './operations/promises.js';
export { repeatLog, type RepeatOptions, type Repetition } from './operations/repeat.js';
export { timesync, type TimesyncOptions } from './operations/timesync.js';
export { viewState, type ViewPhase, type ViewState, type ViewStateOptions } from './operations/view-state.js';
export { requireSupport, supports, type Capability, type Family, type Model } from './protocols/family.js';
export { identify, type Identity } from './protocols/identify.js';
export type { ListedDive } from './protocols/download-request.js';
export { findFamily, findModel, models } from './protocols/lookup.js';
export { families } from './protocols/registry.js';
export { DiveStreamError, type ErrorCode } from './streams/errors.js';
export type {
  ClockEvent,
  ClockPair,
  DeviceEvent,
  DeviceInfo,
  DevinfoEvent,
  MemoryEvent,
  ProgressEvent,
  ResultEvent,
  VendorEvent,
  WaitingEvent,
  WarningCode,
  WarningEvent,
} from './streams/events.js';
export type { Eventually } from './streams/eventually.js';
export type { ByteLinkKind, Link, Operation, Transport, TransportKind, UsbId } from './streams/link.js';
export type { MemoryBlock, MemoryRange } from './streams/memory.js';
export { whenFree } from './streams/session.js';
export type { Pairing } from './transports/pairing.js';
export { LOG_LIMITS, type LogSource } from './transports/trace/lines.js';
export { record } from './transports/trace/record.js';
export { replay, type ReplayOptions } from './transports/trace/replay.js';
export { VERSION } from './version.js';
