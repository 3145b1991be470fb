import { accessSync, constants, writeFileSync } from 'node:fs';
import { dirname, extname } from 'node:path';
import { onFile } from '../files.js';
import { DiveStreamError, shownIn, type ExportedDive } from '../index.js';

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

/** Writes each record's bytes to a file of its own. Where two would get one name, the later one is numbered. */
export function rawFiles(template: string | undefined, timeZone: string | undefined): (dive: ExportedDive) => void {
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
    const path = use === 1 ? name : `${name.slice(0, name.length - extension.length)}-${use}${extension}`;
    onFile('write', path, () => writeFileSync(path, dive.record.data));
  };
}
