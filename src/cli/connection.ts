import type { Command } from 'commander';
import { closeSync, openSync } from 'node:fs';
import { lastValueFrom, type Observable } from 'rxjs';
import { onFile } from '../files.js';
import { record, whenFree, type DeviceEvent, type OperationOptions, type Transport } from '../index.js';
import { choice, milliseconds, wholeNumber } from './flags.js';
import { type GlobalOptions } from './globals.js';
import { KeptTrace } from './kept-trace.js';
import { PORT_KINDS, type PortKind } from './port.js';
import { reporting } from './reporting.js';
import { say, warn } from './terminal.js';
import { writeAll } from './writing.js';

export interface ConnectionOptions extends Omit<OperationOptions, 'signal'> {
  transport?: PortKind;
}

/** Gives a command its port, and the flags of the link. */
export const withConnection = (command: Command): Command =>
  command
    .argument('[port]', 'a serial port, an address from "scan", or tcp://HOST:PORT; if left out, it is looked for')
    .addOption(choice('-t, --transport <name>', 'the kind of port', PORT_KINDS))
    .option('--timeout <ms>', 'how long a silence counts as no answer', milliseconds)
    .option('--retries <number>', 'how often to repeat a failed exchange', wholeNumber)
    .option('--verify', 'read everything twice, to catch changed bytes');

/** A bad path shows at once, but an older log stays as it is until there is a link to record. */
function openLog(path: string): { write(line: string): void; close(): void } {
  const held = onFile('write', path, () => openSync(path, 'a'));
  let descriptor: number | undefined;
  let hasFailed = false;
  return {
    write(line) {
      try {
        if (!hasFailed) onFile('write', path, () => writeAll((descriptor ??= openSync(path, 'w')), `${line}\n`));
      } catch (error) {
        // The dives matter more than their trace.
        hasFailed = true;
        warn(`${(error as Error).message}; the log ends here`);
      }
    },
    close: () => [held, descriptor].forEach((open) => open !== undefined && closeSync(open)),
  };
}

const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

type Work = (transport: Transport, signal: AbortSignal) => Promise<void>;

/** Does the work with the traffic recorded as asked, and ends when the port is free. Ctrl-C aborts the signal; a second one kills. */
export async function recorded(
  bare: Transport,
  { logfile, verbose }: GlobalOptions,
  work: Work,
  kept?: KeptTrace,
): Promise<void> {
  const log = logfile === undefined ? undefined : openLog(logfile);
  const writeLine = (line: string): void => {
    log?.write(line);
    kept?.write(line);
    if (verbose) say(line);
  };
  const transport = log || kept || verbose ? record(bare, writeLine) : bare;
  const stopping = new AbortController();
  const stop = (): void => stopping.abort();
  for (const name of STOP_SIGNALS) process.once(name, stop);
  try {
    await work(transport, stopping.signal);
  } finally {
    await lastValueFrom(whenFree(transport));
    for (const name of STOP_SIGNALS) process.off(name, stop);
    log?.close();
  }
}

/** The same, with a real device. If that fails and no log was asked for, its trace is kept all the same. */
export async function connected(bare: Transport, globals: GlobalOptions, work: Work): Promise<void> {
  const kept = globals.logfile === undefined ? new KeptTrace() : undefined;
  await recorded(bare, globals, work, kept).catch((error: unknown) => Promise.reject(kept?.savedFor(error) ?? error));
}

/** The same, for an operation that has nothing to write out. */
export const performed = (
  bare: Transport,
  globals: GlobalOptions,
  { timeout, retries, verify }: ConnectionOptions,
  operation: (transport: Transport, options: OperationOptions) => Observable<DeviceEvent>,
): Promise<void> =>
  connected(bare, globals, (transport, signal) =>
    operation(transport, { timeout, retries, verify, signal })
      .pipe(reporting(globals))
      .forEach(() => undefined),
  );
