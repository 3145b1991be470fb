import { lastOf, type ModelRow, type TransportKind } from '../../../driver/index.js';
import { IDIVE, IX3M, IX3M_2, type Generation } from './generations.js';

interface IdiveModel extends ModelRow {
  generation: Generation;
}

const CABLE: TransportKind[] = ['serial'];
const CLASSIC: TransportKind[] = ['serial', 'bluetooth'];
const BLE: TransportKind[] = ['serial', 'ble'];

/** The names end in the serial number, and do not tell the model. */
const NAMES = /^(DS|IX5M|RATIO-)\d*$/i;

/** Products whose numbers follow one another from `first`. */
const series = (
  [vendor, ...line]: [vendor: string, ...line: string[]],
  first: number,
  generation: Generation,
  transports: TransportKind[],
  editions: string[],
): IdiveModel[] =>
  editions.map((edition, place) => ({
    vendor,
    product: [...line, edition].join(' '),
    number: first + place,
    transports,
    ...(transports !== CABLE && { advertises: NAMES }),
    generation,
  }));

export const MODELS: readonly IdiveModel[] = [
  ...series(['DiveSystem'], 0x02, IDIVE, CABLE, ['Orca']),
  ...series(['DiveSystem', 'iDive'], 0x03, IDIVE, CABLE, ['Pro', 'DAN', 'Tech', 'Reb', 'Stealth']),
  ...series(['DiveSystem', 'iDive'], 0x08, IDIVE, CABLE, ['Free', 'Easy', 'X3M', 'Deep']),
  ...series(['Ratio', 'iX3M GPS'], 0x21, IX3M, CLASSIC, ['Pro', 'Easy', 'Deep', 'Tech+', 'Reb', 'Fancy']),
  ...series(['Ratio', 'iX3M Pro'], 0x31, IX3M, CABLE, ['Fancy', 'Easy', 'Pro', 'Deep', 'Tech+', 'Reb']),
  ...series(['Ratio', 'iDive'], 0x40, IX3M, CABLE, ['Free', 'Fancy', 'Easy', 'Pro', 'Deep', 'Tech+', 'Reb']),
  ...series(['Ratio', 'iDive Color'], 0x50, IX3M, CABLE, ['Free', 'Fancy', 'Easy', 'Pro', 'Deep', 'Tech+', 'Reb']),
  ...series(['Ratio', 'iX3M 2021 GPS'], 0x60, IX3M_2, BLE, ['Fancy', 'Easy', 'Pro', 'Deep', 'Tech+', 'Reb']),
  ...series(['Ratio', 'iX3M 2021 Pro'], 0x70, IX3M_2, CABLE, ['Fancy', 'Easy', 'Pro', 'Deep', 'Tech+', 'Reb']),
  ...series(['Ratio', 'iDive 2'], 0x80, IX3M_2, BLE, ['Free', 'Fancy', 'Easy', 'Pro', 'Deep', 'Tech', 'Reb']),
  ...series(['Ratio', 'iX3M 2 GPS'], 0x90, IX3M_2, BLE, ['Gauge', 'Easy', 'Pro', 'Deep', 'Tech', 'Reb']),
  ...series(['Ratio'], 0x96, IX3M_2, BLE, ['ATOM']),
  ...series(['Ratio', 'iX3M 2'], 0x100, IX3M_2, BLE, ['Gauge', 'Easy', 'Pro', 'Deep', 'Tech+']),
  ...series(['Seac'], 0x1000, IX3M, CABLE, ['Jack']),
  ...series(['Seac'], 0x1002, IX3M, CABLE, ['Guru']),
];

/** A number that is not known is of the generation of the nearest one below it. */
export const generationOf = (number: number): Generation =>
  lastOf(MODELS.filter((model) => model.number <= number))?.generation ?? IDIVE;
