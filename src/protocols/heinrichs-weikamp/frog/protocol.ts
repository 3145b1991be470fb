import { concat, map, type Observable } from 'rxjs';
import { slices, startsWith, type Progress, type Wire } from '../../../driver/index.js';
import {
  COMMON_COMMAND, DOWNLOAD_READY, openLine, order, query, readIdentity, readSlot, type Prompt
} from '../common/prompt.js';
import { HEADER_SIZE, SLOTS } from '../common/slots.js';
import { versionIn, type Version } from '../common/version.js';

export const TEXT_SIZE = { display: 15, custom: 13 } as const;

export function connect(wire: Wire): Observable<Prompt> {
  const device = { wire, ready: DOWNLOAD_READY, canRefuse: false };
  const entering = order(device, 'Entering download mode', { code: COMMON_COMMAND.downloadMode, hasEcho: false });
  return concat(openLine(wire), entering).pipe(map(() => device));
}

export const readVersion = (device: Prompt): Observable<Version> =>
  readIdentity(device, TEXT_SIZE.custom).pipe(map((identity) => versionIn(identity)));

export const readHeaders = (device: Prompt, progress: Progress): Observable<Uint8Array[]> =>
  query(device, 'Reading the list of dives', {
    code: COMMON_COMMAND.fullIndex,
    hasEcho: false,
    size: SLOTS * HEADER_SIZE,
    progress,
  }).pipe(map((index) => [...slices(index, HEADER_SIZE)]));

export const readDive = (
  device: Prompt,
  slot: number,
  header: Uint8Array,
  size: number,
  progress: Progress,
): Observable<Uint8Array> =>
  readSlot(device, slot, { size, progress, isListedDive: (dive) => startsWith(dive, header) });
