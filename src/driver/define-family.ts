import { DiveStreamError } from '../streams/errors.js';
import type { Emulator } from '../streams/wire/emulator.js';
import { TRANSPORT_KINDS } from '../streams/wire/link.js';
import type { EmulatorOptions } from './emulation.js';
import type { Backend, Emulate, Family, Model, Parser } from './family.js';

export type ModelRow = Pick<Model, 'vendor' | 'product' | 'number' | 'transports' | 'advertises' | 'usbId'>;

export interface FamilyDefinition<Options = EmulatorOptions> {
  /** Up to 32 small letters and digits. It goes into every record and key, so it can never change. */
  name: string;
  models: readonly ModelRow[];
  /** The models whose numbers a device may report, where those are not just its family's. */
  knows?: readonly Pick<Model, 'number'>[];
  /** The number of the model that is meant when only the family is named. The default is the first model's. */
  defaultNumber?: number;
  backend: Backend;
  parser: Parser;
  emulator?: (model: Model, options: Options) => Emulator;
}

const isText = (value: unknown): boolean => typeof value === 'string' && value.trim() !== '';

const isRow = (row: Partial<ModelRow> | undefined): boolean =>
  isText(row?.vendor) &&
  isText(row?.product) &&
  Number.isInteger(row?.number) &&
  Array.isArray(row?.transports) &&
  row.transports.length > 0 &&
  row.transports.every((kind) => TRANSPORT_KINDS.some((known) => known === kind));

/** What is wrong with a definition, which may come from plain JavaScript. */
function faultIn({
  name,
  models,
  defaultNumber,
  backend,
  parser,
}: Partial<FamilyDefinition<never>>): string | undefined {
  if (typeof name !== 'string' || !/^[a-z][a-z0-9]{0,31}$/.test(name))
    return 'a name of up to 32 small letters and digits';
  if (!models?.length || !models.every?.(isRow))
    return 'models, each with a vendor, a product, a number and transports';
  if (defaultNumber !== undefined && !models.some(({ number }) => number === defaultNumber))
    return 'a model with its default number';
  if (!backend?.download?.run) return 'a backend whose download is made by wholeIndex, newestFirst or oldestFirst';
  const { timeout, retries, quiet } = backend.policy ?? {};
  if (![timeout, retries, quiet].every(Number.isFinite)) return 'a policy with a timeout, retries and a quiet';
  if (!isText(backend.hint)) return 'a hint that tells the user how to make the device answer';
  return typeof parser === 'function' ? undefined : 'a parser';
}

/** Joins the parts of a family. Its models work with `download` at once; `registerFamily` makes them known by name. */
export function defineFamily<Options extends EmulatorOptions | undefined = EmulatorOptions>(
  definition: FamilyDefinition<Options>,
): Family<NonNullable<Options>> {
  const fault = faultIn(definition ?? {});
  if (fault) throw new DiveStreamError('invalid-argument', `A family needs ${fault}`);
  const { name, models: rows, knows = rows, defaultNumber = rows[0]!.number, backend, parser, emulator } = definition;
  const driver: Model['driver'] = {
    backend,
    parser,
    emulator: emulator as Emulate | undefined,
    knows: (number) => knows.some((row) => row.number === number),
  };
  const models = rows.map(({ vendor, product, number, transports, advertises, usbId }): Model => ({
    vendor,
    product,
    name: `${vendor} ${product}`,
    family: name,
    number,
    transports,
    ...(advertises && { advertises }),
    ...(usbId && { usbId }),
    driver,
  }));
  return { name, models, defaultModel: models.find((model) => model.number === defaultNumber)!, emulator };
}
