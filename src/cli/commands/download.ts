import type { Command } from 'commander';
import { takeWhile, tap } from 'rxjs';
import {
  DiveStreamError, download, record, type DiveRecord, type DownloadEvent, type DownloadOptions, type ListedDive,
  type Model, type Transport
} from '../../index.js';
import { downloadInto, Logbook } from '../../node.js';
import { choose } from '../choosing.js';
import { connected, withConnection, type ConnectionOptions } from '../connection.js';
import { DASHBOARD_FLAG, mirrored, type Mirror } from '../dashboard-feeds.js';
import { deviceNamer } from '../device-name.js';
import { startText } from '../dive-table.js';
import { FingerprintCache } from '../fingerprint-cache.js';
import { hexadecimal, places, wholeNumber } from '../flags.js';
import { globalsOf, type GlobalOptions } from '../globals.js';
import { refuseToOverwriteRecord } from '../logbook-folder.js';
import { withOutput, writeDives, type OutputOptions } from '../output.js';
import { reporting } from '../reporting.js';
import { table } from '../table.js';
import { say } from '../terminal.js';
import { writeOut } from '../writing.js';

interface Options extends ConnectionOptions, OutputOptions {
  fingerprint?: string;
  cache?: string;
  limit?: number;
  logbook?: string;
  rescan?: boolean;
  reconnect?: number;
  list?: boolean;
  dashboard?: boolean;
  pick?: [first: number, last: number][];
}

function showList(dives: ListedDive[]): ListedDive[] {
  const { timeZone } = Intl.DateTimeFormat().resolvedOptions();
  const rows = dives.map(({ number = '', size = '', fingerprint, start }, index) =>
    [index + 1, number, size, fingerprint, start ? startText(start, timeZone) : ''].map(String),
  );
  writeOut(
    table([['#', 'Number', 'Bytes', 'Fingerprint', ...(dives.some(({ start }) => start) ? ['Start'] : [])], ...rows]),
  );
  return [];
}

function pickerFor({ list, pick }: Options): DownloadOptions['pick'] {
  if (list) return showList;
  return (
    pick &&
    ((dives) => {
      const absent = pick.flat().find((place) => !dives[place - 1]);
      if (absent !== undefined)
        throw new DiveStreamError('invalid-argument', `There is no dive ${absent} in a list of ${dives.length}`);
      return dives.filter((_, index) => pick.some(([first, last]) => index + 1 >= first && index + 1 <= last));
    })
  );
}

async function fetchDives(
  model: Model,
  bare: Transport,
  options: Options,
  globals: GlobalOptions,
  mirror: Mirror,
): Promise<void> {
  const { timeout, retries, verify, reconnect, limit, rescan } = options;
  const cache = options.cache === undefined ? undefined : new FingerprintCache(options.cache, model);
  const pick = pickerFor(options);
  const fingerprint: DownloadOptions['fingerprint'] =
    options.fingerprint ?? ((device) => (rescan ? undefined : cache?.load(device)));
  let newest: DiveRecord | undefined;
  const arrivesOldestFirst = options.logbook !== undefined && model.driver.backend.download.isOldestFirst;
  let count = 0;
  let isComplete = true;
  const isUnderLimit = (): boolean => !limit || count < limit;
  const tally = (event: DownloadEvent): void => {
    if (event.type !== 'dive') return;
    if (!newest || arrivesOldestFirst) newest = event.record;
    count++;
  };

  await connected(mirror.writeLine ? record(bare, mirror.writeLine) : bare, globals, (transport, signal) => {
    const choices = { timeout, retries, verify, reconnect, fingerprint, pick, signal };
    const events =
      options.logbook === undefined
        ? // The cache will hide all older dives, so the end of the list must be as sure as for a logbook.
          download(model, transport, { ...choices, onCheckpoint: cache && ((_, isWhole) => (isComplete = isWhole)) })
        : downloadInto(new Logbook(options.logbook), model, transport, { ...choices, rescan });
    return writeDives(
      events.pipe(tap(tally), takeWhile(isUnderLimit, true), mirror.events, reporting({ ...globals, expected: model })),
      options.list ? {} : options,
      deviceNamer(globals, model),
    );
  });
  if (newest && isComplete && isUnderLimit() && !pick) cache?.save(newest);
  if (!globals.quiet && !options.list)
    say(count === 0 ? 'No new dives.' : `Downloaded ${count} dive${count === 1 ? '' : 's'}.`);
}

async function run(port: string | undefined, options: Options, command: Command): Promise<void> {
  const globals = globalsOf(command);
  refuseToOverwriteRecord(options.output);
  const { model, transport } = await choose(port, options.transport, globals);
  await mirrored(options, model.name, (mirror) => fetchDives(model, transport, options, globals, mirror));
}

export const addTo = (program: Command): Command =>
  withOutput(withConnection(program.command('download').description('download the dives')))
    .option('-p, --fingerprint <hex>', 'stop at the dive with this fingerprint', hexadecimal)
    .option('-c, --cache <folder>', 'keep the newest fingerprint here, as dctool does')
    .option('-l, --limit <number>', 'stop after this many dives', wholeNumber)
    .option('--logbook <folder>', 'keep the dives here, and fetch only those that it lacks')
    .option('--rescan', "go through the device's whole list, past where the last download ended")
    .option('--reconnect <attempts>', 'open a dropped link again, and go on', wholeNumber)
    .option('--list', 'only list the dives that would be fetched')
    .option('--pick <places>', 'fetch only these of that list, as in 1,4-6', places)
    .option(...DASHBOARD_FLAG)
    .action(run);
