import { readdirSync, readFileSync } from 'node:fs';

export const filesIn = (folder: string, extension: string) =>
  readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((path) => path.endsWith(extension))
    .map((path) => `${folder}/${path.replaceAll('\\', '/')}`);

export const textOf = (path: string) => readFileSync(path, 'utf8');

export const PAGES = ['README.md', ...filesIn('docs', '.md')];

export const blocksIn = (page: string) =>
  [...textOf(page).matchAll(/^```([\w ]*)\n([^]*?)^```$/gm)].map(([, language, code]) => ({ language, code }));

export const proseOf = (page: string) => textOf(page).replace(/^```[^]*?^```$/gm, '');
