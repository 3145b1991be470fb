// Bindings for the real noble, with emulators for peripherals. Services are as the notes on each maker's devices give them.
import { EventEmitter } from 'node:events';
import { createRequire } from 'node:module';
import type { Noble } from '../../../src/node.js';
import type { Emulator, EmulatorPort } from '../../../src/testing/index.js';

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

export interface Peripheral {
  emulator: Emulator;
  services: Services;
  address?: string;
  name?: string;
  /** `null` is never told, as on macOS. */
  mtu?: number | null;
  /** How many times it leaves each of these calls unanswered. */
  ignores?: Partial<Record<'connect' | 'notify' | 'write' | 'discoverServices', number>>;
  /** It hangs up in place of this packet. */
  dropsAt?: number;
}

export const ADDRESS = 'aa:bb:cc:00:00:01';
const compact = (text: string) => text.replace(/[-:]/g, '');

class Connection {
  port: EmulatorPort;
  queue: Uint8Array[] = [];
  subscribed = new Set<string>();
  credits = 0;
  isBusy = false;
  constructor(emulator: Emulator, onAnswer: () => void) {
    this.port = emulator.connect((packet) => (this.queue.push(packet), onAnswer()));
  }
}

export class FakeBindings extends EventEmitter {
  /** What a real stack or device would have choked on. */
  readonly offences: string[] = [];
  readonly calls: string[] = [];
  readonly connections = new Map<string, Connection>();
  isScanning = false;
  #sent = 0;
  readonly #peripherals: Map<string, Peripheral>;
  readonly #state: string;

  constructor(peripherals: Peripheral[], state = 'poweredOn') {
    super();
    this.#state = state;
    this.#peripherals = new Map(peripherals.map((it) => [compact(it.address ?? ADDRESS), it]));
  }

  init() {
    this.#soon('stateChange', this.#state);
  }

  startScanning() {
    this.isScanning = true;
    this.#soon('scanStart');
    for (const [id, { address = ADDRESS, emulator, name = emulator.advertisedName }] of this.#peripherals) {
      for (const localName of [undefined, name, name])
        this.#soon('discover', id, address, 'random', true, { localName }, -60);
    }
  }

  stopScanning() {
    this.isScanning = false;
  }

  connect(id: string) {
    if (this.#ignores(id, 'connect')) return;
    const { emulator, mtu = 247 } = this.#peripherals.get(id)!;
    this.connections.set(id, new Connection(emulator, () => queueMicrotask(() => this.#notifyAll(id))));
    this.#soon('connect', id);
    if (mtu) this.#soon('onMtu', id, mtu);
  }

  cancelConnect() {}

  disconnect(id: string) {
    this.connections.delete(id);
    this.#soon('disconnect', id);
  }

  discoverServices(id: string) {
    if (this.#ignores(id, 'discoverServices')) return;
    this.#soon('servicesDiscover', id, Object.keys(this.#peripherals.get(id)!.services).map(compact));
  }

  discoverCharacteristics(id: string, service: string) {
    const found = this.#characteristics(id).filter((it) => it.service === service);
    this.#soon('characteristicsDiscover', id, service, found);
  }

  notify(id: string, service: string, uuid: string) {
    this.calls.push(`subscribe ${this.#rolesOf(id, uuid).at(-1)}`);
    if (this.#ignores(id, 'notify')) return;
    this.connections.get(id)!.subscribed.add(uuid);
    this.#soon('notify', id, service, uuid, true);
  }

  write(id: string, service: string, uuid: string, data: Buffer, withoutResponse: boolean) {
    const connection = this.connections.get(id);
    if (!connection) return;
    const [role] = this.#rolesOf(id, uuid);
    const mtu = this.#peripherals.get(id)!.mtu ?? 247;
    this.calls.push(`${withoutResponse ? 'command' : 'write'} ${role} ${data.toString('hex')}`);
    if (!Buffer.isBuffer(data)) this.offences.push('not a Buffer');
    if (connection.isBusy) this.offences.push('two calls at once');
    if (withoutResponse && data.length > mtu - 3) this.offences.push('past the MTU');
    if (!this.#ignores(id, 'write')) this.#answer(connection, 'write', id, service, uuid);
    if (role === 'to') connection.port.receive(new Uint8Array(data));
    else if (role !== 'credits-to') this.offences.push(`a write to ${uuid}`);
    else {
      connection.credits += data[0];
      const back = this.#characteristics(id).find(({ roles }) => roles.includes('credits-from'))!;
      this.#soon('read', id, service, back.uuid, Buffer.of(16), true);
      this.#notifyAll(id);
    }
  }

  read(id: string, service: string, uuid: string) {
    const connection = this.connections.get(id);
    if (!connection) return;
    this.calls.push('read');
    if (connection.isBusy) this.offences.push('two calls at once');
    const values = Object.entries(this.#peripherals.get(id)!.emulator.characteristics ?? {});
    const value = values.find(([key]) => compact(key) === uuid)?.[1] ?? connection.queue.shift() ?? [];
    this.#answer(connection, 'read', id, service, uuid, Buffer.from(value), false);
  }

  #notifyAll(id: string) {
    const connection = this.connections.get(id);
    const all = this.#characteristics(id);
    const { service, uuid } = all.find(({ roles }) => roles.includes('from'))!;
    const needsCredits = all.some(({ roles }) => roles.includes('credits-to'));
    while (
      connection?.subscribed.has(uuid) &&
      connection.queue.length > 0 &&
      (!needsCredits || connection.credits > 0)
    ) {
      if (this.#sent++ === this.#peripherals.get(id)!.dropsAt) return this.disconnect(id);
      connection.credits--;
      this.#soon('read', id, service, uuid, Buffer.from(connection.queue.shift()!), true);
    }
  }

  #characteristics(id: string) {
    return Object.entries(this.#peripherals.get(id)!.services).flatMap(([service, members]) =>
      Object.entries(members).map(([uuid, [properties, ...roles]]) => ({
        service: compact(service),
        uuid: compact(uuid),
        properties: properties.split(' '),
        roles,
      })),
    );
  }

  #rolesOf(id: string, uuid: string) {
    return this.#characteristics(id).find((it) => it.uuid === uuid)!.roles;
  }

  #ignores(id: string, call: keyof NonNullable<Peripheral['ignores']>) {
    const { ignores = {} } = this.#peripherals.get(id)!;
    return (ignores[call] = (ignores[call] ?? 0) - 1) >= 0;
  }

  #answer(connection: Connection, event: string, ...values: unknown[]) {
    connection.isBusy = true;
    setImmediate(() => ((connection.isBusy = false), this.emit(event, ...values)));
  }

  #soon(event: string, ...values: unknown[]) {
    setImmediate(() => this.emit(event, ...values));
  }
}

export function fakeRadio(peripherals: Peripheral[], state?: string) {
  const bindings = new FakeBindings(peripherals, state);
  const noble: Noble = createRequire(import.meta.url)('@abandonware/noble/with-bindings')(bindings);
  return { noble, bindings };
}
