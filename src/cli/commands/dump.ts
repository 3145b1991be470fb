import type { Command } from 'commander';
import { DiveStreamError, dump } from '../../index.js';
import { choose } from '../choosing.js';
import { connected, withConnection, type ConnectionOptions } from '../connection.js';
import { globalsOf, hexadecimal } from '../options.js';
import { writeMemory } from '../output.js';
import { reporting } from '../reporting.js';
import { isStandardOutput } from '../sink.js';

export function requireBinaryOutput(output: string | undefined): void {
  if (!isStandardOutput(output) || !process.stdout.isTTY) return;
  throw new DiveStreamError('invalid-argument', 'A memory dump cannot be shown on a terminal', {
    hint: 'Name a file with -o.',
  });
}

async function run(
  port: string | undefined,
  options: ConnectionOptions & { output?: string },
  command: Command,
): Promise<void> {
  const globals = globalsOf(command);
  const { timeout, retries, verify, output } = options;
  requireBinaryOutput(output);
  const { model, transport: bare } = await choose(port, options.transport, globals);
  await connected(bare, globals, (transport, signal) =>
    writeMemory(dump(model, transport, { timeout, retries, verify, signal }).pipe(reporting(globals)), output),
  );
}

export const addDump = (program: Command): Command =>
  withConnection(program.command('dump').description("download the device's whole memory"))
    .option('-o, --output <file>', 'where to write')
    .option('-p, --fingerprint <hex>', 'accepted as by dctool; a dump is always whole', hexadecimal)
    .action(run);
