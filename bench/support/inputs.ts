import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import type { RawDive } from 'divestream';

export const { DIVESTREAM_DATA, LIBDIVECOMPUTER } = process.env;
export const DCTOOL = process.env.DCTOOL ?? (spawnSync('dctool', ['version']).error ? undefined : 'dctool');

export const dataPath = (path: string) => resolve(DIVESTREAM_DATA ?? '', path);

export const corpus = (): (RawDive & { path: string })[] =>
  JSON.parse(readFileSync(dataPath('corpus/manifest.json'), 'utf8'))
    .filter(({ kind }) => kind === 'dive')
    .map(({ file, family, model, devtime, systime }) => ({
      path: dataPath(`corpus/${file}`),
      family,
      model,
      data: new Uint8Array(readFileSync(dataPath(`corpus/${file}`))),
      clock: devtime === undefined ? undefined : { deviceTime: devtime, hostTime: systime },
    }));
