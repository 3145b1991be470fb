import {
  bcd, field, memoryAccess, newestFirst, step, u16be, type Backend, type DeviceInfo, type Field, type Memory,
  type Script, type Wire
} from '../../../driver/index.js';
import { divesIn } from '../common/logbook.js';
import { PAGE_SIZE } from '../common/memory-map.js';
import { layoutIn, listingIn } from './flash-map.js';
import { designOf, type Design } from './models.js';
import { enter } from './pairing.js';
import { startOf } from './parser.js';
import { flashOf, readCalibration, readFlashMap, sendPassword } from './protocol.js';

const MODEL_IN_ID = field(12, u16be);
const SERIAL_IN_CALIBRATION: Field = (table) => bcd(14)(table) * 10_000 + bcd(13)(table) * 100 + bcd(12)(table);

interface Device {
  info: DeviceInfo;
  design: Design;
  flashMap: Uint8Array;
  flash: Memory;
}

function* greet(wire: Wire): Script<Device> {
  const model = MODEL_IN_ID(yield* enter(wire));
  const design = designOf(model);
  yield* step(sendPassword(wire, design.password));
  const serial = SERIAL_IN_CALIBRATION(yield* step(readCalibration(wire)));
  const flashMap = yield* step(readFlashMap(wire));
  return { info: { model, firmware: 0, serial }, design, flashMap, flash: flashOf(wire, design.memory.size) };
}

export const backend: Backend = {
  policy: { timeout: 3000, retries: 4, quiet: 300 },
  hint: 'Switch on its Bluetooth, and close any other app that connects to it.',

  download: newestFirst(
    function* (wire, job) {
      const { info, design, flashMap, flash } = yield* greet(wire);
      yield* job.identify(info);
      const layout = layoutIn(wire, flashMap, design.memory, flash);
      // A profile can end at any byte, but the rings are read in whole pages.
      const memory = { ...flash, alignment: PAGE_SIZE };
      const listing = listingIn(flashMap, design, memory, layout);
      yield* divesIn(wire, job, { model: info.model, memory, layout, listing, startOf });
    },
    { listsFirst: true },
  ),

  ...memoryAccess(function* (wire) {
    const { info, flashMap, flash } = yield* greet(wire);
    return {
      memory: flash,
      describe: () => [
        { type: 'vendor', data: flashMap },
        { type: 'devinfo', ...info },
      ],
    };
  }),

  dumpHoldsDives: true,
};
