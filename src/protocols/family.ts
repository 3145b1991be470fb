import type { Observable } from 'rxjs';
import type { Dive } from '../dives/dive.js';
import type { ParseOptions, RawDive } from '../dives/record.js';
import type { DeviceEvent, MemoryEvent } from '../streams/events.js';
import type { TransportKind } from '../streams/link.js';
import type { MemoryRange } from '../streams/memory.js';
import type { RetryPolicy, Wire } from '../streams/wire.js';
import type { DownloadRequest, RecordEvent } from './job.js';

export type Parser = (raw: RawDive, options: ParseOptions) => Dive;

/** How a family's devices are spoken to. An operation that they lack is left out. */
export interface Backend {
  policy: RetryPolicy;
  /** What the user must do before the device answers. */
  hint: string;
  download: (wire: Wire, request: DownloadRequest) => Observable<DeviceEvent | RecordEvent>;
  dump?: (wire: Wire, model: Model) => Observable<DeviceEvent | MemoryEvent>;
  read?: (wire: Wire, model: Model, range: MemoryRange) => Observable<DeviceEvent | MemoryEvent>;
  goodbye?: (wire: Wire) => Observable<unknown>;
}

export interface Model {
  readonly vendor: string;
  readonly product: string;
  /** `Vendor Product` */
  readonly name: string;
  readonly family: string;
  /** The model number. Products that share their insides share it. */
  readonly number: number;
  readonly transports: readonly TransportKind[];
  /** The family's code, so that an app which imports one family bundles no other. Not for use by apps. */
  readonly driver: { readonly backend: Backend; readonly parser: Parser; knows(number: number): boolean };
}

export interface Family {
  readonly name: string;
  readonly models: readonly Model[];
  /** The model that is meant when only the family is named. */
  readonly defaultModel: Model;
}

export type ModelRow = Pick<Model, 'vendor' | 'product' | 'number' | 'transports'>;

interface FamilyDefinition {
  name: string;
  models: readonly ModelRow[];
  defaultNumber: number;
  backend: Backend;
  parser: Parser;
}

export function defineFamily({ name, models: rows, defaultNumber, backend, parser }: FamilyDefinition): Family {
  const driver = { backend, parser, knows: (number: number) => rows.some((row) => row.number === number) };
  const models = rows.map(({ vendor, product, number, transports }): Model => ({
    vendor,
    product,
    name: `${vendor} ${product}`,
    family: name,
    number,
    transports,
    driver,
  }));
  return { name, models, defaultModel: models.find((model) => model.number === defaultNumber)! };
}
