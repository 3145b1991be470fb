import type { Command } from 'commander';
import { lastValueFrom } from 'rxjs';
import { timesync } from '../../index.js';
import { choose } from '../choosing.js';
import { connected, withConnection, type ConnectionOptions } from '../connection.js';
import { globalsOf } from '../options.js';
import { reporting } from '../reporting.js';
import { say } from '../terminal.js';

async function run(
  port: string | undefined,
  options: ConnectionOptions & { zone?: string },
  command: Command,
): Promise<void> {
  const globals = globalsOf(command);
  const { timeout, retries, zone: timeZone } = options;
  const { model, transport: bare } = await choose(port, options.transport, globals);
  await connected(bare, globals, async (transport, signal) => {
    const events = timesync(model, transport, { timeout, retries, timeZone, signal });
    await lastValueFrom(events.pipe(reporting(globals)), { defaultValue: undefined });
  });
  if (!globals.quiet) say('The clock is set.');
}

export const addTimesync = (program: Command): Command =>
  withConnection(program.command('timesync').description("set the device's clock to this computer's"))
    .option('--zone <name>', 'show the time of this zone, such as Africa/Cairo')
    .action(run);
