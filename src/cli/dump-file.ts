import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { ignoreElements, lastValueFrom, tap, type Observable } from 'rxjs';
import { readFileUpTo, readJson } from '../files.js';
import { DiveStreamError, withDumpEvent } from '../index.js';
import type { DeviceEvent, DumpContext, ExportedDive, MemoryEvent } from '../index.js';
import { replaceFiles } from './replacing.js';
import { isFile, isStandardOutput, openSink } from './sink.js';
import { warn } from './terminal.js';
import { interruptibleAgain } from './uninterrupted.js';

const FORMAT = 'divestream-dump';
const VERSION = 1;
const LARGEST_DUMP = 2 ** 28;
const LARGEST_CONTEXT = 2 ** 20;

const sha256 = (data: Uint8Array): string => createHash('sha256').update(data).digest('hex');
export const contextFileOf = (dump: string): string => `${dump}.json`;

export function requireBinaryOutput(output: string | undefined): void {
  if (!isStandardOutput(output) || !process.stdout.isTTY) return;
  throw new DiveStreamError('invalid-argument', 'Memory cannot be shown on a terminal', {
    hint: 'Name a file with -o.',
  });
}

/** Writes the memory that was read. Given the `name` of its model, a file also gets its context beside it. */
export async function saveMemory(
  events: Observable<DeviceEvent | MemoryEvent | ExportedDive>,
  output: string | undefined,
  name?: string,
): Promise<void> {
  const hasContext = name !== undefined && isFile(output);
  // A bad path shows before a long dump.
  if (hasContext) openSink(contextFileOf(output)).close();
  const sink = openSink(output);
  await interruptibleAgain();
  let context: DumpContext = { dumpedAt: new Date().toISOString() };
  const save = (event: DeviceEvent | MemoryEvent | ExportedDive): void => {
    if (event.type !== 'dive') context = withDumpEvent(context, event);
    if (event.type !== 'memory') return;
    if (!hasContext) return sink.write(event.data);
    const content = { format: FORMAT, version: VERSION, name, sha256: sha256(event.data), ...context };
    const text = `${JSON.stringify(content, null, 2)}\n`;
    replaceFiles([output, [event.data]], [contextFileOf(output), [Buffer.from(text)]]);
  };
  try {
    await lastValueFrom(events.pipe(tap(save), ignoreElements()), { defaultValue: undefined });
  } finally {
    sink.close();
  }
}

const hasNumbers =
  (...names: string[]) =>
  (value: unknown): boolean =>
    value === undefined || names.every((name) => Number.isFinite((value as Record<string, unknown> | null)?.[name]));

const isText = (value: unknown, pattern: RegExp): value is string => typeof value === 'string' && pattern.test(value);

/** `Date.parse` would guess at the order of 05/10/2025, and at a missing zone. */
const INSTANT = /^\d{4}-\d\d-\d\d[T ][\d:.]+(Z|[+-]\d\d:?\d\d)$/i;

/** What each field of a context must be. */
const FIELDS: Record<string, [expected: string, isSound: (value: unknown) => boolean]> = {
  format: [`"${FORMAT}"`, (value) => value === FORMAT],
  name: ["a device's name", (value) => typeof value === 'string'],
  device: ['the numbers model, firmware and serial', hasNumbers('model', 'firmware', 'serial')],
  clock: ['the numbers deviceTime and hostTime', hasNumbers('deviceTime', 'hostTime')],
  vendorData: [
    'a list of hexadecimal texts',
    (value = []) => Array.isArray(value) && value.every((data) => isText(data, /^[\da-f\s]*$/i)),
  ],
  dumpedAt: [
    'a time such as 2025-10-05T09:30:00Z',
    (value) => isText(value, INSTANT) && Number.isFinite(Date.parse(value)),
  ],
};

function readContext(file: string): Record<string, unknown> {
  const content = readJson(file, LARGEST_CONTEXT);
  if (content.format === FORMAT && Number(content.version) > VERSION)
    throw new DiveStreamError('unsupported', `${file} was written by a later version of divestream`);
  for (const [name, [expected, isSound]] of Object.entries(FIELDS)) {
    if (!isSound(content[name]))
      throw new DiveStreamError('data-format', `${file} is damaged: its "${name}" must be ${expected}`);
  }
  return content;
}

/** A dump, with its context and the name of its model if they were kept beside it. */
export function loadDump(path: string): { memory: Uint8Array; context: DumpContext; name?: string } {
  const memory = readFileUpTo(path, LARGEST_DUMP);
  const file = contextFileOf(path);
  if (!existsSync(file)) return { memory, context: {} };
  try {
    const content = readContext(file);
    if (String(content.sha256).toLowerCase() !== sha256(memory)) warn(`${path} has changed since ${file} was written`);
    return { memory, context: content, name: content.name as string };
  } catch (error) {
    throw error instanceof DiveStreamError
      ? error.reworded(error.message, 'Move it away to read the dump without it.')
      : error;
  }
}
