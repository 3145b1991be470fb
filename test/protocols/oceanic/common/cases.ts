import type { Model } from '../../../../src/index.js';
import type { MemoryMap } from '../../../../src/protocols/oceanic/common/memory-map.js';
import { toAscii } from '../../../../src/streams/bytes/bytes.js';
import { ringAddress } from '../../../../src/streams/index.js';
import { range } from '../../../support/building.js';
import type { Call, Case } from '../../../support/kit.js';

/** A case for each of the two calls that the cabled families have. */
export function callCases(
  model: Model,
  calls: Record<'readVersionText' | 'keepAlive', Call['ours']>,
  suffix = '',
  options: Case['options'] = {},
): Case[] {
  const prefix = `int oceanic_${model.family}_device`;
  const version: Call['theirs'] = (reference) => {
    const text = new Uint8Array(16);
    reference.invoke(`${prefix}_version(void *, void *, uint)`, text, text.length);
    return toAscii(text) || undefined;
  };
  const keepAlive: Call['theirs'] = (reference) => reference.invoke(`${prefix}_keepalive(void *)`);
  const common = { model, count: 0, options };
  return [
    { ...common, name: `version${suffix}`, operation: { name: 'call', ours: calls.readVersionText, theirs: version } },
    { ...common, name: `keep-alive${suffix}`, operation: { name: 'call', ours: calls.keepAlive, theirs: keepAlive } },
  ];
}

/** A memory of 32 KiB must hold four of the largest dives that a test asks for. */
export const MOST_SAMPLES = 320;

/** Dives, newest first. The oldest profile wraps around the end of the ring, and the next is followed by a gap. */
export function alongRing(memory: MemoryMap, count: number, diveAt: (address: number, index: number) => Uint8Array) {
  const pageSize = memory.highMemory ? 256 : 16;
  let address = memory.profiles.end - (memory.highMemory ? 256 : 64);
  return range(count)
    .map((index) => {
      const dive = diveAt(address, index);
      const pages = Math.ceil((dive.length - memory.entrySize) / pageSize) + (index === 1 ? 1 : 0);
      address = ringAddress(memory.profiles, address + pages * pageSize);
      return dive;
    })
    .reverse();
}
