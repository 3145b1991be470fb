import { concat, type Observable } from 'rxjs';
import { prepareLine, type Wire } from '../../../driver/index.js';
import { PACKET_SIZE, readPacket, type Cable } from '../common/hex-protocol.js';

export const CABLE: Cable = { baudRate: 38_400, echoes: false, gap: 0 };

/** Gives the first packet of the memory, which names the model. */
export const greet = (wire: Wire): Observable<Uint8Array> =>
  concat(
    prepareLine(wire, { baudRate: CABLE.baudRate }, { clear: 'dtr' }, { clear: 'rts' }, { purge: 'both' }),
    readPacket(wire, CABLE, 0, PACKET_SIZE),
  );
