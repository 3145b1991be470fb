import {
  isFilled, ringDistance, ringSize, section, slices, u16be, u16le, u32le, type Reader
} from '../../../driver/index.js';
import type { CochranModel } from './models.js';

/** The end pointer of a dive whose closing values were never written. */
export const UNFINISHED = 0xffffffff;

/** The flash page that holds the head is erased, and so is the next. */
const FLASH_PAGE = 0x1000;

const u32words: Reader = (data, offset) => u16be(data, offset) + u16be(data, offset + 2) * 0x10000;

export interface Config {
  diveCount: number;
  head: number;
  serial: number;
}

export function configOf({ config, logbook }: CochranModel, pages: Uint8Array): Config {
  const [short, long] = config.hasBigEndianWords ? [u16be, u32words] : [u16le, u32le];
  return {
    diveCount: short(pages, config.diveCountAt),
    head: logbook.address + long(pages, config.headAt),
    serial: long(pages, config.serialAt),
  };
}

export const sameConfig = (a: Config, b: Config): boolean =>
  a.diveCount === b.diveCount && a.head === b.head && a.serial === b.serial;

export const pointerIn = ({ entry, logbook }: CochranModel, header: Uint8Array, at: number): number =>
  logbook.address + (entry.pointerSize === 2 ? u16le : u32le)(header, at);

export const pointsIntoProfiles = ({ profiles }: CochranModel, address: number): boolean =>
  address >= profiles.begin && address <= profiles.end;

export interface LoggedDive {
  number: number;
  header: Uint8Array;
  fingerprint: Uint8Array;
  /** Counted back from the head: the newer dives, the events after this one, and its samples. */
  profile: { back: number; gap: number; size: number } | 'overwritten' | 'misplaced' | 'corrupt-entry';
}

function entriesNewestFirst(
  { entry }: CochranModel,
  logbook: Uint8Array,
  diveCount: number,
): (Omit<LoggedDive, 'profile'> & { slot: number })[] {
  const entries = [...slices(logbook, entry.size)].map((header, slot) => ({
    slot,
    header,
    number: u16le(header, entry.numberAt),
    fingerprint: section(header, entry.fingerprint.at, entry.fingerprint.size),
  }));
  const oldest = diveCount % entries.length;
  return [...entries.slice(oldest), ...entries.slice(0, oldest)]
    .reverse()
    .filter(({ fingerprint }) => !isFilled(fingerprint, 0xff));
}

/** The dives of a logbook, newest first, each with the place of its profile. */
export function divesOf(model: CochranModel, { diveCount, head }: Config, logbook: Uint8Array): LoggedDive[] {
  const { entry, profiles, hasFlash } = model;
  const isInside = (address: number): boolean => pointsIntoProfiles(model, address);
  const distance = (from: number, to: number): number =>
    isInside(from) && isInside(to) ? ringDistance(profiles, from, to) : 0;
  const endOf = (header: Uint8Array, following: number): number =>
    entry.endAt === undefined || u32le(header, entry.endAt) === UNFINISHED
      ? following
      : pointerIn(model, header, entry.endAt);

  const entries = entriesNewestFirst(model, logbook, diveCount);
  const erased =
    hasFlash && entries[0] ? distance(endOf(entries[0].header, head), head) + 2 * FLASH_PAGE - (head % FLASH_PAGE) : 0;
  let room = ringSize(profiles) - erased;
  const newer = { prelude: head, begin: head, back: 0 };

  const place = (header: Uint8Array, isInItsSlot: boolean): LoggedDive['profile'] => {
    const prelude = pointerIn(model, header, entry.preludeAt);
    const [begin, end] = [pointerIn(model, header, entry.beginAt), endOf(header, newer.begin)];
    if (!hasFlash && !(isInside(begin) && isInItsSlot)) return 'corrupt-entry';
    room -= distance(prelude, newer.prelude);
    newer.prelude = prelude;
    if (room < 0) return 'overwritten';
    if (!isInside(begin) || !isInside(end)) return 'misplaced';
    const profile = { back: newer.back, gap: distance(end, newer.begin), size: distance(begin, end) };
    const back = profile.back + profile.gap + profile.size;
    if (back > ringSize(profiles)) return 'misplaced';
    Object.assign(newer, { begin, back });
    return profile;
  };
  return entries.map(({ slot, ...dive }) => ({
    ...dive,
    profile: place(dive.header, dive.number % model.logbook.slots === slot),
  }));
}
