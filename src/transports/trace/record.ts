import { defer, EMPTY, map, tap, type Observable } from 'rxjs';
import type { Link, Transport } from '../../streams/link.js';
import { headerLines, lineFor, noteLines } from './writing.js';

function recorded(link: Link, writeLine: (line: string) => void): Link {
  const start = link.scheduler.now();
  const log = (text: string): void => writeLine(`[${((link.scheduler.now() - start) / 1000).toFixed(6)}] ${text}`);
  // A call is logged as it starts, since its answer may arrive before it ends.
  const logged = (text: string, call: () => Observable<never> | undefined): Observable<never> =>
    defer(() => {
      log(text);
      return call() ?? EMPTY;
    });
  let dives = 0;

  headerLines(link, new Date(start)).forEach(log);
  return {
    kind: link.kind,
    name: link.name,
    scheduler: link.scheduler,
    incoming: link.incoming.pipe(tap((chunk) => log(lineFor.read(chunk)))),
    write: (data) => logged(lineFor.write(data), () => link.write(data)),
    configure: (settings) => logged(lineFor.configure(settings), () => link.configure?.(settings)),
    setSignal: (signal, on) => logged(lineFor.signal(signal, on), () => link.setSignal?.(signal, on)),
    purge: (direction) => logged(lineFor.purge(direction), () => link.purge?.(direction)),
    note(note) {
      noteLines(note, () => ++dives).forEach(log);
      link.note?.(note);
    },
    close: () => link.close(),
  };
}

/** Wraps any transport, and hands over its traffic line by line as a libdivecomputer log, which `replay` reads. */
export function record(transport: Transport, writeLine: (line: string) => void): Transport {
  return transport.pipe(map((link) => recorded(link, writeLine)));
}
