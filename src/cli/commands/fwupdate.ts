import type { Command } from 'commander';
import { readFileUpTo } from '../../files.js';
import { checkFirmware, DiveStreamError, updateFirmware } from '../../index.js';
import { confirmRisk } from '../asking.js';
import { choose } from '../choosing.js';
import { performed, withConnection, type ConnectionOptions } from '../connection.js';
import { globalsOf } from '../globals.js';
import { say } from '../terminal.js';

const LARGEST_FILE = 2 ** 26;

interface Options extends ConnectionOptions {
  firmware: string;
  yes?: boolean;
}

async function run(port: string | undefined, options: Options, command: Command): Promise<void> {
  const globals = globalsOf(command);
  const file = readFileUpTo(options.firmware, LARGEST_FILE);
  const { model, transport } = await choose(port, options.transport, globals);
  try {
    checkFirmware(model, file);
  } catch (error) {
    const isOfFile = error instanceof DiveStreamError && error.code === 'data-format';
    throw isOfFile ? error.reworded(`${options.firmware}: ${error.message}`) : error;
  }
  say('Download its dives and charge it first, and do not interrupt the update.');
  await confirmRisk(`The firmware of the ${model.name} will be replaced with ${options.firmware}.`, options.yes);
  await performed(transport, { ...globals, expected: model }, options, (link, choices) =>
    updateFirmware(model, link, file, choices),
  );
  if (!globals.quiet) say('The firmware was sent. Check the version and the settings on the device before you dive.');
}

export const addTo = (program: Command): Command =>
  withConnection(program.command('fwupdate').description("replace the device's firmware, which can ruin it"))
    .requiredOption('-f, --firmware <file>', "the maker's firmware file")
    .option('-y, --yes', 'do not ask for confirmation')
    .action(run);
