import { defer, EMPTY, map, of, tap, type Observable } from 'rxjs';
import { NO_BYTES } from '../../streams/bytes/bytes.js';
import { ofKind, type Link, type Redactor, type Transport } from '../../streams/wire/link.js';
import { controlAnswerLines, controlLines, headerLines, lineFor, noteLines } from './writing.js';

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
  let redact: Redactor = (packet) => packet;

  headerLines(link, new Date(start)).forEach(log);
  return {
    kind: link.kind,
    name: link.name,
    scheduler: link.scheduler,
    incoming: link.incoming.pipe(tap((chunk) => log(lineFor.read(redact(chunk, 'read'))))),
    write: (data) => defer(() => logged(lineFor.write(redact(data, 'write')), () => link.write(data))),
    configure: (settings) => logged(lineFor.configure(settings), () => link.configure?.(settings)),
    setSignal: (signal, on) => logged(lineFor.signal(signal, on), () => link.setSignal?.(signal, on)),
    purge: (direction) => logged(lineFor.purge(direction), () => link.purge?.(direction)),
    control: (request) =>
      defer(() => {
        controlLines(request).forEach(log);
        return (link.control?.(request) ?? of(NO_BYTES)).pipe(
          tap((answer) => controlAnswerLines(request, answer).forEach(log)),
        );
      }),
    poll: link.poll,
    shortcomings: link.shortcomings,
    recordedHostTime: link.recordedHostTime,
    note(note) {
      if (note.type === 'secrets') redact = note.redact;
      noteLines(note, () => ++dives).forEach(log);
      link.note?.(note);
    },
    close: () => link.close(),
  };
}

/** Wraps any transport, and hands over its traffic line by line as a libdivecomputer log, which `replay` reads. */
export function record(transport: Transport, writeLine: (line: string) => void): Transport {
  return ofKind(transport.kind, transport.pipe(map((link) => recorded(link, writeLine))));
}
