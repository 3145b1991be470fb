// Samples a second through `parse`, beside the reference's parser. Each family gets a process, as in an app that reads one logbook.
import { execFileSync } from 'node:child_process';
import { parse } from 'divestream';
import { corpus, LIBDIVECOMPUTER } from './support/inputs.js';
import { figure, secondsOf, row, sideBySide } from './support/measure.js';

const [ROUNDS, SAMPLES_PER_ROUND] = [21, 1_000_000];

async function measure(family: string) {
  const dives = corpus().filter((dive) => dive.family === family);
  const samples = dives.reduce((sum, dive) => sum + parse(dive).samples.length, 0);
  const passes = Math.ceil(SAMPLES_PER_ROUND / samples);
  const rate = (parsers: (() => unknown)[]) => () =>
    (passes * samples) /
    secondsOf(() => {
      for (let pass = 0; pass < passes; pass++) for (const read of parsers) read();
    });
  const reference = LIBDIVECOMPUTER ? await import('./support/reference-parser.js') : undefined;
  const { ours, theirs, ratio } = await sideBySide(
    ROUNDS,
    rate(dives.map((dive) => () => parse(dive))),
    reference && rate(dives.map(reference.referenceParser)),
  );
  row(`Parsing ${family}, samples a second`, figure(ours / 1e6, 'M', 1), figure(theirs / 1e6, 'M', 1), ratio);
}

const [, , only] = process.argv;
if (only) await measure(only);
else {
  for (const family of new Set(corpus().map((dive) => dive.family))) {
    execFileSync(process.execPath, [...process.execArgv, process.argv[1], family], { stdio: 'inherit' });
  }
}
