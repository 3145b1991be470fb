import { listDives, type Model } from '../../../../src/index.js';
import type { Emulator } from '../../../../src/testing/index.js';
import { bench, downloadFrom } from '../../../support/running.js';

interface Device {
  model: Model;
  emulator: Emulator;
}

export async function startsOf({ model, emulator }: Device) {
  const listed = await listDives(model, bench(emulator).transport);
  const { dives } = await downloadFrom(model, emulator);
  return { listed: listed.map(({ start }) => start), parsed: dives.map(({ dive }) => dive!.start) };
}

export async function withCheckpoint({ model, emulator }: Device) {
  let checkpoint: string | undefined;
  const { keys } = await downloadFrom(model, emulator, { onCheckpoint: (key) => (checkpoint = key) });
  return { keys, checkpoint };
}
