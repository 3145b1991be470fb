import { distance } from 'fastest-levenshtein';
import { DiveStreamError } from '../streams/errors.js';
import { driverOf, type Family, type Model } from '../driver/family.js';
import * as builtIn from '../protocols/registry.js';

const byName = (all: Family[]): Family[] => all.sort((a, b) => Number(a.name > b.name) - Number(a.name < b.name));

const knownFamilies = /* @__PURE__ */ byName(/* @__PURE__ */ Object.values(builtIn));
const knownModels = /* @__PURE__ */ knownFamilies.flatMap((family) => family.models);

/** The families of the package, and after them those that were registered. */
export const families: readonly Family[] = knownFamilies;

/** The models of all `families`. */
export const models: readonly Model[] = knownModels;

/**
 * Makes a family of your own known wherever a device goes by name: to `findModel`, `parse`, `repeatLog`, `identify`, a scan
 * and a logbook. Registering the same one again does nothing.
 */
export function registerFamily(family: Family<never>): void {
  if (knownFamilies.includes(family as Family)) return;
  if (!Array.isArray(family?.models) || !family.models.includes(family.defaultModel))
    throw new DiveStreamError('invalid-argument', 'That is not a family', { hint: 'Make one with defineFamily.' });
  family.models.forEach(driverOf);
  const taken = knownFamilies.some(({ name }) => name === family.name)
    ? family.name
    : family.models.find(({ name }) => knownModels.some((known) => plain(known.name) === plain(name)))?.name;
  if (taken !== undefined) throw new DiveStreamError('invalid-argument', `The name "${taken}" is taken`);
  knownFamilies.push(family as Family);
  knownModels.push(...family.models);
}

/** Case, spaces and most punctuation do not count. A plus does, since it tells products apart. */
const plain = (name: string): string => name.toLowerCase().replace(/[^a-z0-9+]/g, '');

const spellings = (model: Model): string[] => [model.name, model.product].map(plain);

function suggestions(wanted: string): string[] {
  const remoteness = (model: Model): number =>
    Math.min(...spellings(model).map((name) => (wanted && name.includes(wanted) ? 1 : distance(wanted, name))));
  const near = models
    .map((model) => ({ name: model.name, remoteness: remoteness(model) }))
    .filter((candidate) => candidate.remoteness <= Math.max(2, wanted.length / 3))
    .sort((a, b) => a.remoteness - b.remoteness);
  return [...new Set(near.map(({ name }) => name))].slice(0, 4);
}

/** The model called `Vendor Product`, or just `Product`. Throws `invalid-argument`, with suggestions, if there is none. */
export function findModel(name: string): Model {
  const wanted = plain(name);
  // A dash is all that tells Subgear's "XP Air" from its "XP-Air".
  const exact = models.filter((model) =>
    [model.name, model.product].some((own) => own.toLowerCase() === name.trim().toLowerCase()),
  );
  const matches = exact.length > 0 ? exact : models.filter((model) => spellings(model).includes(wanted));
  const [first] = matches;
  // Vendors that share a product name can differ inside, and a guess could garble dives.
  const names = [...new Set(matches.map((model) => model.name))];
  if (first && names.length === 1) return first;
  const near = (first ? names : suggestions(wanted)).map((candidate) => `"${candidate}"`).join(' or ');
  throw new DiveStreamError('invalid-argument', `${first ? 'Ambiguous' : 'Unknown'} device "${name}"`, {
    hint: `${near && `Did you mean ${near}? `}"divestream list" names every supported device.`,
  });
}

export function findFamily(name: string): Family {
  const wanted = name.toLowerCase();
  const family = families.find((candidate) => candidate.name === wanted);
  if (family) return family;
  throw new DiveStreamError('invalid-argument', `Unknown family "${name}"`, {
    hint: `The families are ${families.map((candidate) => candidate.name).join(', ')}.`,
  });
}
