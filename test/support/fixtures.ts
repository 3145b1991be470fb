import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import type { ClockPair, DeviceInfo, TransportKind } from '../../src/index.js';
import { hasPackets } from '../../src/streams/wire/link.js';

/** When the fixtures' downloads are said to happen. */
export const FIXTURE_DATE = Date.UTC(2026, 0, 1);

/** What the reference made of a case. */
export interface Expected {
  devinfo?: DeviceInfo;
  clock?: ClockPair;
  conversation: string;
  /** A dive's `values` are in the shape of a Dive. */
  dives: { fingerprint: string; data: string; values?: object }[];
  memory?: string;
  result?: string;
}

export const fixturePath = (family: string, file: string) =>
  new URL(`../../fixtures/${family}/${file}`, import.meta.url);

export const traceOf = (family: string, name: string) => readFileSync(fixturePath(family, `${name}.log`), 'utf8');

export const expectedOf = (family: string): Record<string, Expected> =>
  JSON.parse(gunzipSync(readFileSync(fixturePath(family, 'expected.json.gz'))).toString());

export const digest = (data: Uint8Array | string) => createHash('sha256').update(data).digest('hex').slice(0, 16);

/** A log's settings, pauses and bytes in their order, however a serial line's bytes were divided. */
export function conversationIn(lines: string[], kind: TransportKind = 'serial') {
  const parts: string[] = [];
  let last = '';
  for (const line of lines) {
    const [, action, rest] =
      /INFO: (Configure|DTR|RTS|Break|Sleep|Purge|Write|Read|Ioctl write): (?:size=\d+, data=)?(.*)/.exec(line) ?? [];
    if (!action) continue;
    parts.push(
      action === last && !hasPackets(kind) && (action === 'Write' || action === 'Read') ? rest : `\n${action} ${rest}`,
    );
    last = action;
  }
  return parts.join('');
}
