import type { Command } from 'commander';
import { DiveStreamError } from '../../index.js';
import { SCANNED_KINDS, type ScannedKind } from '../../node.js';
import { absenceOf, likelyModels, obstacleLines, survey } from '../choosing.js';
import { choice, seconds as timeInSeconds } from '../flags.js';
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
  const seen = await survey(transport, modelIfGiven(globals), {
    all,
    duration: Math.round(seconds * 1000),
    radio: globals.radio,
  });
  const { kinds, devices, obstacles } = seen;
  if (kinds.length === 1 && obstacles[0]) throw obstacles[0].error;
  if (obstacles.length > 0 && obstacles.length === kinds.length && devices.length === 0)
    throw new DiveStreamError('no-device', absenceOf('dive computer', seen), { hint: obstacleLines(seen).join('\n') });
  const rows = devices.map((device) =>
    [device.kind, device.address, device.name ?? '', likelyModels(device)].map(harmless),
  );
  if (rows.length > 0) writeOut(table([['Transport', 'Address', 'Name', 'Device'], ...rows]));
  // An empty list would pass for "nothing is there", so even -q does not hide why it may be empty.
  if (!globals.quiet || rows.length === 0) obstacleLines(seen).forEach(say);
  if (!globals.quiet && rows.length === 0) say(`${absenceOf('dive computer', seen)}.`);
}

export const addTo = (program: Command): Command =>
  program
    .command('scan')
    .description('look for dive computers')
    .addOption(choice('-t, --transport <name>', 'look only here', SCANNED_KINDS))
    .option('--seconds <number>', 'how long to listen for Bluetooth devices', timeInSeconds, 5)
    .option('--all', 'also show what is not known to be a dive computer')
    .action(run);
