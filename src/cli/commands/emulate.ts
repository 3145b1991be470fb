import type { Command } from 'commander';
import { fromEvent, lastValueFrom, merge, takeUntil, tap, type Observable } from 'rxjs';
import { readFileUpTo } from '../../files.js';
import { DiveStreamError, LIMITS, requireSupport, requireTransport } from '../../index.js';
import { emulate, emulateDump, type Emulator } from '../../testing/index.js';
import { loadDump } from '../dump-file.js';
import { wholeNumber } from '../flags.js';
import { globalsOf, modelOf, type GlobalOptions } from '../globals.js';
import { serveOnLoopback, serveOnPort } from '../serving.js';
import { say } from '../terminal.js';
import { writeOut } from '../writing.js';

interface Options {
  dump?: string;
  serial?: number;
  firmware?: number;
}

function emulatorFor(files: string[], { dump, serial, firmware }: Options, globals: GlobalOptions): Emulator {
  const { memory, context, name } = dump === undefined ? {} : loadDump(dump);
  const model = modelOf(globals, name);
  requireTransport(model, 'serial');
  if (memory && files.length > 0)
    throw new DiveStreamError('invalid-argument', 'Give either a dump or dives, not both');
  if (memory) requireSupport(model, 'dump');
  if (memory) return emulateDump(model, memory, context);
  const transport = model.transports.find((kind) => kind === 'serial' || kind === 'irda');
  return emulate(model, {
    transport,
    serial,
    firmware,
    dives: files.map((file) => readFileUpTo(file, LIMITS.recordSize)),
  });
}

function serve(port: string, emulator: Emulator): Observable<string> {
  if (!/^tcp:/i.test(port)) return serveOnPort(port, emulator);
  const [, number] = /^tcp:(?:\/\/(?:127\.0\.0\.1|localhost)?:)?(\d{1,5})\/?$/i.exec(port) ?? [];
  if (number && Number(number) < 65_536) return serveOnLoopback(Number(number), emulator);
  throw new DiveStreamError('invalid-argument', `Cannot listen on ${port}`, {
    hint: 'It listens only on this computer: write tcp://127.0.0.1:PORT, with 0 for any free port.',
  });
}

async function run(port: string, files: string[], options: Options, command: Command): Promise<void> {
  const globals = globalsOf(command);
  const announce = (address: string): void => {
    writeOut(`${address}\n`);
    if (!globals.quiet) say('The emulator is ready. Ctrl-C stops it.');
  };
  const stopped = merge(fromEvent(process, 'SIGINT'), fromEvent(process, 'SIGTERM'));
  const serving = serve(port, emulatorFor(files, options, globals)).pipe(tap(announce), takeUntil(stopped));
  await lastValueFrom(serving, { defaultValue: undefined });
}

export const addTo = (program: Command): Command =>
  program
    .command('emulate')
    .description('act as a dive computer, for testing other programs')
    .argument('<port>', 'a serial port, or tcp://127.0.0.1:PORT')
    .argument('[dives...]', 'the raw dives that it holds, newest first')
    .option('--dump <file>', 'a memory dump, in place of dives')
    .option('--serial <number>', 'its serial number', wholeNumber)
    .option('--firmware <number>', 'its firmware version', wholeNumber)
    .action(run);
