import { dirname } from 'node:path';
import { DiveStreamError } from '../index.js';
import { Logbook } from '../node.js';
import { isFile } from './sink.js';

/** A folder without records is most often the wrong folder. */
export function logbookWithRecords(folder: string): Logbook {
  const logbook = new Logbook(folder);
  if (!logbook.entries().next().done) return logbook;
  throw new DiveStreamError('invalid-argument', `There are no dive records in ${folder}`, {
    hint: 'A logbook is the folder that was given to "download --logbook".',
  });
}

export function refuseToOverwriteRecord(output: string | undefined): void {
  if (!isFile(output) || !/\.json$/i.test(output) || !new Logbook(dirname(output)).read(output).record) return;
  throw new DiveStreamError('invalid-argument', `The output ${output} is a logbook's record, and would be destroyed`);
}
