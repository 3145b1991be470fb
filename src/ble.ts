export { blePlx, type BlePlxDevice } from './transports/ble/ble-plx.js';
export { capacitorBle, type CapacitorBleClient, type CapacitorDevice } from './transports/ble/capacitor.js';
export { gattTransport } from './transports/ble/gatt-transport.js';
export type { GattCharacteristic, GattDevice, GattProperty, GattService } from './transports/ble/gatt.js';
export { KNOWN_SERVICES } from './transports/ble/profiles.js';
