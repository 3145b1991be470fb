import type { Command } from 'commander';
import { from } from 'rxjs';
import { readFileUpTo } from '../../files.js';
import {
  DiveStreamError, LIMITS, parse, type ExportedDive, type Model, type RawDive, type WarningEvent
} from '../../index.js';
import { deviceNamer } from '../device-name.js';
import { secondsSince1970, wholeNumber } from '../flags.js';
import { globalsOf, modelOf } from '../globals.js';
import { withOutput, writeDives, type OutputOptions } from '../output.js';
import { reporting } from '../reporting.js';
import { refuseToOverwrite } from '../sink.js';
import { fail } from '../terminal.js';

interface Options extends OutputOptions {
  devtime?: number;
  systime?: number;
}

function parseFile(file: string, model: Model, context: Omit<RawDive, 'data'>): ExportedDive {
  const record = { ...context, data: readFileUpTo(file, LIMITS.recordSize) };
  try {
    return { type: 'dive', record, dive: parse(record) };
  } catch (cause) {
    throw new DiveStreamError(
      'data-format',
      `${file} is not a dive of the ${model.name}. ${(cause as Error).message}`,
      {
        hint: 'Check the device. A file must hold one dive, as "download -f raw" writes it.',
        cause,
      },
    );
  }
}

function* parseAll(
  files: string[],
  model: Model,
  { devtime, systime }: Options,
): Generator<ExportedDive | WarningEvent> {
  const context = {
    family: model.family,
    model: model.number,
    downloadedAt: new Date(systime ? systime * 1000 : Date.now()).toISOString(),
    ...(devtime !== undefined && { clock: { deviceTime: devtime, hostTime: systime ?? 0 } }),
  };
  for (const file of files) {
    try {
      const event = parseFile(file, model, context);
      for (const trouble of event.dive?.warnings ?? [])
        yield { type: 'warning', code: 'dive-data', message: `${file}: ${trouble}` };
      yield event;
    } catch (error) {
      fail(error);
    }
  }
}

async function run(files: string[], options: Options, command: Command): Promise<void> {
  const globals = globalsOf(command);
  refuseToOverwrite(options.output, files);
  const model = modelOf(globals);
  await writeDives(
    from(parseAll(files, model, options)).pipe(reporting(globals)),
    options,
    deviceNamer(globals, model),
  );
}

export const addTo = (program: Command): Command =>
  withOutput(program.command('parse').description('decode dives that were downloaded in the raw format'))
    .argument('<files...>', 'a file for each dive')
    .option('-d, --devtime <ticks>', "the device's clock at the download", wholeNumber)
    .option('-s, --systime <seconds>', 'the time of the download, since 1970', secondsSince1970)
    .action(run);
