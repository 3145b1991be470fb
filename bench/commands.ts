// Whole processes: start-up beside bare Node, `parse` beside dctool, and `replay` beside the time that the capture took.
import { copyFileSync, readFileSync, rmSync } from 'node:fs';
import { corpus, dataPath, DIVESTREAM_DATA } from './support/inputs.js';
import { figure, row, sideBySide } from './support/measure.js';
import { dctool, divestream, node, scratch } from './support/programs.js';

const start = await sideBySide(
  41,
  () => divestream('version'),
  () => node('-e', '0'),
);
row(
  'Start-up, beside bare Node',
  figure(start.ours * 1000, 'ms', 0),
  figure(start.theirs * 1000, 'ms', 0),
  start.ratio,
);

if (DIVESTREAM_DATA) {
  const dives = corpus().filter(({ family }) => family === 'petrel');
  const files = Array.from({ length: 2000 }, (_, index) => `${index}.bin`);
  files.forEach((file, index) => copyFileSync(dives[index % dives.length].path, scratch(file)));
  const args = ['-f', 'petrel', '-m', '10', 'parse', '-o', 'dives.xml', ...files];
  // Replacing a large file makes the file system wait for the disk.
  const afresh = (program: typeof dctool) => () => (rmSync(scratch('dives.xml'), { force: true }), program(...args));
  const parse = await sideBySide(5, afresh(divestream), afresh(dctool));
  row('Parse 2,000 Shearwater dives to XML', figure(parse.ours, 's'), figure(parse.theirs, 's'), parse.ratio);

  const log = dataPath('traces/iconhd/puck-pro-serial-41-dives.log');
  const captured = Number([...readFileSync(log, 'utf8').matchAll(/^\[([\d.]+)\]/gm)].at(-1)![1]);
  const { ours } = await sideBySide(11, () => divestream('replay', '-o', 'replayed.xml', log));
  row('Replay the Puck Pro capture, beside real time', figure(ours, 's'), figure(captured, 's'), captured / ours);
}
