import { readdirSync } from 'node:fs';
import { families } from '../../src/index.js';
import { toHex } from '../../src/streams/index.js';
import type { AnyEmulatorOptions } from '../../src/testing/index.js';
import { deviceOf, type Case, type Kit } from './kit.js';

const root = new URL('../protocols/', import.meta.url);
const paths = readdirSync(root, { recursive: true, encoding: 'utf8' }).map((path) => path.replaceAll('\\', '/'));

/** Every registered family with its kit, or those that `FAMILY` lists. One that has none fails here. */
export const kits = await Promise.all(
  families
    .filter(({ name }) => process.env.FAMILY?.split(',').includes(name) ?? true)
    .map(async ({ name }) => {
      const path = paths.find((candidate) => candidate.endsWith(`/${name}/kit.ts`));
      if (!path) throw new Error(`The family ${name} has no kit.ts under test/protocols`);
      return { family: name, kit: (await import(new URL(path, root).href)).default as Kit };
    }),
);

export const variants = kits.flatMap(({ family, kit }) =>
  kit.cases
    .filter((testCase) => testCase.isVariant && !testCase.operation && testCase.stopAt === undefined)
    .map((testCase) => ({ family, kit, testCase, name: testCase.name })),
);

/** A device as a case of a family's kit has it, with some of the case changed. */
export function sampleDevice(
  family: string,
  name: string,
  changes: Partial<Case> = {},
  options: AnyEmulatorOptions = {},
) {
  const { kit } = kits.find((entry) => entry.family === family)!;
  const testCase = { ...kit.cases.find((candidate) => candidate.name === name)!, ...changes };
  const device = deviceOf(kit, testCase, options);
  return { ...device, model: testCase.model, data: device.dives.map(toHex) };
}
