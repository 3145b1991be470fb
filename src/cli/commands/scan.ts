import type { Command } from 'commander';
import { SCANNED_KINDS, type ScannedKind } from '../../node.js';
import { likelyModels, survey } from '../choosing.js';
import { choice, wholeNumber } from '../flags.js';
import { globalsOf, modelIfGiven } from '../globals.js';
import { table } from '../table.js';
import { harmless, say } from '../terminal.js';
import { writeOut } from '../writing.js';

interface Options {
  transport?: ScannedKind;
  seconds: number;
  all?: boolean;
}

async function run({ transport, seconds, all }: Options, command: Command): Promise<void> {
  const globals = globalsOf(command);
  const { kinds, devices, obstacles } = await survey(transport, modelIfGiven(globals), {
    all,
    duration: seconds * 1000,
  });
  if (kinds.length === 1 && obstacles[0]) throw obstacles[0];
  const rows = devices.map((device) =>
    [device.kind, device.address, device.name ?? '', likelyModels(device)].map(harmless),
  );
  if (rows.length > 0) writeOut(table([['Transport', 'Address', 'Name', 'Device'], ...rows]));
  if (globals.quiet) return;
  for (const { message, hint = '' } of obstacles) say(`${message}. ${hint}`.trim());
  if (rows.length === 0) say('No dive computer was found.');
}

export const addTo = (program: Command): Command =>
  program
    .command('scan')
    .description('look for dive computers')
    .addOption(choice('-t, --transport <name>', 'look only here', SCANNED_KINDS))
    .option('--seconds <number>', 'how long to listen for Bluetooth devices', wholeNumber, 5)
    .option('--all', 'also show what is not known to be a dive computer')
    .action(run);
