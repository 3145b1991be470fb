import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { encodeRecord, fileNameOf } from '../../src/dives/logbook/record-file.js';
import { downloadDives } from '../../src/index.js';
import { demoDevice, fastForward, virtualLink } from '../../src/testing/index.js';

/** Fills a folder with copies of the demo's dives. `Logbook.add` would wait for the disk each time. */
export async function fillLogbook(folder: string, count: number) {
  const { model, emulator } = demoDevice();
  const { dives } = await downloadDives(model, virtualLink(emulator, { scheduler: fastForward() }));
  for (let index = 0; index < count; index++) {
    const { record } = dives[index % dives.length];
    const copy = { ...record, key: `${record.key}${index}` };
    writeFileSync(join(folder, fileNameOf(copy)), encodeRecord(copy));
  }
}
