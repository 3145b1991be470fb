// It is only type-checked.
import { BleClient, type BleDevice, type ScanResult } from '@capacitor-community/bluetooth-le';
import type { Device } from 'react-native-ble-plx';
import { blePlx, capacitorBle } from '../../src/ble.js';

export const transports = (device: Device, picked: BleDevice, heard: ScanResult) => [
  blePlx(device),
  capacitorBle(BleClient, picked),
  capacitorBle(BleClient, heard),
  // @ts-expect-error The types are not `any`.
  blePlx(picked),
];
