import { readFileSync, writeFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { families, supports, type Family, type Model } from '../../src/index.js';
import { policyFor } from '../../src/driver/family.js';
import { kits } from '../support/kits.js';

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
