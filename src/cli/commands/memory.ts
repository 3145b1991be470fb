import type { Command } from 'commander';
import { readFileUpTo } from '../../files.js';
import { DiveStreamError, dump, LIMITS, readMemory, requireSupport, writeMemory } from '../../index.js';
import { confirmRisk } from '../asking.js';
import { choose } from '../choosing.js';
import { connected, performed, withConnection, type ConnectionOptions } from '../connection.js';
import { requireBinaryOutput, saveMemory } from '../dump-file.js';
import { hexadecimal, wholeNumber } from '../flags.js';
import { globalsOf } from '../globals.js';
import { reporting } from '../reporting.js';
import { say } from '../terminal.js';

interface ReadOptions extends ConnectionOptions {
  address?: number;
  count?: number;
  output?: string;
}

interface WriteOptions extends ConnectionOptions {
  address: number;
  count?: number;
  input: string;
  yes?: boolean;
}

async function read(port: string | undefined, options: ReadOptions, command: Command): Promise<void> {
  const globals = globalsOf(command);
  const { timeout, retries, verify, output, address, count = 0 } = options;
  requireBinaryOutput(output);
  const { model, transport: bare } = await choose(port, options.transport, globals);
  await connected(bare, globals, (transport, signal) => {
    const choices = { timeout, retries, verify, signal };
    if (address === undefined)
      return saveMemory(
        dump(model, transport, choices).pipe(reporting({ ...globals, expected: model })),
        output,
        model.name,
      );
    return saveMemory(
      readMemory(model, transport, { address, size: count }, choices).pipe(reporting({ ...globals, expected: model })),
      output,
    );
  });
}

async function write(port: string | undefined, options: WriteOptions, command: Command): Promise<void> {
  const globals = globalsOf(command);
  const { address, input, count } = options;
  const data = readFileUpTo(input, LIMITS.recordSize);
  if (data.length === 0 || data.length !== (count ?? data.length))
    throw new DiveStreamError('invalid-argument', `${input} has ${data.length} bytes${count ? `, not ${count}` : ''}`);
  const { model, transport } = await choose(port, options.transport, globals);
  requireSupport(model, 'write');
  await confirmRisk(
    `${data.length} bytes will be written at 0x${address.toString(16)} in the ${model.name}.`,
    options.yes,
  );
  await performed(transport, { ...globals, expected: model }, options, (link, choices) =>
    writeMemory(model, link, { address, data }, choices),
  );
  if (!globals.quiet) say('The bytes were written, and read back the same.');
}

export function addTo(program: Command): void {
  withConnection(program.command('dump').description("download the device's whole memory"))
    .option('-o, --output <file>', 'where to write; what "extract" needs besides goes into <file>.json')
    .option('-p, --fingerprint <hex>', 'accepted as by dctool; a dump is always whole', hexadecimal)
    .action(read);
  withConnection(program.command('read').description("read a part of the device's memory"))
    .requiredOption('-a, --address <number>', 'where to start', wholeNumber)
    .requiredOption('-c, --count <number>', 'how many bytes', wholeNumber)
    .option('-o, --output <file>', 'where to write')
    .action(read);
  withConnection(program.command('write').description("write into the device's memory, which can ruin it"))
    .requiredOption('-a, --address <number>', 'where to start', wholeNumber)
    .requiredOption('-i, --input <file>', 'the bytes to write')
    .option('-c, --count <number>', 'how many bytes the file must have', wholeNumber)
    .option('-y, --yes', 'do not ask for confirmation')
    .action(write);
}
