import type { Observable } from 'rxjs';
import { prepareLine, type Wire } from '../../../driver/index.js';
import type { Cable } from '../common/hex-protocol.js';

/** Without the gap, nearly every command goes unanswered the first time. */
export const CABLE: Cable = { baudRate: 9600, echoes: true, gap: 50 };

export const openLine = (wire: Wire): Observable<never> =>
  prepareLine(wire, { baudRate: CABLE.baudRate }, { set: 'dtr' }, { set: 'rts' }, { pause: 100 }, { purge: 'both' });
