export type * from './dives/dive.js';
export { toCsv } from './dives/export/csv.js';
export type { ExportedDive, Exporter, ExportOptions } from './dives/export/document.js';
export { toJson } from './dives/export/json.js';
export { toSsrf } from './dives/export/ssrf.js';
export { toUddf } from './dives/export/uddf.js';
export { toXml } from './dives/export/xml.js';
export { LIMITS } from './dives/limits.js';
export type { DeviceId, LogbookEntry } from './dives/logbook/record-file.js';
export { addRecord, entriesIn, isUpToDate } from './dives/logbook/shelf.js';
export type { LogbookStorage } from './dives/logbook/storage.js';
export { rawDiveFromJson, recordFromJson, recordToJson, type RecordJson } from './dives/record-json.js';
export type { DiveEvent, DiveRecord, ParseOptions, RawDive } from './dives/record.js';
export { shownIn } from './dives/time.js';
export { UNITS, type Units, type UnitSystem } from './dives/units.js';
export { download, type DownloadEvent, type DownloadOptions, type PerDevice } from './operations/download.js';
export { divesIn } from './operations/dives-in.js';
export { downloadInto, type LogbookDownloadOptions } from './operations/download-into.js';
export { checkFirmware, updateFirmware } from './operations/firmware.js';
export { dump, readMemory, writeMemory, type WriteMemoryOptions } from './operations/memory.js';
export type { DeviceCall } from './driver/device-call.js';
export { divesInDump, withDumpEvent, type DumpContext } from './operations/from-dump.js';
export { requireTransport, type OperationOptions } from './driver/operate.js';
export { parseWith } from './operations/parse-with.js';
export { parse } from './operations/parse.js';
export { downloadDives, listDives, resultOf, type DownloadResult } from './operations/promises.js';
export { repeatLog, type RepeatOptions, type Repetition } from './operations/repeat.js';
export { timesync, type TimesyncOptions } from './operations/timesync.js';
export { viewState, type ViewPhase, type ViewState, type ViewStateOptions } from './operations/view-state.js';
export { requireSupport, supports, type Capability, type Family, type Model } from './driver/family.js';
export { identify, type Identity } from './operations/identify.js';
export type { ListedDive } from './driver/download-request.js';
export { families, findFamily, findModel, models, registerFamily } from './operations/lookup.js';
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
export type { Eventually } from './streams/scripts/eventually.js';
export type { ByteLinkKind, Link, Operation, Transport, TransportKind, UsbId } from './streams/wire/link.js';
export type { MemoryBlock, MemoryRange } from './streams/memory/memory.js';
export { whenFree } from './streams/wire/session.js';
export type { Pairing } from './transports/common/pairing.js';
export { LOG_LIMITS, type LogSource } from './transports/trace/lines.js';
export { record } from './transports/trace/record.js';
export { replay, type ReplayOptions } from './transports/trace/replay.js';
export { VERSION } from './version.js';
