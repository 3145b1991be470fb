// Time and peak memory of the command at the usual size and at ten times that.
import { closeSync, copyFileSync, mkdirSync, openSync, writeFileSync, writeSync } from 'node:fs';
import { lastValueFrom } from 'rxjs';
import { download, record } from 'divestream';
import { emulate, fastForward, virtualLink } from 'divestream/testing';
import { encodeRecord, fileNameOf } from '../src/dives/logbook/record-file.js';
import { deviceWith } from './support/devices.js';
import { corpus } from './support/inputs.js';
import { figure, row } from './support/measure.js';
import { COMMAND, run, scratch } from './support/programs.js';

writeFileSync(scratch('peak.cjs'), "process.on('exit', () => console.log(`peak ${process.resourceUsage().maxRSS}`));");

/** `prepare` makes the input at 1 or 10 times the usual size, and gives the command's arguments. */
async function measure(work: string, prepare: (times: number) => string[] | Promise<string[]>) {
  const results: { seconds: number; output: string }[] = [];
  for (const times of [1, 10])
    results.push(await run(process.execPath, ['-r', './peak.cjs', COMMAND, '-q', ...(await prepare(times))]));
  const [usual, large] = results;
  row(`${work}, beside a tenth`, figure(large.seconds, 's'), figure(usual.seconds, 's'), large.seconds / usual.seconds);
  const [small, peak] = results.map(({ output }) => (Number(/peak (\d+)/.exec(output)![1]) * 1024) / 1e6);
  row('  peak memory', figure(peak, 'MB', 0), figure(small, 'MB', 0), peak / small);
}

const dives = corpus().filter(({ family }) => family === 'petrel');
const numbers = (times: number) => Array.from({ length: 2000 * times }, (_, index) => index);
const DISCARD = ['-o', '/dev/null'];

await measure('Parse 20,000 dives to XML', (times) => {
  for (const number of numbers(times)) copyFileSync(dives[number % dives.length].path, scratch(`${number}`));
  return ['-f', 'petrel', '-m', '10', 'parse', ...DISCARD, ...numbers(times).map(String)];
});

for (const times of [1, 10]) {
  mkdirSync(scratch(`logbook-${times}`));
  for (const number of numbers(times)) {
    const identity = {
      serial: 1,
      firmware: 1,
      fingerprint: '00',
      key: `${number}`,
      downloadedAt: new Date(0).toJSON(),
    };
    const stored = { ...dives[number % dives.length], ...identity };
    writeFileSync(scratch(`logbook-${times}`, fileNameOf(stored)), encodeRecord(stored));
  }
}
for (const format of ['xml', 'json', 'uddf', 'ssrf', 'csv'])
  await measure(`Export 20,000 dives as ${format}`, (times) => [
    'export',
    '-f',
    format,
    ...DISCARD,
    `logbook-${times}`,
  ]);

await measure('Replay a log of 100 MB', async (times) => {
  const { model, dives: held } = deviceWith('Shearwater Petrel 2', 37 * times, 1500);
  const log = openSync(scratch('download.log'), 'w');
  let size = 0;
  const link = virtualLink(emulate(model, { dives: held }), { scheduler: fastForward() });
  await lastValueFrom(
    download(
      model,
      record(link, (line) => (size += writeSync(log, `${line}\n`))),
    ),
  );
  closeSync(log);
  if (size < 10e6 * times) throw new Error(`The log has only ${size} bytes`);
  return ['replay', ...DISCARD, 'download.log'];
});
