import { bytes, fromAscii, fromHex, isFilled, NO_BYTES, toHex } from '../../streams/bytes/bytes.js';
import { DUMMY_ACCESS_CODE, DUMMY_PIN, setupPacket } from '../../streams/wire/control.js';
import { DiveStreamError, messageOf } from '../../streams/errors.js';
import type { SessionEvent } from '../../streams/events.js';
import type { Control, Direction, LineSettings, Link, Note, Signal } from '../../streams/wire/link.js';
import { VERSION } from '../../version.js';
import { IOCTLS, KEY_PHRASES, OPERATION_PHRASES, OPTION_PHRASES, STATUS_PHRASES, STOPPED_PHRASE } from './phrases.js';

const PARITIES = ['none', 'odd', 'even', 'mark', 'space'];
const STOP_BITS = [1, 1.5, 2];
const FLOW_CONTROLS = ['none', 'hardware', 'software'];
const SIGNAL_NAMES = { dtr: 'DTR', rts: 'RTS', break: 'Break' };
const DIRECTIONS = { input: 1, output: 2, both: 3 };

const dumpLine = (what: string, data: Uint8Array): string => `INFO: ${what}: size=${data.length}, data=${toHex(data)}`;
const oneLine = (text: string): string => text.replace(/[^ -~\xa0-\uffff]+/g, ' ');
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

const ioctlLine = ({ type }: Control): string => `INFO: Ioctl: request=0x${IOCTLS[type].toString(16)}`;

/** The lines for a request that carries data to the link, and none for one that asks. */
export function controlLines(request: Control): string[] {
  if (request.type === 'vendor-request') return [ioctlLine(request), dumpLine('Ioctl write', setupPacket(request))];
  return request.type === 'keep-access-code' ? [ioctlLine(request), dumpLine('Ioctl write', DUMMY_ACCESS_CODE)] : [];
}

/** The lines for a request that asked. A PIN or access code gives way to its dummy. */
export function controlAnswerLines(request: Control, answer: Uint8Array): string[] {
  if (request.type === 'vendor-request' || request.type === 'keep-access-code') return [];
  const dummy = { pin: fromAscii(DUMMY_PIN), 'access-code': DUMMY_ACCESS_CODE, name: answer, characteristic: answer }[
    request.type
  ];
  const uuid = request.type === 'characteristic' ? fromHex(request.uuid.replaceAll('-', '')) : NO_BYTES;
  return [ioctlLine(request), dumpLine('Ioctl read', bytes(uuid, isFilled(answer, 0) ? answer : dummy))];
}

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
    case 'result':
    case 'checkpoint':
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
    case 'likely-checkpoint':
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
    case 'resync':
    case 'probe':
    case 'reread':
    case 'packets':
    case 'secrets':
      return [];
  }
}
