// What the Nemo, the Puck and the Darwin share in getting at their dives.
import {
  bytes, memoryInHand, NO_BYTES, paged, readRange, remembering, step, u16be, type DeviceInfo, type Job, type Memory,
  type Script
} from '../../../driver/index.js';

export const SERIAL_ADDRESS = 8;

/** How much of the progress bar goes to reading a whole memory. The rest is for handing over its dives. */
export const TRANSFER_SHARE = 0.95;

export const deviceIn = (head: Uint8Array, model: number): DeviceInfo => ({
  model,
  firmware: 0,
  serial: u16be(head, SERIAL_ADDRESS),
});

/**
 * The memory to find a job's dives in, of which no packet is fetched twice. A first download reads all of it
 * beforehand, as libdivecomputer does. A later one reads what it needs.
 */
export function* logbookMemory(job: Job, device: Memory, firstPacket = NO_BYTES): Script<Memory> {
  const { size, packetSize } = device;
  if (job.demand === 'all') {
    const rest = { address: firstPacket.length, size: size - firstPacket.length };
    return memoryInHand(bytes(firstPacket, yield* step(readRange(device, rest, job.progress.part(0, TRANSFER_SHARE)))));
  }
  const kept = remembering(device);
  const read = paged(packetSize, (address) => kept.read(address, packetSize));
  return { size, packetSize, alignment: packetSize, read };
}
