import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { describe, onTestFinished } from 'vitest';

const folder = process.env.DIVESTREAM_DATA;

/** For tests on real dives and traces, which are not part of the project. */
export function describeRealData(name: string, tests: () => void) {
  if (!folder) console.warn(`Skipped, since DIVESTREAM_DATA is not set: ${name}`);
  describe.runIf(folder)(name, tests);
}

export const realPath = (path: string) => resolve(folder ?? '', path);
export const realText = (path: string) => readFileSync(realPath(path), 'utf8');

/** What the corpus's own judge says of two XML files: `same`, or the differences. */
export function judge(expected: string, actual: string) {
  const { stdout, stderr, error } = spawnSync('python3', [realPath('corpus/compare.py'), expected, actual], {
    encoding: 'utf8',
  });
  return error?.message ?? (stdout + stderr).trim();
}

/** A folder that is removed after the test. The result gives paths in it. */
export function scratch(onFinished = onTestFinished) {
  const root = mkdtempSync(join(tmpdir(), 'divestream-'));
  onFinished(() => rmSync(root, { recursive: true, force: true }));
  return (...names: string[]) => join(root, ...names);
}

export const corpusDives = (): { file: string; family: string; model: number; devtime?: number; systime?: number }[] =>
  JSON.parse(realText('corpus/manifest.json')).filter(({ kind }) => kind === 'dive');
