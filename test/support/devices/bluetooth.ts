// Bindings for the real noble, with emulators for peripherals.
import { EventEmitter } from 'node:events';
import { createRequire } from 'node:module';
import type { Noble } from '../../../src/node.js';
import type { Emulator, EmulatorPort } from '../../../src/testing/index.js';
import { FLAVOURS, type Flavour, type FlavourName } from './flavours.js';
import type { Services } from './gatt-services.js';

export { GATT, type Services } from './gatt-services.js';

export interface Peripheral {
  emulator: Emulator;
  services: Services;
  address?: string;
  name?: string;
  mtu?: number;
  /** How many times it leaves each of these calls unanswered. */
  ignores?: Partial<Record<'connect' | 'notify' | 'write' | 'discoverServices', number>>;
  /** It refuses every write: and answers all the same, as a Seac may, or not, for want of pairing. */
  refuses?: 'but answers' | 'until paired';
  /** How many milliseconds it takes to confirm a write. */
  confirmsAfter?: number;
  /** It does not advertise, and only BlueZ knows of it. */
  isRemembered?: boolean;
  /** It hangs up in place of this packet. */
  dropsAt?: number;
}

export const ADDRESS = 'aa:bb:cc:00:00:01';
const compact = (text: string) => text.replace(/[-:]/g, '');

/** macOS hides the address behind a UUID. */
export const idOf = (address: string, flavour: FlavourName) =>
  compact(address).padStart(FLAVOURS[flavour].system === 'darwin' ? 32 : 0, 'f');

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
  /** The connections that the system is still trying to make. */
  readonly pending = new Set<string>();
  readonly #peripherals: Map<string, Peripheral>;
  readonly #flavour: Flavour;
  readonly #refusesScan: boolean;

  /** The state `refusesScan` is that of an adapter which is on, and will not scan. */
  constructor(peripherals: Peripheral[], state = 'poweredOn', flavour: FlavourName = 'Linux, raw socket') {
    super();
    this.#flavour = FLAVOURS[flavour];
    this.#refusesScan = state === 'refusesScan';
    this.#peripherals = new Map(peripherals.map((it) => [idOf(it.address ?? ADDRESS, flavour), it]));
    const { package: name, cancels } = this.#flavour;
    const start = () => this.#soon('stateChange', this.#refusesScan ? 'poweredOn' : state);
    const cancelConnect = (id: string) => this.#callOff(id, cancels);
    Object.assign(this, name === 'abandonware' ? { init: start } : { start }, cancels && { cancelConnect });
  }

  startScanning() {
    const { isBluez } = this.#flavour;
    if (this.#refusesScan) return isBluez && this.#soon('warning', 'startScanning failed: Resource Not Ready');
    this.isScanning = true;
    for (const [id, { isRemembered, emulator, name = emulator.advertisedName }] of this.#peripherals) {
      if (isRemembered && isBluez) this.#advertise(id, [name], 0);
      // The name comes with the answer to a scan request, which follows the first advertisement.
      if (!isRemembered) this.#advertise(id, [undefined, name, name], -60);
    }
    this.#soon('scanStart');
  }

  #advertise(id: string, [name, ...later]: (string | undefined)[], rssi: number) {
    const { system, isBluez, package: maker } = this.#flavour;
    const own = this.#peripherals.get(id)!.address ?? ADDRESS;
    const address = system === 'darwin' ? '' : isBluez ? own.toUpperCase() : own;
    const localName = name ?? (isBluez ? address.replaceAll(':', '-') : maker === 'stoprocent' ? null : undefined);
    setImmediate(() => {
      if (!this.isScanning) return;
      this.emit('discover', id, address, 'random', true, { localName }, rssi);
      if (later.length > 0) this.#advertise(id, later, rssi);
    });
  }

  stopScanning() {
    this.isScanning = false;
  }

  connect(id: string) {
    if (this.pending.has(id)) this.offences.push('two connections at once');
    // Windows only makes an object for the device, and reaches for it when its services are listed.
    if (this.#flavour.system !== 'win32' && this.#ignores(id, 'connect')) return void this.pending.add(id);
    const { emulator, mtu = 247 } = this.#peripherals.get(id)!;
    this.connections.set(id, new Connection(emulator, () => queueMicrotask(() => this.#notifyAll(id))));
    this.#soon('connect', id);
    if (this.#flavour.tells) this.#soon('onMtu', id, this.#flavour.tells === 'mtu' ? mtu : mtu - 3);
  }

  /** The news of it comes late, as from a controller. */
  #callOff(id: string, event: Flavour['cancels']) {
    this.pending.delete(id);
    const values = event === 'connect' ? [id, new Error('Unknown Connection Identifier (0x2)')] : [id];
    if (event !== 'nothing') setTimeout(() => this.emit(event!, ...values), 20);
  }

  disconnect(id: string) {
    if (this.pending.has(id) && this.#flavour.system === 'darwin') return this.#callOff(id, 'disconnect');
    if (this.connections.delete(id)) this.#soon('disconnect', id);
  }

  discoverServices(id: string) {
    const { system, failedListing } = this.#flavour;
    if ((system === 'win32' && this.#ignores(id, 'connect')) || this.#ignores(id, 'discoverServices'))
      return failedListing === 'error' && this.#soon('servicesDiscover', id, [], new Error('Device is unreachable'));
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
    const { mtu = 247, refuses, confirmsAfter } = this.#peripherals.get(id)!;
    const refusal = refuses && !withoutResponse ? this.#flavour.refusal : 'success';
    this.calls.push(`${withoutResponse ? 'command' : 'write'} ${role} ${data.toString('hex')}`);
    if (!Buffer.isBuffer(data)) this.offences.push('not a Buffer');
    if (connection.isBusy) this.offences.push('two calls at once');
    if (withoutResponse && data.length > mtu - 3) this.offences.push('past the MTU');
    const outcome = refusal === 'error' ? [new Error('Insufficient authentication')] : [];
    if (!this.#ignores(id, 'write') && refusal !== 'silence')
      this.#answer(connection, ['write', id, service, uuid, ...outcome], confirmsAfter);
    if (refuses === 'until paired') return;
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
    this.#answer(connection, ['read', id, service, uuid, Buffer.from(value), false]);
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

  #answer(connection: Connection, [event, ...values]: [string, ...unknown[]], delay?: number) {
    connection.isBusy = true;
    const answer = () => ((connection.isBusy = false), this.emit(event, ...values));
    if (delay) setTimeout(answer, delay);
    else setImmediate(answer);
  }

  #soon(event: string, ...values: unknown[]) {
    setImmediate(() => this.emit(event, ...values));
  }
}

export function fakeRadio(peripherals: Peripheral[], state?: string, flavour: FlavourName = 'Linux, raw socket') {
  const bindings = new FakeBindings(peripherals, state, flavour);
  const Core = createRequire(import.meta.url)(`@${FLAVOURS[flavour].package}/noble/lib/noble`);
  return { noble: new Core(bindings) as Noble, bindings };
}
