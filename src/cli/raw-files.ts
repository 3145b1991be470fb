import { accessSync, constants, writeFileSync } from 'node:fs';
import { dirname, extname } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { concatMap, dematerialize, map, materialize, pipe, type OperatorFunction } from 'rxjs';
import { onFile } from '../files.js';
import { DiveStreamError, shownIn, type ExportedDive } from '../index.js';
import { replaceFiles } from './replacing.js';
import { isFile } from './sink.js';

const HINT = 'Name the files with -o, as in "dive-%n.bin": %n is the number, %t the start and %f the fingerprint.';

/** An Apeks DSX's fingerprint is longer than a file's name may be. */
const MOST_DIGITS = 128;

type Placeholder = (dive: ExportedDive, number: number, timeZone: string | undefined) => string;

const PLACEHOLDERS: Record<string, Placeholder> = {
  '%': () => '%',
  n: (_, number) => String(number).padStart(4, '0'),
  f: ({ record }) => (record.fingerprint ?? '').replace(/\W/g, '').slice(0, MOST_DIGITS),
  t: ({ dive }, _, timeZone) =>
    dive?.start ? shownIn(dive.start, timeZone).wallTime.replace(/[-:]/g, '') : '00000000T000000',
};

/** Where two dives would get one name, the later one is numbered. */
function namer(template: string | undefined, timeZone: string | undefined): (dive: ExportedDive) => string {
  if (template === undefined)
    throw new DiveStreamError('invalid-argument', 'The raw format needs file names', { hint: HINT });
  const unknown = [...template.matchAll(/%(.?)/g)].find(([, letter]) => !PLACEHOLDERS[letter!]);
  if (unknown) throw new DiveStreamError('invalid-argument', `"${unknown[0]}" is not a placeholder`, { hint: HINT });
  const folder = dirname(template);
  if (!folder.includes('%')) onFile('write to', folder, () => accessSync(folder, constants.W_OK));

  const uses = new Map<string, number>();
  let number = 0;
  return (dive) => {
    number++;
    const name = template.replace(/%(.)/g, (_, letter: string) => PLACEHOLDERS[letter]!(dive, number, timeZone));
    const use = (uses.get(name) ?? 0) + 1;
    uses.set(name, use);
    const extension = extname(name);
    return use === 1 ? name : `${name.slice(0, name.length - extension.length)}-${use}${extension}`;
  };
}

async function write(path: string, data: Uint8Array): Promise<void> {
  // A Ctrl-C takes effect here, between two files.
  await setImmediate();
  if (isFile(path)) replaceFiles([path, [data]]);
  else onFile('write', path, () => writeFileSync(path, data));
}

/** Writes each record's bytes to a file of its own. A failure of the source waits for the dives before it. */
export function toRawFiles(
  template: string | undefined,
  timeZone: string | undefined,
): OperatorFunction<ExportedDive, unknown> {
  const nameOf = namer(template, timeZone);
  return pipe(
    map((dive) => ({ path: nameOf(dive), data: dive.record.data })),
    materialize(),
    concatMap(async (notice) => {
      if (notice.kind === 'N') await write(notice.value.path, notice.value.data);
      return notice;
    }),
    dematerialize(),
  );
}
