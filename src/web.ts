export { indexedDbLogbook, type IndexedDbLogbook } from './dives/logbook/indexed-db.js';
export { availableKinds, requestTransport } from './operations/request-transport.js';
export { webBluetooth, type WebBluetoothDevice } from './transports/web/bluetooth.js';
export { bluetoothFilters, hidFilters, serialFilters, usbFilters } from './transports/web/filters.js';
export { webHid, type WebHidDevice } from './transports/web/hid.js';
export type { WebSerialPort } from './transports/web/open-port.js';
export { webSerial, type WebSerialOptions } from './transports/web/serial.js';
export { webUsb, type WebUsbDevice } from './transports/usb/webusb.js';
