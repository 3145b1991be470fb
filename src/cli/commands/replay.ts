import type { Command } from 'commander';
import { Subject } from 'rxjs';
import { DiveStreamError, repeatLog, type RepeatOptions, type Repetition } from '../../index.js';
import { logFile } from '../../node.js';
import { DASHBOARD_FLAG, mirrored } from '../dashboard-feeds.js';
import { deviceNamer } from '../device-name.js';
import { requireBinaryOutput, saveMemory } from '../dump-file.js';
import { hexadecimal } from '../flags.js';
import { globalsOf, modelIfGiven } from '../globals.js';
import { withOutput, writeDives, type OutputOptions } from '../output.js';
import { reporting } from '../reporting.js';
import { refuseToOverwrite } from '../sink.js';

interface Options extends OutputOptions {
  fingerprint?: string;
  dump?: boolean;
  strict?: boolean;
  dashboard?: boolean;
}

function open(file: string, options: RepeatOptions): Repetition {
  const log = logFile(file);
  try {
    return repeatLog(log, options);
  } catch (error) {
    throw error instanceof DiveStreamError && !error.message.includes(file)
      ? error.reworded(`${file}: ${error.message}`)
      : error;
  }
}

async function run(file: string, options: Options, command: Command): Promise<void> {
  const globals = globalsOf(command);
  const { fingerprint, strict, output } = options;
  refuseToOverwrite(output, [file]);
  const lines = new Subject<string>();
  const { operation, model, events } = open(file, {
    model: modelIfGiven(globals),
    operation: options.dump ? 'dump' : 'download',
    fingerprint,
    strict,
    writeLine: options.dashboard ? (line) => lines.next(line) : undefined,
  });
  if (operation !== 'download') requireBinaryOutput(output);
  await mirrored(options, model.name, async (mirror) => {
    lines.subscribe(mirror.writeLine);
    const reported = events.pipe(mirror.events, reporting({ ...globals, expected: model }, false));
    await (operation === 'download'
      ? writeDives(reported, options, deviceNamer(globals, model))
      : saveMemory(reported, output, model.name));
  });
}

export const addTo = (program: Command): Command =>
  withOutput(program.command('replay').description('repeat the download or dump that a log recorded'))
    .argument('<log>', 'a log of divestream, dctool, Subsurface or another user of libdivecomputer')
    .option('-p, --fingerprint <hex>', 'the fingerprint that was used, if the log does not say', hexadecimal)
    .option('--dump', 'the log is of a memory dump, and does not say so')
    .option('--strict', 'fail at the first line that differs, instead of looking answers up')
    .option(...DASHBOARD_FLAG)
    .action(run);
