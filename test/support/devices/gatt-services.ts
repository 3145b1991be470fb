// The services of each maker's devices, as the notes on them give them.
type Role = 'to' | 'from' | 'credits-to' | 'credits-from';

/** For each service, its characteristics: what they offer, and what the device uses them for. */
export type Services = Record<string, Record<string, [properties: string, ...roles: Role[]]>>;

const telit = (n: number) => `0000000${n}-0000-1000-8000-008025000000`;
const halcyon = (start: string) => `${start}-8c3b-4f2c-a59e-8c08224f3253`;
const BOTH_WAYS = 'write writeWithoutResponse notify';

export const GATT = {
  shearwater: {
    'fe25c237-0ece-443c-b0aa-e02033e7029d': { '27b7570b-359e-45a3-91bb-cf7e70049bd2': [BOTH_WAYS, 'to', 'from'] },
  },
  telit: {
    fefb: {
      [telit(4)]: ['indicate', 'credits-from'],
      [telit(3)]: ['write', 'credits-to'],
      [telit(2)]: ['notify', 'from'],
      [telit(1)]: ['writeWithoutResponse', 'to'],
    },
  },
  uBlox: {
    '2456e1b9-26e2-8f83-e744-f34f01e9d701': {
      '2456e1b9-26e2-8f83-e744-f34f01e9d704': [BOTH_WAYS, 'credits-to', 'credits-from'],
      '2456e1b9-26e2-8f83-e744-f34f01e9d703': [BOTH_WAYS, 'to', 'from'],
    },
  },
  pelagic: {
    'ca7b0001-f785-4c38-b599-c7c5fbadb034': {
      '6606ab42-89d5-4a00-a8ce-4eb5e1414ee0': ['write writeWithoutResponse', 'to'],
      'a60b8e5c-b267-44d7-9764-837caf96489e': ['notify', 'from'],
    },
  },
  nordicUart: {
    '6e400001-b5a3-f393-e0a9-e50e24dcca9e': {
      '6e400002-b5a3-f393-e0a9-e50e24dcca9e': ['write', 'to'],
      '6e400003-b5a3-f393-e0a9-e50e24dcca9e': ['notify', 'from'],
    },
  },
  cressi: {
    '6e400001-b5a3-f393-e0a9-e50e24dcca9e': { '6e400002-b5a3-f393-e0a9-e50e24dcca9e': [BOTH_WAYS] },
    '6e400001-b5a3-f393-e0a9-e50e24dc10b8': {
      '6e400002-b5a3-f393-e0a9-e50e24dc10b8': [BOTH_WAYS, 'to', 'from'],
      ...Object.fromEntries([3, 4, 5].map((n) => [`6e40000${n}-b5a3-f393-e0a9-e50e24dc10b8`, ['read']])),
    },
  },
  halcyon: {
    [halcyon('00000001')]: { [halcyon('00000201')]: [BOTH_WAYS, 'from'], [halcyon('00000101')]: [BOTH_WAYS, 'to'] },
  },
  mclean: {
    '49535343-fe7d-4ae5-8fa9-9fafd205e455': {
      '49535343-aca3-481c-91ec-d85e28a60318': [BOTH_WAYS],
      '49535343-1e4d-4bd9-ba61-23c647249616': [BOTH_WAYS, 'from'],
      '49535343-8841-43f4-a8d4-ecbe34729bb3': ['write writeWithoutResponse', 'to'],
    },
  },
  seac: {
    '84968ffe-d26d-478a-b953-5010bcf58bca': { '43c620c2-1b09-4951-bc1e-9c75298cddeb': ['read write', 'to', 'from'] },
  },
} satisfies Record<string, Services>;
