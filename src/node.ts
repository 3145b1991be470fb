export { Logbook, type LogbookEntry, type SyncState } from './dives/logbook/logbook.js';
export type { DeviceId } from './dives/logbook/record-file.js';
export { divesIn, downloadInto, type LogbookDownloadOptions } from './operations/logbook.js';
export {
  listSerialPorts,
  type SerialBinding,
  type SerialHandle,
  type SerialPortInfo,
} from './transports/serial-binding.js';
export { serial, type SerialOptions } from './transports/serial.js';
export { tcp } from './transports/tcp.js';
export { logFile } from './transports/trace/log-file.js';
