import { u16be } from '../../../driver/index.js';

export interface Versioned {
  /** Its answer to the version command. The first `??` is the firmware version. */
  version: string;
}

const WILDCARD = '?';

export const firmwareAt = (version: string): number => version.indexOf(WILDCARD);

/** The model that gives this version. The firmware is two letters, such as `1B`, read as one number. */
export function matchVersion<Row extends Partial<Versioned>>(
  models: readonly Row[],
  version: Uint8Array,
): { model?: Row; firmware: number } {
  const fits = (pattern = ''): boolean =>
    version.every((code, at) => pattern[at] === WILDCARD || pattern.charCodeAt(at) === code);
  const model = models.find((row) => fits(row.version));
  return model?.version ? { model, firmware: u16be(version, firmwareAt(model.version)) } : { firmware: 0 };
}
