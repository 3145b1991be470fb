import { expect } from 'vitest';
import { listDives } from '../../../../src/index.js';
import { sampleDevice } from '../../../support/kits.js';
import { bench, downloadFrom } from '../../../support/running.js';

export async function expectListedStarts(family: string, name: string) {
  const { model, emulator } = sampleDevice(family, name);
  const starts = (await downloadFrom(model, emulator)).dives.map(({ dive }) => dive!.start);
  expect(starts.filter(Boolean)).toHaveLength(3);
  expect((await listDives(model, bench(emulator).transport)).map(({ start }) => start)).toEqual(starts);
}
