// The bytes on the line for one new dive among 200, and for a download that is resumed at 90 %, beside dctool.
import { lastValueFrom, take, filter } from 'rxjs';
import { download, listDives, record, whenFree } from 'divestream';
import { downloadInto, Logbook } from 'divestream/node';
import { emulate, fastForward, virtualLink } from 'divestream/testing';
import { deviceWith, onPseudoTerminal } from './support/devices.js';
import { DCTOOL } from './support/inputs.js';
import { figure, row } from './support/measure.js';
import { dctool, divestream, scratch } from './support/programs.js';

const [DIVES, BEFORE_THE_DROP] = [200, 180];
const sum = (values: number[]) => values.reduce((total, value) => total + value, 0);

for (const name of ['Shearwater Petrel 2', 'Heinrichs Weikamp OSTC 3']) {
  const { model, dives } = deviceWith(name, DIVES, 300);
  const linkTo = (held: Uint8Array[]) => virtualLink(emulate(model, { dives: held }), { scheduler: fastForward() });
  const bytesOf = async (program: typeof dctool, ...flags: string[]) => {
    const device = virtualLink(emulate(model, { dives }), { baudRate: Infinity, chunkSize: Infinity });
    const args = ['-d', name, 'download', '-t', 'serial', '-o', 'dives.xml', ...flags];
    return (await onPseudoTerminal(device, (port) => program(...args, port))).bytes;
  };

  // What the index and each dive take, from the trace of a first download. That is the reference's conversation.
  let counted = 0;
  const counting = record(
    linkTo(dives),
    (line) => (counted += Number(/(?:Read|Write): size=(\d+)/.exec(line)?.[1] ?? 0)),
  );
  const listed = await listDives(model, counting);
  const index = counted;
  const marks: number[] = [];
  const pick = () => ((counted = 0), listed);
  await download(model, counting, { pick }).forEach(({ type }) => type === 'dive' && marks.push(counted));
  const sizes = marks.map((mark, place) => mark - (marks[place - 1] ?? 0));

  const report = async (work: string, held: Uint8Array[], count: number, missing: number[], ...flags: string[]) => {
    const folder = scratch(`${model.family}-${count}`);
    const link = linkTo(held);
    const fetched = downloadInto(new Logbook(folder), model, link).pipe(filter(({ type }) => type === 'dive'));
    await lastValueFrom(count < held.length ? fetched.pipe(take(count)) : fetched);
    await lastValueFrom(whenFree(link));
    const ours = await bytesOf(divestream, '--logbook', folder);
    const theirs = DCTOOL ? await bytesOf(dctool, ...flags) : NaN;
    const bound = index + sum(missing);
    row(`${work}, ${model.product}`, figure(ours, 'B', 0), figure(theirs, 'B', 0), ours / theirs);
    row('  beside the index and the missing dives', figure(ours, 'B', 0), figure(bound, 'B', 0), ours / bound);
  };
  await report('One new dive', dives.slice(1), DIVES - 1, sizes.slice(0, 1), '-p', listed[1].fingerprint);
  await report('Resumed at 90 %', dives, BEFORE_THE_DROP, sizes.slice(BEFORE_THE_DROP));
}
