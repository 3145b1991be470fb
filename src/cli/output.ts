import type { Command } from 'commander';
import { extname } from 'node:path';
import { filter, ignoreElements, lastValueFrom, tap, type Observable } from 'rxjs';
import {
  toCsv, toJson, toSsrf, toUddf, toXml, type DeviceEvent, type ExportedDive, type Exporter, type ExportOptions,
  type MemoryEvent, type UnitSystem
} from '../index.js';
import { toTable } from './dive-table.js';
import { choice, unitsOption } from './flags.js';
import { toRawFiles } from './raw-files.js';
import { openSink } from './sink.js';
import { hasFailed } from './terminal.js';
import { interruptibleAgain } from './uninterrupted.js';

export interface OutputOptions {
  output?: string;
  format?: string;
  units?: UnitSystem;
}

type Events = Observable<DeviceEvent | MemoryEvent | ExportedDive>;

const EXPORTERS: Record<string, (options: ExportOptions) => Exporter> = {
  xml: toXml,
  json: toJson,
  uddf: toUddf,
  ssrf: toSsrf,
  csv: toCsv,
  table: toTable,
};
const FORMAT_BY_EXTENSION: Record<string, string> = {
  '.json': 'json',
  '.uddf': 'uddf',
  '.ssrf': 'ssrf',
  '.csv': 'csv',
  '.bin': 'raw',
  '.raw': 'raw',
};
const FORMAT_HELP =
  'by default that of the file name, else xml; with no file, a table. For Subsurface take ssrf: it misreads the gases and modes of valid uddf';

/** Gives a command the flags for writing dives. */
export const withOutput = (command: Command): Command =>
  command
    .option('-o, --output <file>', 'where to write; for raw, a name with %n (number), %t (start) or %f (fingerprint)')
    .addOption(choice('-f, --format <format>', FORMAT_HELP, [...Object.keys(EXPORTERS), 'raw']))
    .addOption(unitsOption('for xml, csv and the table'));

const finished = (events: Observable<unknown>): Promise<void> =>
  lastValueFrom(events.pipe(ignoreElements()), { defaultValue: undefined });

/** Writes dives as they come. After a failure the output holds those so far; if there are none, an older file is kept. */
export async function writeDives(
  events: Events,
  { output, format: chosen, units }: OutputOptions,
  deviceName: ExportOptions['deviceName'],
): Promise<void> {
  const format =
    chosen ?? (output === undefined ? 'table' : (FORMAT_BY_EXTENSION[extname(output).toLowerCase()] ?? 'xml'));
  const options: ExportOptions = { units, deviceName, timeZone: Intl.DateTimeFormat().resolvedOptions().timeZone };
  if (format === 'raw')
    return finished(
      events.pipe(
        filter((event) => event.type === 'dive'),
        toRawFiles(output, options.timeZone),
      ),
    );

  const sink = openSink(output);
  await interruptibleAgain();
  let isWorthWriting = !sink.replaces;
  let unwritten = '';
  const write = (piece: string): void => {
    unwritten += piece;
    if (!isWorthWriting) return;
    sink.write(unwritten);
    unwritten = '';
  };
  const watched = events.pipe(
    tap({
      next: ({ type }) => (isWorthWriting ||= type === 'dive'),
      // A command that goes on after a bad file completes, though it may have failed at every one.
      complete: () => (isWorthWriting ||= !hasFailed()),
    }),
  );
  try {
    await finished(watched.pipe(EXPORTERS[format]!(options), tap(write)));
    write('');
  } finally {
    sink.close();
  }
}
