import { gasOf, type Draft, type Gas, type Sample, type Tank, type Usage } from '../../../driver/index.js';
import type { Blocks } from './blocks.js';
import type { ProfileReader } from './samples.js';
import { FIRST_WIRED_CHANNEL, samplesAreWired, transmitterOf, type GasSlot } from './settings.js';

/** On a rebreather the first letter of a transmitter's name tells what it is on. */
const USAGE_BY_INITIAL: Record<string, Usage> = { O: 'oxygen', D: 'diluent' };

const BATTERY_STATES = ['normal', 'low', 'critical'] as const;

/** Lists the gases that were breathed or switched on, and gives the samples their numbers in that list. */
export function listGases(slots: GasSlot[], switches: Sample[], hasLoop: boolean): Gas[] {
  const breathed = new Set(switches.map((sample) => slots[sample.gas!]));
  const listed = slots.filter(
    (slot) =>
      breathed.has(slot) || (slot.oxygen + slot.helium > 0 && slot.enabled !== false && (hasLoop || !slot.isDiluent)),
  );
  const numbers = new Map(listed.map((slot, number) => [slot, number]));
  for (const sample of switches) sample.gas = numbers.get(slots[sample.gas!]!)!;
  return listed.map(({ oxygen, helium, isDiluent, enabled }) => {
    const gas = gasOf(oxygen, helium);
    if (isDiluent) gas.usage = 'diluent';
    gas.enabled = enabled;
    return gas;
  });
}

/** Lists the channels that gave a pressure, and gives the samples their numbers in that list. */
export function listTanks(
  blocks: Blocks,
  heard: ProfileReader['channels'],
  draft: Draft,
  { hasLoop, isFromWatch }: Record<'hasLoop' | 'isFromWatch', boolean>,
): Tank[] {
  const channels = [...heard.keys()].filter((channel) => heard[channel]);
  if (channels.length < heard.length) {
    for (const { pressures = [] } of draft.samples)
      for (const reading of pressures) reading.tank = channels.indexOf(reading.tank);
  }

  const hasWired = samplesAreWired(blocks) || channels.some((channel) => channel >= FIRST_WIRED_CHANNEL);
  return channels.map((channel, number): Tank => {
    const tank: Tank = draft.pressuresOf(number);
    const state = BATTERY_STATES[heard[channel]!.batteryRank];
    if (channel >= FIRST_WIRED_CHANNEL) tank.usage = channel === FIRST_WIRED_CHANNEL ? 'diluent' : 'oxygen';
    else Object.assign(tank, transmitterOf(blocks, channel, isFromWatch), { battery: state && { state } });
    if (hasLoop && !hasWired) tank.usage = USAGE_BY_INITIAL[tank.name?.[0] ?? ''];
    return tank;
  });
}
