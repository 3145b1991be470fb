import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { ignoreElements, lastValueFrom, tap, type Observable } from 'rxjs';
import { readFileUpTo, readJson } from '../files.js';
import { DiveStreamError, withDumpEvent } from '../index.js';
import type { DeviceEvent, DumpContext, ExportedDive, MemoryEvent } from '../index.js';
import { replaceFiles } from './replacing.js';
import { isFile, isStandardOutput, openSink } from './sink.js';
import { warn } from './terminal.js';

const FORMAT = 'divestream-dump';
const VERSION = 1;
const LARGEST_DUMP = 2 ** 28;
const LARGEST_CONTEXT = 2 ** 20;
const WITHOUT_CONTEXT = 'Move it away to read the dump without it.';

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
  const sink = openSink(output);
  const hasContext = name !== undefined && isFile(output);
  // A bad path shows before a long dump.
  if (hasContext) openSink(contextFileOf(output)).close();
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

const hasNumbers = (value: unknown, ...names: string[]): boolean =>
  value === undefined || names.every((name) => Number.isFinite((value as Record<string, unknown> | null)?.[name]));

function isSound({ name, device, clock, vendorData = [], dumpedAt }: Record<string, unknown>): boolean {
  return (
    typeof name === 'string' &&
    hasNumbers(device, 'model', 'firmware', 'serial') &&
    hasNumbers(clock, 'deviceTime', 'hostTime') &&
    Array.isArray(vendorData) &&
    vendorData.every((data) => typeof data === 'string') &&
    typeof dumpedAt === 'string' &&
    Number.isFinite(Date.parse(dumpedAt))
  );
}

function readContext(file: string): Record<string, unknown> {
  try {
    return readJson(file, LARGEST_CONTEXT);
  } catch (error) {
    throw error instanceof DiveStreamError ? error.reworded(error.message, WITHOUT_CONTEXT) : error;
  }
}

/** A dump, with its context and the name of its model if they were kept beside it. */
export function loadDump(path: string): { memory: Uint8Array; context: DumpContext; name?: string } {
  const memory = readFileUpTo(path, LARGEST_DUMP);
  const file = contextFileOf(path);
  if (!existsSync(file)) return { memory, context: {} };
  const content = readContext(file);
  if (content.format === FORMAT && Number(content.version) > VERSION)
    throw new DiveStreamError('unsupported', `${file} was written by a later version of divestream`);
  if (content.format !== FORMAT || !isSound(content))
    throw new DiveStreamError('data-format', `${file} is damaged`, { hint: WITHOUT_CONTEXT });
  if (String(content.sha256).toLowerCase() !== sha256(memory)) warn(`${path} has changed since ${file} was written`);
  return { memory, context: content, name: content.name as string };
}
