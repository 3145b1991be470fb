import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import type { DeviceInfo } from '../../src/index.js';

/** When the fixtures' downloads are said to happen. */
export const FIXTURE_DATE = Date.UTC(2026, 0, 1);

/** What the reference made of a case. */
export interface Expected {
  devinfo?: DeviceInfo;
  conversation: string;
  /** A dive's `values` are in the shape of a Dive. */
  dives: { fingerprint: string; data: string; values?: object }[];
  memory?: string;
}

export const fixturePath = (family: string, file: string) =>
  new URL(`../../fixtures/${family}/${file}`, import.meta.url);

export const traceOf = (family: string, name: string) => readFileSync(fixturePath(family, `${name}.log`), 'utf8');

export const expectedOf = (family: string): Record<string, Expected> =>
  JSON.parse(gunzipSync(readFileSync(fixturePath(family, 'expected.json.gz'))).toString());

export const digest = (data: Uint8Array | string) => createHash('sha256').update(data).digest('hex').slice(0, 16);

/** A log's settings, pauses and bytes in their order, however the bytes were divided. */
export function conversationIn(lines: string[]) {
  const parts: string[] = [];
  let last = '';
  for (const line of lines) {
    const [, kind, rest] =
      /INFO: (Configure|DTR|RTS|Break|Sleep|Purge|Write|Read): (?:size=\d+, data=)?(.*)/.exec(line) ?? [];
    if (!kind) continue;
    parts.push(kind === last && (kind === 'Write' || kind === 'Read') ? rest : `\n${kind} ${rest}`);
    last = kind;
  }
  return parts.join('');
}
