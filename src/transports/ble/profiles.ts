import { fullUuid, isStandard, type GattCharacteristic, type GattService } from './gatt.js';

/** How a service carries the conversation. Characteristics are named by the start of their UUID; else the first that fits is used. */
interface Profile {
  service: string;
  toDevice?: string;
  fromDevice?: string;
  /** The device sends only as many notifications as it has been granted. */
  credits?: { toDevice: string; fromDevice: string };
}

const U_BLOX_DATA = '2456e1b9-26e2-8f83-e744-f34f01e9d703';
const U_BLOX_CREDITS = '2456e1b9-26e2-8f83-e744-f34f01e9d704';

/** In order of preference. */
const PROFILES = {
  telit: {
    service: '0000fefb-0000-1000-8000-00805f9b34fb',
    toDevice: '00000001',
    fromDevice: '00000002',
    credits: { toDevice: '00000003', fromDevice: '00000004' },
  },
  uBlox: {
    service: '2456e1b9-26e2-8f83-e744-f34f01e9d701',
    toDevice: U_BLOX_DATA,
    fromDevice: U_BLOX_DATA,
    credits: { toDevice: U_BLOX_CREDITS, fromDevice: U_BLOX_CREDITS },
  },
  mares: { service: '544e326b-5b72-c6b0-1c46-41c1bc448118' },
  suunto: { service: '98ae7120-e62e-11e3-badd-0002a5d5c51b' },
  pelagic: { service: 'cb3c4555-d670-4670-bc20-b61dbc851e9a' },
  pelagicWithPin: { service: 'ca7b0001-f785-4c38-b599-c7c5fbadb034' },
  scubapro: { service: 'fdcdeaaa-295d-470e-bf15-04217b7aa0a0' },
  shearwater: { service: 'fe25c237-0ece-443c-b0aa-e02033e7029d' },
  divesoft: { service: '0000fcef-0000-1000-8000-00805f9b34fb' },
  cressi: { service: '6e400001-b5a3-f393-e0a9-e50e24dc10b8' },
  halcyon: { service: '00000001-8c3b-4f2c-a59e-8c08224f3253', toDevice: '00000101', fromDevice: '00000201' },
  seac: { service: '84968ffe-d26d-478a-b953-5010bcf58bca' },
  // Ratio's too.
  mclean: { service: '49535343-fe7d-4ae5-8fa9-9fafd205e455', toDevice: '49535343-8841', fromDevice: '49535343-1e4d' },
  // The characteristic after this one takes firmware.
  deepSix: { service: 'f000ffe0-ab12-45ec-84c8-46483f4626e9', toDevice: 'f000ffe1', fromDevice: 'f000ffe1' },
  nordicUart: { service: '6e400001-b5a3-f393-e0a9-e50e24dcca9e' },
} satisfies Record<string, Profile>;

/** The UUIDs of the services that dive computers use. A browser must be told of them before it connects. */
export const KNOWN_SERVICES: readonly string[] = Object.values(PROFILES).map(({ service }) => service);

/** Nordic's and Broadcom's. A write to one of these could start to replace the firmware. */
const FIRMWARE_UPDATE_SERVICES = [
  '00001530-1212-efde-1523-785feabcd123',
  '9e5d1e47-5c13-43a0-8635-82ad38a1386f',
  'a86abc2d-d44c-442e-99f7-80059a873e36',
];

export interface Channel {
  toDevice: GattCharacteristic;
  fromDevice: GattCharacteristic;
  credits?: { toDevice: GattCharacteristic; fromDevice: GattCharacteristic };
  /** Every characteristic of the service. */
  all: GattCharacteristic[];
}

export const notifies = (characteristic: GattCharacteristic): boolean =>
  characteristic.has('notify') || characteristic.has('indicate');

const isWritable = (characteristic: GattCharacteristic): boolean =>
  characteristic.has('write') || characteristic.has('writeWithoutResponse');

function channelIn(all: GattCharacteristic[], profile: Profile): Channel | undefined {
  const named = (start = ''): GattCharacteristic[] => all.filter(({ uuid }) => fullUuid(uuid).startsWith(start));
  const toDevice = named(profile.toDevice).find(isWritable);
  const sources = named(profile.fromDevice);
  const fromDevice = sources.find(notifies) ?? sources.find((source) => source.has('read'));
  if (!toDevice || !fromDevice) return undefined;
  if (!profile.credits) return { toDevice, fromDevice, all };
  const [[grants], [granted]] = [named(profile.credits.toDevice), named(profile.credits.fromDevice)];
  return grants && granted && { toDevice, fromDevice, all, credits: { toDevice: grants, fromDevice: granted } };
}

/** A known service, else the first of the device's own that can carry a conversation. */
export async function chooseChannel(services: GattService[]): Promise<Channel | undefined> {
  const others = services
    .map(({ uuid }): Profile => ({ service: fullUuid(uuid) }))
    .filter(({ service }) => !isStandard(service) && !FIRMWARE_UPDATE_SERVICES.includes(service));
  const known: Profile[] = Object.values(PROFILES);
  for (const profile of [...known, ...others.filter((other) => !known.some((it) => it.service === other.service))]) {
    const service = services.find(({ uuid }) => fullUuid(uuid) === profile.service);
    const channel = service && channelIn(await service.characteristics(), profile);
    if (channel) return channel;
  }
  return undefined;
}
