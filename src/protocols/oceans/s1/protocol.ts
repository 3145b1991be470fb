import { concat, defer, identity, map, tap, type Observable } from 'rxjs';
import {
  confirmed, DiveStreamError, exchange, fromAscii, landmark, packets, protocolError, purge, request, resyncAndRetry,
  toAscii, type ClockTime, type Progress, type Wire
} from '../../../driver/index.js';
import { linesOf, type LineOf } from './log.js';
import type { Receiver } from './xmodem.js';

/** A wire, and the transfer that may be under way on it. */
export interface Terminal {
  wire: Wire;
  receiver: Receiver;
}

const VERSION = /^version>ok *(\d+)\.(\d+)/;
const OFFER = /^\w+>xmr/;
/** No size is announced, so progress only nears its end: it is halfway after this many blocks, an hour's dive. */
const USUAL_BLOCKS = 10;

const isNewline = (code: number | undefined): boolean => code === 0x0a || code === 0x0d;

function endOfText(data: Uint8Array): number {
  let end = data.length;
  while (isNewline(data[end - 1])) end--;
  return end;
}

/** A command is a line, and so is its answer, which fills one packet. */
const command = (wire: Wire, name: string, line: string, expected: RegExp): Observable<Uint8Array> =>
  request(wire, fromAscii(`${line}\n`)).pipe(
    packets(),
    map((packet) => packet.subarray(0, endOfText(packet))),
    tap((answer) => {
      if (!expected.test(toAscii(answer))) throw protocolError(`the answer to "${line}" was "${toAscii(answer)}"`);
    }),
    exchange(wire, name),
  );

/** Any other `expected` answer than an offer is a refusal, which gives no bytes. One newline of the padding is kept. */
function transfer(
  { wire, receiver }: Terminal,
  name: string,
  line: string,
  expected: RegExp,
  progress: Progress,
): Observable<Uint8Array> {
  const offer = command(wire, name, line, expected).pipe(map((answer) => OFFER.test(toAscii(answer))));
  return receiver
    .receive(name, offer, (blocks) => progress.report(blocks, blocks + USUAL_BLOCKS))
    .pipe(map((log) => log.subarray(0, endOfText(log) + 1)));
}

export const openLine = (wire: Wire): Observable<never> => purge(wire, 'both');

/** Gives 0 if the device does not tell. As the landmark it ends any failed transfer first, during which no command is taken. */
export function readFirmware({ wire, receiver }: Terminal): Observable<number> {
  const flaw = (answer: Uint8Array): string | undefined =>
    VERSION.test(toAscii(answer)) ? undefined : 'the answer has no number';
  return concat(receiver.runOut(), command(wire, 'Reading the version', 'version', /^version>/)).pipe(
    landmark(wire),
    // Under `verify` the landmark has been read twice already.
    wire.policy.verify ? identity : confirmed(wire, { flaw }),
    resyncAndRetry(wire),
    map((answer) => {
      const [, major = 0, minor = 0] = VERSION.exec(toAscii(answer)) ?? [];
      return ((Number(major) << 16) | Number(minor)) >>> 0;
    }),
  );
}

export const readList = (terminal: Terminal, progress: Progress): Observable<Uint8Array> =>
  transfer(terminal, 'Reading the list of dives', 'dllist', /^dllist>xmr/, progress).pipe(
    confirmed(terminal.wire),
    resyncAndRetry(terminal.wire),
  );

function holdsDive(log: Uint8Array): boolean {
  for (const { type } of linesOf(log)) if (type !== 'divelog' && type !== 'endlog') return true;
  return false;
}

export function readDive(
  terminal: Terminal,
  { number, timestamp }: LineOf<'dive'>,
  progress: Progress,
): Observable<Uint8Array> {
  const flaw = (log: Uint8Array): string | undefined => {
    for (const line of linesOf(log)) if (line.type === 'dive' && line.timestamp === timestamp) return undefined;
    return holdsDive(log) ? 'its time is not the one in the list of dives' : 'no dive comes';
  };
  return transfer(terminal, `Reading dive ${number}`, `dlget ${number} ${number + 1}`, /^dlget>/, progress).pipe(
    confirmed(terminal.wire, { flaw }),
    resyncAndRetry(terminal.wire),
    tap((log) => {
      if (!holdsDive(log)) throw new DiveStreamError('unsupported', 'it lists the dive, and sends none for its number');
    }),
  );
}

/** Despite its name, the command takes the time that the device is to show. */
export const setClock = (wire: Wire, now: () => ClockTime): Observable<unknown> =>
  defer(() => command(wire, 'Setting the clock', `utc ${now().wallSeconds}`, /^utc>ok/)).pipe(resyncAndRetry(wire));
