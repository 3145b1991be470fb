import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { expect, inject, it } from 'vitest';
import { interfaceOf, reported } from '../../scripts/interface.js';

it('nothing has gone from the public interface, and all that it has is in the report', () => {
  const [now, report] = [interfaceOf('.'), reported()];
  expect(
    [...report].filter((fact) => !now.has(fact)),
    'gone',
  ).toEqual([]);
  expect(
    [...now].filter((fact) => !report.has(fact)),
    'new: run npm run interface',
  ).toEqual([]);
});

it('the types resolve as the code does, under node16 and for bundlers', async () => {
  const { stdout } = await promisify(execFile)('npx', ['attw', '--profile', 'esm-only', inject('packed').tarball]);
  expect(stdout).toContain('divestream/driver');
});
