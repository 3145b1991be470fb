export { Logbook } from './dives/logbook/folder.js';
export type { DeviceId, LogbookEntry } from './dives/logbook/record-file.js';
export { divesIn } from './operations/dives-in.js';
export { downloadInto, type LogbookDownloadOptions } from './operations/download-into.js';
export {
  listSerialPorts,
  type SerialBinding,
  type SerialHandle,
  type SerialPortInfo,
} from './transports/serial/binding.js';
export { serial, type SerialOptions } from './transports/serial/serial.js';
export { tcp, type TcpOptions } from './transports/serial/tcp.js';
export { logFile } from './transports/trace/log-file.js';
export { ble, type BleOptions, type BleTarget } from './transports/ble/ble.js';
export { RADIOS, type RadioName } from './transports/ble/noble-stacks.js';
export type { Noble } from './transports/ble/noble.js';
export { hid, type HidOptions, type NodeHid } from './transports/hid/hid.js';
export { checkLinks, type LinkCheck } from './operations/check-links.js';
export {
  scan,
  SCANNED_KINDS,
  type FoundDevice,
  type ScanEvent,
  type ScannedKind,
  type ScanOptions,
  type UnavailableEvent,
} from './operations/scan.js';
export type { UsbTarget } from './transports/usb/usb-id.js';
export { usb, type UsbBus, type UsbOptions } from './transports/usb/usb.js';
export { webUsb, type WebUsbDevice } from './transports/usb/webusb.js';
