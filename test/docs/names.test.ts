import { basename, dirname, resolve } from 'node:path';
import { expect, it } from 'vitest';
import { filesIn, PAGES, proseOf, textOf } from './manual.js';

const ENTRY_POINTS = ['index', 'node', 'web', 'ble', 'driver/index', 'deco/index', 'streams/index', 'testing/index'];

/** The words that these pages set as code. */
const namedIn = (pages: string[]) =>
  new Set(pages.flatMap((page) => proseOf(page).match(/`[^`]+`/g) ?? []).flatMap((code) => code.match(/[\w-]+/g)));

const manual = namedIn(PAGES.filter((page) => !page.includes('families/')));

const reexportsOf = (file: string) =>
  [...textOf(file).matchAll(/^export (?:type )?\{([^}]*)\}/gm)].flatMap(([, list]) => list.match(/\w+(?=\s*(,|$))/g)!);

it.each(ENTRY_POINTS)('the manual names all that %s exports', (entry) => {
  expect(reexportsOf(`src/${entry}.ts`).filter((name) => !manual.has(name))).toEqual([]);
});

it("a family's page names its functions", async () => {
  for (const file of filesIn('src/protocols', '/index.ts')) {
    const family = basename(dirname(file));
    const page = namedIn([`docs/families/${family}.md`]).add(family);
    const exported = Object.keys(await import(resolve(file)));
    expect({ family, unnamed: exported.filter((name) => !page.has(name)) }).toEqual({ family, unnamed: [] });
  }
});

it('the manual names every flag of the command', () => {
  const flags = filesIn('src/cli', '.ts').flatMap((file) => textOf(file).match(/(?<='(-\w, )?)--[a-z-]+/g) ?? []);
  expect(flags).toEqual(expect.arrayContaining(['--device', '--logbook', '--gf']));
  expect(flags.filter((flag) => !manual.has(flag))).toEqual([]);
});
