// `npm run fixtures [family…]`: the reference performs each case on our emulators, and what it did is written down.
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { conversationIn, digest, fixturePath, type Expected } from '../support/fixtures.js';
import { deviceOf, type Case, type Kit } from '../support/kit.js';
import { kits } from '../support/kits.js';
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
    if (testCase.isVariant) writeFileSync(fixturePath(family, `${testCase.name}.log`), `${lines.join('\n')}\n`);
  }
  writeFileSync(fixturePath(family, 'expected.json.gz'), gzipSync(JSON.stringify(all), { level: 9 }));
  console.log(`${family}: ${kit.cases.length} cases, ${Object.values(all).flatMap(({ dives }) => dives).length} dives`);
}
