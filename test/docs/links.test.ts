import { existsSync } from 'node:fs';
import { posix } from 'node:path';
import { expect, it } from 'vitest';
import { PAGES, proseOf } from './manual.js';

/** As GitHub makes them. */
const anchorsOf = (page: string) =>
  [...proseOf(page).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .replace(/\]\(.*?\)/g, '')
      .replace(/[^\p{L}\d _-]/gu, '')
      .replaceAll(' ', '-')
      .toLowerCase(),
  );

const links = PAGES.flatMap((page) =>
  [...proseOf(page).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)].map(([, path, anchor]) => ({
    page,
    target: path ? posix.join(posix.dirname(page), path) : page,
    anchor,
  })),
);

it('every relative link leads to a file, and to a heading in it', () => {
  const isBroken = ({ target, anchor }) => !existsSync(target) || (anchor && !anchorsOf(target).includes(anchor));
  expect(links.filter(isBroken)).toEqual([]);
});

it("every page is in the README's table, or for a family in that of the devices", () => {
  const listed = links
    .filter(({ page }) => ['README.md', 'docs/devices.md'].includes(page))
    .map(({ target }) => target);
  expect(PAGES.filter((page) => !listed.includes(page))).toEqual([]);
});
