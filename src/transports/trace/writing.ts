import { NO_BYTES, toHex } from '../../streams/bytes.js';
import { DiveStreamError, messageOf } from '../../streams/errors.js';
import type { SessionEvent } from '../../streams/events.js';
import type { Direction, LineSettings, Link, Note, Signal } from '../../streams/link.js';
import { VERSION } from '../../version.js';
import { KEY_PHRASES, OPERATION_PHRASES, OPTION_PHRASES, STATUS_PHRASES, STOPPED_PHRASE } from './phrases.js';

const PARITIES = ['none', 'odd', 'even', 'mark', 'space'];
const STOP_BITS = [1, 1.5, 2];
const FLOW_CONTROLS = ['none', 'hardware', 'software'];
const SIGNAL_NAMES = { dtr: 'DTR', rts: 'RTS', break: 'Break' };
const DIRECTIONS = { input: 1, output: 2, both: 3 };

const dumpLine = (what: string, data: Uint8Array): string => `INFO: ${what}: size=${data.length}, data=${toHex(data)}`;
const oneLine = (text: string): string => text.replace(/\p{Cc}+/gu, ' ');
const bothBases = (value: number): string => `${value} (0x${value.toString(16).padStart(8, '0')})`;

export const lineFor = {
  read: (data: Uint8Array): string => dumpLine('Read', data),
  write: (data: Uint8Array): string => dumpLine('Write', data),
  configure: ({ baudRate, dataBits = 8, parity = 'none', stopBits = 1, flowControl = 'none' }: LineSettings): string =>
    `INFO: Configure: baudrate=${baudRate}, databits=${dataBits}, parity=${PARITIES.indexOf(parity)}, ` +
    `stopbits=${STOP_BITS.indexOf(stopBits)}, flowcontrol=${FLOW_CONTROLS.indexOf(flowControl)}`,
  signal: (signal: Signal, on: boolean): string => `INFO: ${SIGNAL_NAMES[signal]}: value=${Number(on)}`,
  purge: (direction: Direction): string => `INFO: Purge: direction=${DIRECTIONS[direction]}`,
};

export const headerLines = (link: Link, date: Date): string[] => [
  `DATETIME ${date.toISOString().slice(0, 19)}Z (${Math.floor(date.getTime() / 1000)})`,
  `VERSION divestream ${VERSION}`,
  `Opening the I/O stream (${link.kind}, ${oneLine(link.name)}).`,
];

function eventLines(event: SessionEvent, countDive: () => number): string[] {
  switch (event.type) {
    case 'waiting':
      return ['Event: waiting for user action'];
    case 'devinfo':
      return [
        `Event: model=${bothBases(event.model)}, firmware=${bothBases(event.firmware)}, serial=${bothBases(event.serial)}`,
      ];
    case 'clock':
      return [`Event: systime=${event.hostTime}, devtime=${event.deviceTime}`];
    case 'vendor':
      return [`Event: vendor=${toHex(event.data)}`];
    case 'record':
      return [`Dive: number=${countDive()}, size=${event.record.data.length}, fingerprint=${event.record.fingerprint}`];
    case 'warning':
      return [`WARNING: ${oneLine(event.message)}`];
    case 'progress':
    case 'memory':
      return [];
  }
}

export function noteLines(note: Note, countDive: () => number): string[] {
  switch (note.type) {
    case 'start':
      return [`Opening the device (${note.device}).`, `${OPERATION_PHRASES[note.operation]}.`];
    case 'option':
      return [`${OPTION_PHRASES[note.name]}.`];
    case 'fingerprint':
      return [dumpLine('Fingerprint', note.data)];
    case 'not-wanted':
    case 'checkpoint':
      return [KEY_PHRASES[note.type] + oneLine(note.key)];
    case 'silence-limit':
      return [`INFO: Timeout: value=${note.ms}`];
    case 'sleep':
      return [`INFO: Sleep: value=${note.ms}`];
    case 'timed-out':
      return [lineFor.read(NO_BYTES)];
    case 'event':
      return eventLines(note.event, countDive);
    case 'failed': {
      const status = note.error instanceof DiveStreamError ? [STATUS_PHRASES[note.error.code]] : [];
      return [oneLine(messageOf(note.error)), ...status].map((text) => `ERROR: ${text}`);
    }
    case 'stopped':
      return [`${STOPPED_PHRASE}.`];
    case 'follow-up':
    case 'probe':
      return [];
  }
}
