import type { DeviceEvent, ErrorCode } from '../index.js';

/** What the command can stream to the page, as server-sent events from `feeds/<name>`. */
export type FeedName = 'logbook' | 'download';

/** A feed has one `begin` first, and one `end` last. */
export type FeedMessage =
  | { type: 'begin'; title: string }
  /** `at` is the command's time, so that a page which opens late still gets the rate right. */
  | { type: 'event'; event: DeviceEvent; at: number }
  /** As `recordToJson` gives it. The page parses it. */
  | { type: 'dive'; record: unknown }
  | { type: 'line'; line: string }
  | { type: 'end'; error?: { code: ErrorCode; message: string; hint?: string } };
