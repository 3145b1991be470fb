import { concat, defer, map, tap, type Observable } from 'rxjs';
import {
  confirmed,
  exchange,
  fromAscii,
  landmark,
  packets,
  protocolError,
  purge,
  request,
  resyncAndRetry,
  toAscii,
  type ClockTime,
  type Progress,
  type Wire,
} from '../../../driver/index.js';
import { linesOf, type LineOf } from './log.js';
import type { Receiver } from './xmodem.js';

/** A wire, and the transfer that may be under way on it. */
export interface Terminal {
  wire: Wire;
  receiver: Receiver;
}

const VERSION = /^version>ok *(\d+)\.(\d+)/;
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

/** Newlines pad the last block, and one of them is kept. */
const transfer = (
  { wire, receiver }: Terminal,
  name: string,
  line: string,
  progress: Progress,
): Observable<Uint8Array> =>
  receiver
    .receive(name, command(wire, name, line, new RegExp(`^${line.split(' ')[0]}>xmr`)), (blocks) =>
      progress.report(blocks, blocks + USUAL_BLOCKS),
    )
    .pipe(
      map((log) => log.subarray(0, endOfText(log) + 1)),
      confirmed(wire),
    );

export const openLine = (wire: Wire): Observable<never> => purge(wire, 'both');

/** As the landmark it ends any failed transfer first, since the device takes no command during one. */
export const readFirmware = ({ wire, receiver }: Terminal): Observable<number> =>
  concat(receiver.runOut(), command(wire, 'Reading the version', 'version', VERSION)).pipe(
    landmark(wire),
    resyncAndRetry(wire),
    map((answer) => {
      const [, major, minor] = VERSION.exec(toAscii(answer))!;
      return ((Number(major) << 16) | Number(minor)) >>> 0;
    }),
  );

export const readList = (terminal: Terminal, progress: Progress): Observable<Uint8Array> =>
  transfer(terminal, 'Reading the list of dives', 'dllist', progress).pipe(resyncAndRetry(terminal.wire));

export function readDive(terminal: Terminal, listed: LineOf<'dive'>, progress: Progress): Observable<Uint8Array> {
  const { number, timestamp } = listed;
  const name = `Reading dive ${number}`;
  return transfer(terminal, name, `dlget ${number} ${number + 1}`, progress).pipe(
    tap((log) => {
      for (const line of linesOf(log)) if (line.type === 'dive' && line.timestamp === timestamp) return;
      throw protocolError(`${name} failed: it is not the one in the list of dives`);
    }),
    resyncAndRetry(terminal.wire),
  );
}

/** Despite its name, the command takes the time that the device is to show. */
export const setClock = (wire: Wire, now: () => ClockTime): Observable<unknown> =>
  defer(() => command(wire, 'Setting the clock', `utc ${now().wallSeconds}`, /^utc>ok/)).pipe(resyncAndRetry(wire));
