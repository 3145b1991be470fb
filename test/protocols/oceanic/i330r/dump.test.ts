import { expect, it } from 'vitest';
import { divesInDump } from '../../../../src/index.js';
import { erasedMemory, writeToRing } from '../../../../src/driver/emulation.js';
import { writeProfiles } from '../../../../src/protocols/oceanic/common/emulated-memory.js';
import { designOf } from '../../../../src/protocols/oceanic/i330r/models.js';
import { joinBytes } from '../../../../src/streams/bytes/bytes.js';
import { sampleDevice } from '../../../support/kits.js';
import { outcomeOf } from '../../../support/running.js';

it.each(['list', 'ring'])('finds the dives of a %s in a dump that has no flash map', async (name) => {
  const { model, dives, data } = sampleDevice('i330r', name, { count: 5, samples: 9 });
  const { memory: layout, listsNewestFirst } = designOf(model.number);
  const { logbook, entrySize } = layout;
  const image = erasedMemory(layout.size);
  const entries = dives.map((dive) => dive.subarray(0, entrySize));
  writeProfiles(image, layout, dives);
  if (listsNewestFirst) image.set(joinBytes(entries), logbook.begin);
  else writeToRing(image, logbook, logbook.end - 2 * entrySize, joinBytes(entries.reverse()));
  expect(await outcomeOf(divesInDump(model, image))).toMatchObject({ data, error: undefined, warnings: [] });
});

it('refuses a dump of another size', async () => {
  const { error } = await outcomeOf(divesInDump(sampleDevice('i330r', 'list').model, new Uint8Array(4096)));
  expect(error).toMatchObject({ code: 'data-format', message: expect.stringContaining('not 4096') });
});
