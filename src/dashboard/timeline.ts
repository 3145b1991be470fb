import type { Deco, Dive, Sample } from '../index.js';
import { eventText, gasText } from './format.js';

/** A value for each sample, or `undefined` where it has none. */
export type Channel = (number | undefined)[];

/** A gas switch or an event, at the index of its sample. */
export interface Marker {
  index: number;
  kind: 'gas' | 'event';
  text: string;
}

/** A dive's samples, by channel. */
export interface Timeline {
  time: number[];
  depth: Channel;
  /** The depth of the stop that the device asked for. */
  ceiling: Channel;
  temperature: Channel;
  tanks: { name: string; pressure: Channel }[];
  markers: Marker[];
}

export const hasValues = (channel: Channel): boolean => channel.some((value) => value !== undefined);

/** The last value up to that index, since many devices record one only now and then. */
export const valueAt = <T>(values: (T | undefined)[], index: number): T | undefined =>
  values.findLast((value, at) => at <= index && value !== undefined);

function ceilings(samples: Sample[]): Channel {
  let deco: Deco | undefined;
  const depths = samples.map((sample) => {
    deco = sample.deco ?? deco;
    return deco?.type === 'deco-stop' ? deco.depth : 0;
  });
  return depths.some(Boolean) ? depths : [];
}

function markersOf({ samples, gases }: Dive): Marker[] {
  let breathed: number | undefined;
  return samples.flatMap(({ gas = breathed, events = [] }, index) => {
    const switchedTo = gas === breathed ? undefined : gases[(breathed = gas)!];
    const markers = events.map((event): Marker => ({ index, kind: 'event', text: eventText(event) }));
    return switchedTo ? [{ index, kind: 'gas', text: gasText(switchedTo) }, ...markers] : markers;
  });
}

export function timelineOf(dive: Dive): Timeline {
  const { samples } = dive;
  const tanks = dive.tanks.map(({ name }, index) => ({
    name: name ?? `Tank ${index + 1}`,
    pressure: samples.map(({ pressures }) => pressures?.find(({ tank }) => tank === index)?.pressure),
  }));
  return {
    time: samples.map(({ time }) => time),
    depth: samples.map(({ depth }) => depth),
    ceiling: ceilings(samples),
    temperature: samples.map(({ temperature }) => temperature),
    tanks: tanks.filter(({ pressure }) => hasValues(pressure)),
    markers: markersOf(dive),
  };
}
