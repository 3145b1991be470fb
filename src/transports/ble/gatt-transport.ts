import { defer } from 'rxjs';
import { DiveStreamError } from '../../streams/errors.js';
import { ofKind, type Transport } from '../../streams/wire/link.js';
import { Lifeline } from '../common/lifeline.js';
import { pairingDesk, type Pairing } from '../common/pairing.js';
import { LOST_HINT } from './connecting.js';
import { gattLink } from './gatt-link.js';
import type { GattDevice } from './gatt.js';

/** A second link would share the connection, and each would hear the answers to the other. */
const inUse = new WeakSet<GattDevice>();

/** A Bluetooth LE device of any library. Each subscriber connects, and disconnects when it leaves. */
export function gattTransport(device: GattDevice, pairing: Pairing = {}): Transport {
  const desk = pairingDesk(pairing);
  return ofKind(
    'ble',
    defer(() => {
      const line = new Lifeline(device.advertisedName() || 'the Bluetooth device', LOST_HINT);
      return line.open(async () => {
        if (inUse.has(device)) throw new DiveStreamError('no-access', `${line.name} is already in use`);
        inUse.add(device);
        line.onClose(() => inUse.delete(device));
        return gattLink(device, line, desk);
      });
    }),
  );
}
