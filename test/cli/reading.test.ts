import { spawn } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { describe, expect, it } from 'vitest';
import { jsonIn } from '../../src/dives/json.js';
import { readFileUpTo } from '../../src/files.js';
import { COMMAND, resultOf, run } from '../support/command.js';
import { Dice } from '../support/dice.js';
import { fixturePath } from '../support/fixtures.js';

describe('a mistake in JSON', () => {
  const read = (text: string) => () => jsonIn(Buffer.from(text), 'It');

  it.each([
    ['{\n  "a": NaN\n}', "line 2, column 8, at or just before 'NaN'"],
    ['{\r\n  "a": [1,\r\n  ]\r\n}', 'line 3, column 3'],
    ['{\r"a": 1\r"b": 2}', 'line 3, column 1'],
    ['{"a": {},\n}', 'line 2, column 1'],
    ['{\n“a”: 1}', 'line 2, column 1'],
    ['{"a":\n"C:\\dives"}', 'line 2, column 1'],
    ['{"a": 4,5}', 'line 1, column 9'],
    ['[{"a": 1]]', 'line 1, column 9'],
    ['{}\n{}', 'line 2, column 1'],
    ['{"a": [\n1,\n\n', 'ends too soon, in line 2'],
    [' \n', 'it is empty'],
  ])('in %j is placed', (text, place) => expect(read(text)).toThrow(place));

  it('is found in whichever line it is put', () => {
    const dice = new Dice('json');
    const value = { a: [1.5e-9, -0.25, true, null, [], {}], 'b"\\': { c: ['é\n\u0001', [[false]]] } };
    const lines = JSON.stringify(value, null, 1).split('\n');
    lines.forEach((line, index) => {
      const spoiled = lines.with(index, `${line} ${dice.pick(['#', '// note', "'", ':', 'undefined'])}`);
      expect(read(spoiled.join('\n'))).toThrow(`line ${index + 1},`);
    });
  });
});

describe.skipIf(process.platform === 'win32')('a pipe or a device', () => {
  const piped = (script: string) =>
    resultOf(
      spawn('sh', ['-c', script, 'sh', process.execPath, COMMAND], {
        env: { ...process.env, LOG: fileURLToPath(fixturePath('iconhd', 'ring.log')) },
      }),
    );

  it('is held to the limit on size', async () => {
    expect(() => readFileUpTo('/dev/zero', 100)).toThrow('past the limit of 100 bytes');
    const results = await Promise.all([run('plan', '/dev/zero'), piped('cat /dev/zero | "$@" replay /dev/stdin')]);
    for (const result of results)
      expect(result).toMatchObject({ status: 1, stderr: expect.stringContaining('past the limit') });
  });

  it('gives a log that replays', async () => {
    const { stdout } = await piped('cat "$LOG" | "$@" replay -f json /dev/stdin');
    expect(JSON.parse(stdout).dives).toHaveLength(4);
  });
});
