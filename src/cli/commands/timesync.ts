import type { Command } from 'commander';
import { timesync } from '../../index.js';
import { choose } from '../choosing.js';
import { performed, withConnection, type ConnectionOptions } from '../connection.js';
import { globalsOf } from '../globals.js';
import { say } from '../terminal.js';

async function run(
  port: string | undefined,
  options: ConnectionOptions & { zone?: string },
  command: Command,
): Promise<void> {
  const globals = globalsOf(command);
  const { model, transport } = await choose(port, options.transport, globals);
  await performed(transport, { ...globals, expected: model }, options, (link, choices) =>
    timesync(model, link, { ...choices, timeZone: options.zone }),
  );
  if (!globals.quiet) say('The clock is set.');
}

export const addTo = (program: Command): Command =>
  withConnection(program.command('timesync').description("set the device's clock to this computer's"))
    .option('--zone <name>', 'show the time of this zone, such as Africa/Cairo')
    .action(run);
