import type { Command } from 'commander';
import { download } from '../../index.js';
import { demoDevice, virtualLink } from '../../testing/index.js';
import { recorded } from '../connection.js';
import { deviceNamer } from '../device-name.js';
import { globalsOf } from '../globals.js';
import { withOutput, writeDives, type OutputOptions } from '../output.js';
import { reporting } from '../reporting.js';
import { say } from '../terminal.js';

/** About that of a Bluetooth link, in milliseconds. */
const LATENCY = 8;

async function run(options: OutputOptions, command: Command): Promise<void> {
  const globals = globalsOf(command);
  const { model, emulator } = demoDevice();
  if (!globals.quiet) say(`Downloading from an emulated ${model.name} at 115200 baud.`);
  await recorded(virtualLink(emulator, { latency: LATENCY }), globals, (transport, signal) =>
    writeDives(
      download(model, transport, { signal }).pipe(
        reporting({ ...globals, device: model.name, expected: model }, !globals.verbose),
      ),
      options,
      deviceNamer(globals, model),
    ),
  );
}

export const addTo = (program: Command): Command =>
  withOutput(program.command('demo').description('download made-up dives from an emulated device')).action(run);
