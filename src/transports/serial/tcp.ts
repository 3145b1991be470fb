import { connect, type Socket } from 'node:net';
import { asyncScheduler, Observable, Subject } from 'rxjs';
import { DiveStreamError } from '../../streams/errors.js';
import { ofKind, type ByteLinkKind, type Link, type Transport } from '../../streams/wire/link.js';
import { action } from '../common/action.js';

const CONNECT_TIMEOUT = 10_000;

function linkOver(socket: Socket, name: string, kind: ByteLinkKind): Link {
  const incoming = new Subject<Uint8Array>();
  const lost = (cause?: Error): DiveStreamError =>
    new DiveStreamError('io', `The connection to ${name} was lost${cause ? ` (${cause.message})` : ''}`, { cause });
  socket.on('data', (chunk) => incoming.next(new Uint8Array(chunk)));
  socket.on('error', (cause) => incoming.error(lost(cause)));
  socket.on('close', () => incoming.error(lost()));
  return {
    kind,
    name,
    scheduler: asyncScheduler,
    incoming,
    write: (data) =>
      action(
        () => new Promise<void>((done, fail) => socket.write(data, (cause) => (cause ? fail(lost(cause)) : done()))),
      ),
    close: () =>
      action(
        () =>
          new Promise<void>((done) => {
            if (socket.closed) done();
            else socket.once('close', () => done()).destroySoon();
          }),
      ),
  };
}

export interface TcpOptions {
  /** What is behind the bridge. The default is a serial cable. */
  kind?: ByteLinkKind;
}

/** A serial-over-network bridge in raw mode, such as ser2net. The line's settings are the bridge's to make. */
export function tcp(host: string, port: number, { kind = 'serial' }: TcpOptions = {}): Transport {
  const name = `${host}:${port}`;
  const links = new Observable<Link>((subscriber) => {
    const refuse = (cause: Error): void =>
      subscriber.error(
        new DiveStreamError('no-device', `Cannot connect to ${name} (${cause.message || 'refused'})`, {
          hint: 'Check the address, and that the bridge is running.',
          cause,
        }),
      );
    if (!(Number.isInteger(port) && port > 0 && port < 65_536)) {
      throw new DiveStreamError('invalid-argument', `${port} is not a TCP port`);
    }
    const socket = connect({ host, port, noDelay: true, timeout: CONNECT_TIMEOUT });
    socket.once('timeout', () => refuse(new Error('no answer')));
    socket.once('error', refuse);
    socket.once('connect', () => {
      socket.setTimeout(0).off('error', refuse);
      subscriber.next(linkOver(socket, name, kind));
    });
    return () => socket.destroy();
  });
  return ofKind(kind, links);
}
