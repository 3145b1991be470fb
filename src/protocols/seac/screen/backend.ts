import {
  bytes, field, memoryAccess, newestFirst, readFields, ringSize, step, u32le, type Backend, type DeviceInfo,
  type Script, type VendorEvent, type Wire
} from '../../../driver/index.js';
import { divesOf } from './logbook.js';
import { designOf, type Design } from './models.js';
import { describeHardware, describeSoftware, DESCRIPTION_SIZE, memoryOf, START, wake } from './protocol.js';

const HARDWARE = { model: field(0x04, u32le), serial: field(0x10, u32le) };

function* greet(wire: Wire): Script<{ design: Design; info: DeviceInfo; greeting: VendorEvent }> {
  yield* step(wake(wire));
  const hardware = yield* step(describeHardware(wire));
  const software = yield* step(describeSoftware(wire));
  const data = bytes(hardware, software ?? []);
  if (data.length > 2 * DESCRIPTION_SIZE) {
    wire.warn('unknown-device', 'The device describes itself at greater length than any known firmware');
  }
  const { model, serial } = readFields(HARDWARE, hardware);
  const design = designOf(model);
  const firmware = software ? u32le(software, design.firmwareAt) : 0;
  return { design, info: { model, firmware, serial }, greeting: { type: 'vendor', data } };
}

export const backend: Backend = {
  policy: { timeout: 1000, retries: 4, quiet: 100, isSpare: (surplus) => !surplus.includes(START) },
  // Over BLE an answer begins after 2.2 s, and now and then after 5.6 s.
  policyOn: { ble: { timeout: 6000 } },
  hint: 'Switch it on, and seat the cable on its contacts or start its Bluetooth.',

  download: newestFirst(
    function* (wire, job) {
      const { design, info, greeting } = yield* greet(wire);
      yield* job.identify(info);
      job.emit(greeting);
      yield* divesOf(wire, job, design);
    },
    { listsFirst: true },
  ),

  ...memoryAccess(function* (wire) {
    const { design, info, greeting } = yield* greet(wire);
    return {
      memory: memoryOf(wire, design),
      dumped: { address: design.log.begin, size: ringSize(design.log) },
      describe: () => [{ type: 'devinfo', ...info }, greeting],
    };
  }),
};
