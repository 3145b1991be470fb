import type { ModelRow } from '../../../driver/index.js';
import { namePattern } from '../common/names.js';
import type { Versioned } from '../common/versions.js';
import { FORMAT, type Format } from '../common/atom2-formats.js';
import { MEMORY, type Atom2Memory } from './memories.js';

export interface Atom2Model extends ModelRow, Versioned {
  memory: Atom2Memory;
  /** The memory as firmware before this version lays it out. */
  older?: { before: string; memory: Atom2Memory };
  format: Format | 'veo250';
  baudRate: number;
  /** It sums a read of eight pages in 16 bits, where its relatives use 8. */
  hasWideSum?: boolean;
  /** Over BLE it stops answering unless it is greeted again after this many reads. */
  greetsEvery?: number;
  /** Over BLE it refuses the number of a page to write, unless the page comes in the same command. */
  writesAtOnce?: boolean;
}

type Trait = Partial<Atom2Model>;

const BLE: Trait = { transports: ['serial', 'ble'] };
const FAST: Trait = { baudRate: 115_200 };
const PRO_PLUS_4: Trait = { hasWideSum: true, greetsEvery: 50 };
const I770R: Trait = { writesAtOnce: true };
const olderBefore = (before: string): Trait => ({ older: { before, memory: MEMORY.epic } });

function model(
  vendor: string,
  product: string,
  number: number,
  version: string,
  memory: Atom2Memory,
  format: Atom2Model['format'],
  ...traits: Trait[]
): Atom2Model {
  const row: Atom2Model = {
    vendor,
    product,
    number,
    version,
    memory,
    format,
    transports: ['serial'],
    baudRate: 38_400,
  };
  const whole = traits.reduce<Atom2Model>((all, trait) => ({ ...all, ...trait }), row);
  return whole.transports.includes('ble') ? { ...whole, advertises: namePattern(number) } : whole;
}

