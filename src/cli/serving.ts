import { createServer, type AddressInfo } from 'node:net';
import {
  concat, concatMap, defer, delay, EMPTY, fromEvent, identity, ignoreElements, interval, merge, Observable, of,
  startWith, Subject, switchMap, tap
} from 'rxjs';
import { DiveStreamError } from '../index.js';
import { serial } from '../node.js';
import { IDLE_TIME, type Emulator, type EmulatorPort } from '../testing/index.js';

type Line = { incoming: Observable<Uint8Array>; write: (data: Uint8Array) => Observable<never> };

/** After this many idle times the host has surely left, and the next one finds a device that was just switched on. */
const IDLES_TO_RESTART = 4;

/** Lets an emulator answer on a line for as long as the line lasts. */
function answerOn({ incoming, write }: Line, emulator: Emulator): Observable<never> {
  const answers = new Subject<Uint8Array>();
  const switchOn = (): EmulatorPort => emulator.connect((answer) => answers.next(answer));
  const hearing = defer(() => {
    let port = switchOn();
    const whenIdle = (count: number): void => {
      if (count === IDLES_TO_RESTART) port = switchOn();
      if (port.idle) port.idle();
      else port.giveUp();
    };
    return incoming.pipe(
      tap((chunk) => port.receive(new Uint8Array(chunk))),
      startWith(undefined),
      switchMap(() => interval(IDLE_TIME)),
      tap(whenIdle),
    );
  });
  return merge(
    answers.pipe(emulator.turnaround ? delay(emulator.turnaround) : identity, concatMap(write)),
    hearing,
  ).pipe(ignoreElements());
}

/** Emits the port's name once it is open. */
export const serveOnPort = (path: string, emulator: Emulator): Observable<string> =>
  serial(path).pipe(
    switchMap((link) =>
      merge(
        answerOn({ incoming: link.incoming, write: (data) => link.write(data) }, emulator),
        concat(link.configure!({ baudRate: emulator.baudRate }), of(path)),
      ),
    ),
  );

/** Emits the address once it is listening. Each connection gets a device of its own. */
export function serveOnLoopback(number: number, emulator: Emulator): Observable<string> {
  return new Observable((subscriber) => {
    const server = createServer({ noDelay: true }, (socket) => {
      const write = (data: Uint8Array): Observable<never> => (socket.write(data), EMPTY);
      const answering = answerOn({ incoming: fromEvent<Buffer>(socket, 'data'), write }, emulator).subscribe();
      socket.on('error', () => undefined).on('close', () => answering.unsubscribe());
      subscriber.add(() => socket.destroy());
    });
    server.on('error', (cause) =>
      subscriber.error(
        new DiveStreamError('no-access', `Cannot listen on port ${number} (${cause.message})`, { cause }),
      ),
    );
    server.listen(number, '127.0.0.1', () =>
      subscriber.next(`tcp://127.0.0.1:${(server.address() as AddressInfo).port}`),
    );
    return () => server.close();
  });
}
