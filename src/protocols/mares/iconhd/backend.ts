import {
  DiveStreamError, memoryAccess, newestFirst, section, step, steps, toAscii, u32le, type Backend, type Model,
  type Script, type Wire
} from '../../../driver/index.js';
import { objectDives, ringDives, type Device } from './logbook.js';
import { dialectOf, modelNumbered, MODELS, SERIAL_ADDRESS, type MaresModel, type MemoryMap } from './models.js';
import {
  ACK, END, openLine, readFlashSize, readMemory, readVersion, setTime, VERSION, type Channel
} from './protocol.js';

function* memoryMapOf(channel: Channel, { memory, largerMemory }: MaresModel): Script<MemoryMap> {
  if (!largerMemory) return memory;
  const size = yield* step(readFlashSize(channel));
  if (size === undefined)
    channel.wire.warn('unknown-device', 'The device does not tell its flash size; assuming the smaller one');
  return size !== undefined && size > memory.size ? largerMemory : memory;
}

function* greet(wire: Wire, chosen: Model): Script<Device> {
  const channelTo = (model: MaresModel): Channel => ({ wire, dialect: dialectOf(model, wire.link.kind) });
  yield* step(openLine(wire));
  const version = yield* step(readVersion(channelTo(modelNumbered(chosen.number)!)));
  const name = toAscii(section(version, VERSION.nameAt, VERSION.nameSize));
  const named = MODELS.find(({ calledBy }) => calledBy === name);
  if (!named)
    wire.warn(
      'unknown-device',
      `The device calls itself "${name}", which is not known; going on as for the ${chosen.name}`,
    );
  const model = named ?? modelNumbered(chosen.number)!;
  // Several products are called Puck, so the device's word also decides how it is spoken to.
  const channel = channelTo(model);
  const memoryMap = yield* memoryMapOf(channel, model);
  return {
    channel,
    version,
    model,
    memory: { ...memoryMap, wire, read: (address, size) => readMemory(channel, address, size) },
  };
}

/** Bytes that have slipped into an answer push its trailer out behind it, and another answer opens with an ACK. */
const isSpare = (surplus: Uint8Array): boolean => !surplus.includes(END) && !surplus.includes(ACK);

export const backend: Backend = {
  // A late answer has been seen to trail its time-out by most of a second.
  policy: { timeout: 3000, retries: 4, quiet: 1000, isSpare },
  hint: 'The clip must sit firmly on the contacts, and the display show that it is ready for the PC.',
  dumpHoldsDives: true,
  lacks: ({ number }, capability) => capability === 'dives-in-dump' && modelNumbered(number)?.format === 'objects',

  download: newestFirst(function* (wire, job) {
    const device = yield* greet(wire, job.model);
    job.emit({ type: 'vendor', data: device.version });
    const { format } = device.model;
    yield* format === 'objects' ? objectDives(job, device) : ringDives(job, device, format);
  }),

  timesync: (wire, chosen, now) =>
    steps(function* () {
      yield* step(setTime((yield* greet(wire, chosen)).channel, now));
    }),

  ...memoryAccess(function* (wire, chosen) {
    const { channel, version, model, memory } = yield* greet(wire, chosen);
    if (channel.dialect === 'whole-packets')
      throw new DiveStreamError('unsupported', `The ${chosen.name} does not let its memory be read`);
    return {
      memory,
      describe: (dump) => [
        { type: 'vendor', data: version },
        { type: 'devinfo', model: model.number, firmware: 0, serial: u32le(dump, SERIAL_ADDRESS) },
      ],
    };
  }),
};