export const MODELS: readonly Atom2Model[] = [
  model('Oceanic', 'Atom 1.0', 0x4250, 'ATOM rev??  256K', MEMORY.atom1, FORMAT.atom1),
  model('Aeris', 'Epic', 0x4257, '2M EPIC r?? 512K', MEMORY.epic, FORMAT.atom2),
  model('Oceanic', 'VT3', 0x4258, 'OCE VT3 R?? 512K', MEMORY.vt3, FORMAT.vt3),
  model('Aeris', 'Elite T3', 0x4259, 'ELITET3 R?? 512K', MEMORY.vt3, FORMAT.t3),
  model('Oceanic', 'Atom 2.0', 0x4342, '2M ATOM r?? 512K', MEMORY.atom2, FORMAT.atom2, olderBefore('3I')),
  model('Oceanic', 'Geo', 0x4344, 'OCE GEO R?? 512K', MEMORY.atom2, FORMAT.geo, olderBefore('2B')),
  model('Aeris', 'Manta', 0x4345, 'MANTA  R??  512K', MEMORY.atom2, FORMAT.geo, olderBefore('2B')),
  model('Aeris', 'XR-1 NX', 0x4346, 'AERIS XR1 NX R??', MEMORY.veo1, FORMAT.basic),
  model('Oceanic', 'Datamask', 0x4347, 'DATAMASK ?? 512K', MEMORY.vt3, FORMAT.datamask),
  model('Aeris', 'Compumask', 0x4348, 'COMPMASK ?? 512K', MEMORY.vt3, FORMAT.datamask),
  model('Aeris', 'F10', 0x434d, 'FREEWAER ?? 512K', MEMORY.f10, FORMAT.f10),
  model('Oceanic', 'OC1', 0x434e, 'OCWATCH R?? 1024', MEMORY.oc1, FORMAT.oc1),
  model('Sherwood', 'Wisdom 2', 0x4350, 'WISDOM R??  512K', MEMORY.wisdom, FORMAT.wisdom),
  model('Sherwood', 'Insight 2', 0x4353, 'INSIGHT2 ?? 512K', MEMORY.atom2, FORMAT.insight2),
  model('Genesis', 'React Pro White', 0x4354, 'REACPRO2 ?? 512K', MEMORY.reactPro, 'veo250'),
  model('Tusa', 'Element II (IQ-750)', 0x4357, 'ELEMENT2 ?? 512K', MEMORY.veo2, FORMAT.element2),
  model('Oceanic', 'Veo 1.0', 0x4358, 'OCEVEO10 ??   8K', MEMORY.veo1, FORMAT.basic),
  model('Oceanic', 'Veo 2.0', 0x4359, 'OCEVEO20 ?? 512K', MEMORY.veo2, FORMAT.veo2),
  model('Oceanic', 'Veo 3.0', 0x435a, 'OCEVEO30 ?? 512K', MEMORY.atom2, FORMAT.veo2),
  model('Tusa', 'Zen (IQ-900)', 0x4441, 'TUSAZEN ??  512K', MEMORY.veo2, FORMAT.zen),
  model('Tusa', 'Zen Air (IQ-950)', 0x4442, 'TUZENAIR ?? 512K', MEMORY.zenAir, FORMAT.zenAir),
  model('Aeris', 'Atmos AI 2', 0x4443, 'ATMOSAI R?? 512K', MEMORY.atom2, FORMAT.atmosAi2),
  model('Oceanic', 'Pro Plus 2.1', 0x4444, 'PROPLUS2 ?? 512K', MEMORY.atom2, FORMAT.wisdom),
  model('Oceanic', 'Geo 2.0', 0x4446, 'OCEGEO20 ?? 512K', MEMORY.atom2, FORMAT.geo2),
  model('Oceanic', 'VT4', 0x4447, 'OCEANVT4 ?? 1024', MEMORY.vt4, FORMAT.vt4),
  model('Oceanic', 'OC1', 0x4449, 'OC1WATCH ?? 1024', MEMORY.oc1, FORMAT.oc1),
  model('Beuchat', 'Voyager 2G', 0x444b, 'VOYAGE2G ?? 512K', MEMORY.zenAir, FORMAT.amphos),
  model('Oceanic', 'Atom 3.0', 0x444c, 'OCEATOM3 ?? 1024', MEMORY.atom3, FORMAT.atom3),
  model('Hollis', 'DG03', 0x444d, 'HOLLDG03 ?? 512K', MEMORY.veo2, FORMAT.dg03),
  model('Oceanic', 'OCS', 0x4450, 'OCSWATCH ?? 1024', MEMORY.oc1, FORMAT.ocs),
  model('Oceanic', 'OC1', 0x4451, 'OC1WATCH ?? 1024', MEMORY.oc1, FORMAT.oc1),
  model('Oceanic', 'VT 4.1', 0x4452, 'OCEAVT41 ?? 1024', MEMORY.vt4, FORMAT.vt4),
  model('Aeris', 'Epic', 0x4453, 'EPIC1  R??  512K', MEMORY.epic, FORMAT.atom2),
  model('Aeris', 'Elite T3', 0x4455, 'ELITET31 ?? 512K', MEMORY.vt3, FORMAT.vt3),
  model('Oceanic', 'Atom 3.1', 0x4456, 'ATOM31  ??  1024', MEMORY.atom3, FORMAT.atom31),
  model('Aeris', 'A300 AI', 0x4457, 'AERISAIR ?? 1024', MEMORY.vt4, FORMAT.a300ai),
  model('Sherwood', 'Wisdom 3', 0x4458, 'WISDOM R??  512K', MEMORY.wisdom, FORMAT.wisdom),
  model('Aeris', 'A300', 0x445a, 'AERIA300 ?? 512K', MEMORY.epic, FORMAT.a300),
  model('Hollis', 'TX1', 0x4542, 'HOLLDG04 ?? 2048', MEMORY.tx1, FORMAT.tx1),
  model('Beuchat', 'Mundial 2', 0x4543, 'MUNDIAL R?? 512K', MEMORY.f10, FORMAT.f10),
  model('Sherwood', 'Amphos', 0x4545, 'AMPHOSSW ?? 512K', MEMORY.zenAir, FORMAT.amphos),
  model('Sherwood', 'Amphos Air', 0x4546, 'AMPHOAIR ?? 512K', MEMORY.zenAir, FORMAT.zenAir),
  model('Oceanic', 'Pro Plus 3', 0x4548, 'PROPLUS3 ?? 512K', MEMORY.proPlus3, FORMAT.proPlus3),
  model('Aeris', 'F11', 0x4549, 'AERISF11 ?? 1024', MEMORY.f11, FORMAT.f11),
  model('Oceanic', 'OCi', 0x454b, 'OCEANOCI ?? 1024', MEMORY.oci, FORMAT.oci),
  model('Aeris', 'A300CS', 0x454c, 'AER300CS ?? 2048', MEMORY.a300cs, FORMAT.a300cs),
  model('Tusa', 'Talis', 0x454e, 'TUSTALIS ?? 512K', MEMORY.zenAir, FORMAT.talis),
  model('Beuchat', 'Mundial 3', 0x4550, 'MUNDIAL R?? 512K', MEMORY.f10, FORMAT.f10),
  model('Oceanic', 'Pro Plus X', 0x4552, 'OCEANOCX ?? ????', MEMORY.proPlusX, FORMAT.proPlusX, BLE, FAST),
  model('Oceanic', 'F10', 0x4553, 'OCEANF10 ?? 512K', MEMORY.f10, FORMAT.f10),
  model('Oceanic', 'F11', 0x4554, 'OCEANF11 ?? 1024', MEMORY.f11, FORMAT.f11),
  model('Subgear', 'XP-Air', 0x4555, 'XPSUBAIR ?? 1024', MEMORY.vt4, FORMAT.vision),
  model('Sherwood', 'Vision', 0x4556, 'SWVISION ?? 1024', MEMORY.vt4, FORMAT.vision),
  model('Oceanic', 'VTX', 0x4557, 'OCEANVTX ?? 2048', MEMORY.a300cs, FORMAT.a300cs, FAST),
  model('Aqualung', 'i300', 0x4559, 'AQUAI300 ?? 512K', MEMORY.veo2, FORMAT.i300),
  model('Aqualung', 'i750TC', 0x455a, 'AQUAI750 ?? 2048', MEMORY.a300cs, FORMAT.a300cs, BLE, FAST),
  model('Aqualung', 'i450T', 0x4641, 'AQUAI450 ?? 2048', MEMORY.i450t, FORMAT.i450t),
  model('Aqualung', 'i550', 0x4642, 'AQUAI550 ?? 1024', MEMORY.oc1, FORMAT.i550),
  model('Aqualung', 'i200', 0x4646, 'AQUAI200 ?? 512K', MEMORY.atom2, FORMAT.i300),
  model('Sherwood', 'Sage', 0x4647, 'SWDRAGON ?? 2048', MEMORY.a300cs, FORMAT.sage, BLE),
  model('Aqualung', 'i300C', 0x4648, 'AQUA300C ?? 512K', MEMORY.veo2, FORMAT.i300, BLE),
  model('Aqualung', 'i200C', 0x4649, 'AQUA200C ?? 512K', MEMORY.atom2, FORMAT.i300, BLE),
  model('Aqualung', 'i100', 0x464e, 'AQUAI100 ?? 512K', MEMORY.veo2, FORMAT.i100),
  model('Aqualung', 'i770R', 0x4651, 'AQUA770R ?? ????', MEMORY.i770r, FORMAT.i770r, BLE, FAST, I770R),
  model('Aqualung', 'i550C', 0x4652, 'AQUA550C ?? 1024', MEMORY.oc1, FORMAT.i550c, BLE),
  model('Oceanic', 'Geo 4.0', 0x4653, 'OCEGEO40 ?? 512K', MEMORY.veo2, FORMAT.i300, BLE),
  model('Oceanic', 'Veo 4.0', 0x4654, 'VEOSMART ?? 512K', MEMORY.veo2, FORMAT.i300, BLE),
  model('Sherwood', 'Wisdom 4', 0x4655, 'WISDOM04 ?? 1024', MEMORY.oc1, FORMAT.wisdom4, BLE),
  model('Oceanic', 'Pro Plus 4', 0x4656, 'PROPLUS4 ?? 512K', MEMORY.proPlus3, FORMAT.proPlus4, BLE, PRO_PLUS_4),
  model('Sherwood', 'Amphos 2.0', 0x4657, 'AMPHOS20 ?? 512K', MEMORY.zenAir, FORMAT.amphos),
  model('Sherwood', 'Amphos Air 2.0', 0x4658, 'AMPAIR20 ?? 512K', MEMORY.zenAir, FORMAT.zenAir),
  model('Sherwood', 'Beacon', 0x4742, 'SWBEACON ?? 2048', MEMORY.a300cs, FORMAT.sage, BLE),
  model('Aqualung', 'i470TC', 0x4743, 'AQUA470C ?? 1024', MEMORY.oc1, FORMAT.i470tc, BLE),
  model('Aqualung', 'i100', 0x4745, 'AQUAI100 ?? 1024', MEMORY.vt4, FORMAT.i100v2),
  model('Aqualung', 'i200C', 0x4749, 'AQUA200C ?? 1024', MEMORY.oc1, FORMAT.i100v2, BLE),
  model('Oceanic', 'Geo Air', 0x474b, 'GEOAIR   ?? 1024', MEMORY.oc1, FORMAT.geoAir, BLE),
];

export const modelNumbered = (number: number): Atom2Model | undefined => MODELS.find((row) => row.number === number);
