// `npm run fixtures [family…]`: the reference performs each case on our emulators, and what it did is written down.
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { conversationIn, digest, fixturePath, type Expected } from '../support/fixtures.js';
import { deviceOf, type Case, type Kit } from '../support/kit.js';
import { kits } from '../support/kits.js';
import { nameOf, odditiesOf } from '../support/habits.js';
import { effortAt } from './habits.js';
import { operate } from './operate.js';

function perform(kit: Kit, testCase: Case) {
  const { emulator } = deviceOf(kit, testCase);
  try {
    const whole = operate(testCase, emulator);
    return testCase.stopAt === undefined
      ? whole
      : operate(testCase, emulator, whole.expected.dives[testCase.stopAt].fingerprint);
  } catch (cause) {
    throw new Error(`The case ${testCase.name} failed`, { cause });
  }
}

const LONG_LOG = 50_000;

/** Where the reference reads a whole memory byte by byte, each run of reads becomes one line, at the time of its last. */
function shortened(lines: string[]) {
  if (lines.length < LONG_LOG) return lines;
  const joined: string[] = [];
  let run = '';
  for (const line of lines) {
    const [, time, data] = /^(\S+) INFO: Read: size=1, data=(\w+)$/.exec(line) ?? [];
    if (data && run) joined.pop();
    run = data ? run + data : '';
    joined.push(data ? `${time} INFO: Read: size=${run.length / 2}, data=${run}` : line);
  }
  return joined;
}

// The reference shows an instant in the host's zone.
process.env.TZ = 'UTC';

const wanted = process.argv.slice(2);
for (const { family, kit } of kits.filter((entry) => wanted.length === 0 || wanted.includes(entry.family))) {
  rmSync(fixturePath(family, ''), { recursive: true, force: true });
  mkdirSync(fixturePath(family, ''), { recursive: true });
  const all: Record<string, Expected> = {};
  for (const testCase of kit.cases) {
    const { expected, lines } = perform(kit, testCase);
    if (all[testCase.name]) throw new Error(`Two cases are called ${testCase.name}`);
    if (kit.steady) expected.conversation = digest(kit.steady(conversationIn(lines)));
    all[testCase.name] = expected;
    if (testCase.isVariant)
      writeFileSync(fixturePath(family, `${testCase.name}.log`), `${shortened(lines).join('\n')}\n`);
  }
  writeFileSync(fixturePath(family, 'expected.json.gz'), gzipSync(JSON.stringify(all), { level: 9 }));
  const efforts = Object.fromEntries(odditiesOf(kit).map((oddity) => [nameOf(oddity), effortAt(oddity)]));
  writeFileSync(fixturePath(family, 'habits.json.gz'), gzipSync(JSON.stringify(efforts), { level: 9 }));
  console.log(`${family}: ${kit.cases.length} cases, ${Object.values(all).flatMap(({ dives }) => dives).length} dives`);
}
