import type { Command } from 'commander';
import { closeSync, openSync } from 'node:fs';
import { lastValueFrom, type Observable } from 'rxjs';
import { onFile } from '../files.js';
import { record, whenFree, type DeviceEvent, type OperationOptions, type Transport } from '../index.js';
import { choice, wholeNumber } from './flags.js';
import { type GlobalOptions } from './globals.js';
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
    .option('--timeout <ms>', 'how long a silence counts as no answer', wholeNumber)
    .option('--retries <number>', 'how often to repeat a failed exchange', wholeNumber)
    .option('--verify', 'read everything twice, to catch changed bytes');

function openLog(path: string): { write(line: string): void; close(): void } {
  const descriptor = onFile('write', path, () => openSync(path, 'w'));
  let hasFailed = false;
  return {
    write(line) {
      try {
        if (!hasFailed) onFile('write', path, () => writeAll(descriptor, `${line}\n`));
      } catch (error) {
        // The dives matter more than their trace.
        hasFailed = true;
        warn(`${(error as Error).message}; the log ends here`);
      }
    },
    close: () => closeSync(descriptor),
  };
}

const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** Does the work with the traffic recorded as asked, and ends when the port is free. Ctrl-C aborts the signal; a second one kills. */
export async function connected(
  bare: Transport,
  { logfile, verbose }: GlobalOptions,
  work: (transport: Transport, signal: AbortSignal) => Promise<void>,
): Promise<void> {
  const log = logfile === undefined ? undefined : openLog(logfile);
  const writeLine = (line: string): void => {
    log?.write(line);
    if (verbose) say(line);
  };
  const transport = log || verbose ? record(bare, writeLine) : bare;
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
