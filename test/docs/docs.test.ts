import { spawnSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { build } from 'esbuild';
import { expect, it } from 'vitest';
import { families, supports, type Family, type Model } from '../../src/index.js';
import { policyFor } from '../../src/protocols/family.js';
import { kits } from '../support/kits.js';
import { scratch } from '../support/real-data.js';

const examplesIn = (page: string) =>
  [...readFileSync(page, 'utf8').matchAll(/```(tsx?)\n([^]*?)```/g)].map(([, extension, code]) => ({
    extension,
    code,
  }));

/** A project that has the built package installed. */
function userProject() {
  const path = scratch();
  mkdirSync(path('node_modules'));
  symlinkSync(resolve('.'), path('node_modules', 'divestream'), 'junction');
  for (const name of ['rxjs', '@types', '@angular'])
    symlinkSync(resolve('node_modules', name), path('node_modules', name), 'junction');
  writeFileSync(path('package.json'), '{"type": "module"}');
  return path;
}

it('every example compiles, and those that need no device run', () => {
  const path = userProject();
  for (const page of [
    'README.md',
    ...readdirSync('docs')
      .filter((name) => name.endsWith('.md'))
      .map((name) => `docs/${name}`),
  ]) {
    examplesIn(page).forEach(({ extension, code }, index) =>
      writeFileSync(path(`${page.replace(/^docs\/|\.md$/g, '')}-${index}.${extension}`), code),
    );
  }
  writeFileSync(
    path('tsconfig.json'),
    JSON.stringify({
      compilerOptions: {
        strict: true,
        module: 'nodenext',
        target: 'es2022',
        types: ['node'],
        jsx: 'preserve',
        jsxImportSource: 'react',
      },
    }),
  );
  const node = (...args: string[]) => spawnSync(process.execPath, args, { encoding: 'utf8', cwd: path() });
  expect(node(resolve('node_modules/typescript/bin/tsc'))).toMatchObject({ status: 0, stdout: '' });
  expect(node('README-0.js')).toMatchObject({ status: 0, stdout: expect.stringMatching(/^([\d.]+ m\n){7}$/) });
  expect(node('emulators-0.js')).toMatchObject({ status: 0, stdout: expect.stringContaining("code: 'io'") });
});

it('an app of one family bundles for a browser, with no other family', async () => {
  const contents =
    "export { download, parseWith, replay, toXml } from 'divestream'; export { petrel } from 'divestream/families/petrel';";
  const { outputFiles } = await build({
    stdin: { contents, resolveDir: userProject()() },
    bundle: true,
    format: 'esm',
    platform: 'browser',
    write: false,
  });
  const included = families.filter(({ models }) => outputFiles[0].text.includes(`"${models[0].product}"`));
  expect(included.map(({ name }) => name)).toEqual(['petrel']);
});

const CAPABILITIES = ['download', 'dump', 'dives-in-dump', 'read', 'write', 'timesync', 'fwupdate'] as const;
const rowOf = ({ vendor, transports }: Model) => `${vendor} | ${transports.join(', ')}`;
const seconds = (ms: number) => `${ms / 1000} s`;

function section({ name, models, defaultModel }: Family) {
  const { kit } = kits.find(({ family }) => family === name)!;
  const { backend } = defaultModel.driver;
  const operations = CAPABILITIES.flatMap((capability) => {
    const able = models.filter((model) => supports(model, capability)).length;
    return able === 0 ? [] : [capability + (able < models.length ? ' (some models)' : '')];
  });
  const timeouts = new Set(
    models.flatMap(({ transports }) => transports).map((kind) => policyFor(backend, kind).timeout),
  );
  return [
    `## [${name}](families/${name}.md)\n`,
    `- Operations: ${operations.join(', ')}`,
    `- Real data: ${kit.realData}`,
    `- Time-out ${[...timeouts]
      .sort((a, b) => a - b)
      .map(seconds)
      .join(' or ')}, quiet ${seconds(backend.policy.quiet)}, ` +
      `${backend.policy.retries} retries. A changed byte ${kit.hasChecksum ? 'shows' : 'may pass'}` +
      `${kit.hasUnlabelledAnswers ? ', and answers are unlabelled' : ''}.\n`,
    '| Vendor | Transports | Products |\n|---|---|---|',
    ...[...new Set(models.map(rowOf))].map((row) => {
      const products = models.filter((model) => rowOf(model) === row).map(({ product }) => product);
      return `| ${row} | ${[...new Set(products)].join(', ')} |`;
    }),
  ].join('\n');
}

it('the support table is that of the registry', () => {
  const page = readFileSync('docs/devices.md', 'utf8');
  const generated = page.replace(/(?<=<!-- generated -->\n)[^]*/, `\n${families.map(section).join('\n\n')}\n`);
  if (process.env.UPDATE_DOCS) writeFileSync('docs/devices.md', generated);
  expect(readFileSync('docs/devices.md', 'utf8')).toBe(generated);
});
