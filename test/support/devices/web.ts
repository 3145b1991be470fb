// Stand-ins for the devices of the browser's APIs, as strict as their specifications. They run in Node and in a page.
import type { UsbId } from '../../../src/index.js';
import { bytes, littleEndian, slices } from '../../../src/streams/index.js';
import type { Emulator, EmulatorPort } from '../../../src/testing/index.js';
import { fullUuid } from '../../../src/transports/ble/gatt.js';
import type { Services } from './gatt-services.js';

const nextTurn = () => new Promise((resume) => (globalThis.setImmediate ?? setTimeout)(resume));
const fire = (target: EventTarget, type: string, fields = {}) =>
  target.dispatchEvent(Object.assign(new Event(type), fields));
/** At an offset in its buffer, as a browser may give it. */
const viewOf = (data: Uint8Array) => new DataView(bytes(0xaa, data, 0xaa).buffer, 1, data.length);

function demand(condition: unknown, name: string, message: string): asserts condition {
  if (!condition) throw new DOMException(message, name);
}

export class FakeSerialPort {
  readonly calls: string[] = [];
  isOpen = false;
  connected = true;
  hasModemLines = true;
  #isLost = false;
  #baudRate = 0;
  #device: EmulatorPort | undefined;
  #unread: Uint8Array[] = [];
  #input: ReadableStreamDefaultController<Uint8Array> | undefined;
  #readable: ReadableStream<Uint8Array> | undefined;
  #writable: WritableStream<Uint8Array> | undefined;

  constructor(
    readonly emulator: Emulator,
    readonly info: { usbVendorId?: number; usbProductId?: number; bluetoothServiceClassId?: string } = {},
  ) {}

  getInfo = () => this.info;

  async open({ baudRate, dataBits = 8, parity = 'none', stopBits = 1 }) {
    demand(!this.isOpen, 'InvalidStateError', 'The port is already open.');
    if (!['none', 'odd', 'even'].includes(parity)) throw new TypeError(`'${parity}' is not a valid ParityType.`);
    demand(this.connected, 'NetworkError', 'Failed to open serial port.');
    this.isOpen = true;
    await nextTurn();
    this.calls.push(`open ${baudRate} ${dataBits}${parity[0]}${stopBits}`);
    [this.#baudRate, this.#isLost, this.#unread] = [baudRate, false, []];
    this.#device ??= this.emulator.connect((answer) => void nextTurn().then(() => this.#arrive(answer)));
  }

  get readable() {
    if (!this.isOpen || this.#isLost) return null;
    return (this.#readable ??= new ReadableStream({
      start: (input) => {
        this.#input = input;
        for (const chunk of this.#unread.splice(0)) input.enqueue(chunk);
      },
      cancel: async () => {
        this.#input = undefined;
        await nextTurn();
        this.calls.push('discard input');
        [this.#readable, this.#unread] = [undefined, []];
      },
    }));
  }

  get writable() {
    if (!this.isOpen || this.#isLost) return null;
    const ending = (call: string) => async () => {
      await nextTurn();
      this.calls.push(call);
      this.#writable = undefined;
    };
    return (this.#writable ??= new WritableStream({
      write: (data) => {
        demand(!this.#isLost, 'NetworkError', 'The device has been lost.');
        this.calls.push('write');
        const rate = this.#device!.baudRate ?? this.emulator.baudRate;
        if (this.info.bluetoothServiceClassId || [Infinity, this.#baudRate].includes(rate)) this.#device!.receive(data);
      },
      close: ending('drain'),
      abort: ending('discard output'),
    }));
  }

  async setSignals(signals: object) {
    demand(this.isOpen, 'InvalidStateError', 'The port is closed.');
    demand(this.hasModemLines, 'NetworkError', 'Failed to set control signals.');
    for (const [name, on] of Object.entries(signals)) {
      const signal = { dataTerminalReady: 'dtr', requestToSend: 'rts' }[name] ?? 'break';
      this.calls.push(`${on ? 'set' : 'clear'} ${signal}`);
      this.#device!.signal?.(signal as never, on);
    }
  }

  async close() {
    demand(this.isOpen, 'InvalidStateError', 'The port is already closed.');
    if (this.#readable?.locked || this.#writable?.locked) throw new TypeError('Cannot cancel a locked stream');
    await Promise.all([this.#readable?.cancel(), this.#writable?.abort(), nextTurn()]);
    this.calls.push('close');
    [this.isOpen, this.#writable] = [false, undefined];
  }

  /** A `NetworkError` is the end of the port; any other, only of its stream. */
  failWith(name: string) {
    this.#isLost = name === 'NetworkError';
    this.#input?.error(new DOMException('The read failed.', name));
    this.#input = this.#readable = undefined;
  }

  #arrive(data: Uint8Array) {
    if (this.#input) this.#input.enqueue(data);
    else this.#unread.push(data);
  }
}

export class FakeHidDevice extends EventTarget {
  opened = false;
  vendorId: number;
  productId: number;
  collections = [{ outputReports: [{}] }];
  #device: EmulatorPort | undefined;

  /** `isNumbered` is whether its reports have ids. */
  constructor(
    readonly emulator: Emulator,
    usbId: UsbId,
    readonly isNumbered: boolean,
  ) {
    super();
    ({ vendorId: this.vendorId, productId: this.productId } = usbId);
  }

  async open() {
    demand(!this.opened, 'InvalidStateError', 'The device is already open.');
    await nextTurn();
    this.opened = true;
    const device = (this.#device = this.emulator.connect(async (report) => {
      await nextTurn();
      const [reportId, data] = this.isNumbered ? [report[0], report.subarray(1)] : [0, report];
      if (this.#device === device) fire(this, 'inputreport', { reportId, data: viewOf(data) });
    }));
  }

  async sendReport(reportId: number, data: Uint8Array) {
    demand(this.opened, 'InvalidStateError', 'The device must be opened first.');
    demand(this.#device && this.isNumbered === reportId > 0, 'NotAllowedError', 'Failed to write the report.');
    this.#device.receive(bytes(reportId, data));
  }

  async close() {
    [this.opened, this.#device] = [false, undefined];
  }

  unplug(hid?: EventTarget) {
    this.#device = undefined;
    if (hid) fire(hid, 'disconnect', { device: this });
  }
}

const PACKET_SIZE = 64;

/** Unlike the usb package, a browser lets a transfer wait for ever, and cancels it when the interface is released. */
export class FakeUsbDevice {
  opened = false;
  vendorId: number;
  productId: number;
  configuration;
  #device: EmulatorPort | undefined;
  #packets: Uint8Array[] = [];
  #wake = () => {};

  constructor(
    readonly emulator: Emulator,
    usbId: UsbId,
  ) {
    ({ vendorId: this.vendorId, productId: this.productId } = usbId);
  }

  open = async () => (this.opened = true);
  close = async () => (this.unplug(), (this.opened = false));
  releaseInterface = async () => this.unplug();

  async selectConfiguration() {
    const bulk = (direction, index) => ({
      endpointNumber: index + 1,
      direction,
      type: 'bulk',
      packetSize: PACKET_SIZE,
    });
    this.configuration = { interfaces: [{ interfaceNumber: 0, alternate: { endpoints: ['out', 'in'].map(bulk) } }] };
  }

  async claimInterface() {
    demand(this.opened, 'InvalidStateError', 'The device must be opened first.');
    this.#packets = [];
    this.#device = this.emulator.connect((answer) => {
      this.#packets.push(...slices(answer, PACKET_SIZE));
      void nextTurn().then(() => this.#wake());
    });
  }

  controlTransferOut = ({ request, value, index }) =>
    this.transferOut(1, bytes(0x40, request, littleEndian(value, 2), littleEndian(index, 2), 0, 0));

  async transferOut(endpoint: number, data: Uint8Array) {
    demand(this.#device && endpoint === 1, 'NotFoundError', 'The device was disconnected.');
    this.#device.receive(data);
    return { status: 'ok' };
  }

  async transferIn(endpoint: number) {
    const device = this.#device;
    demand(device && endpoint === 2, 'NotFoundError', 'The device was disconnected.');
    while (this.#packets.length === 0) {
      await new Promise<void>((wake) => (this.#wake = wake));
      demand(this.#device === device, 'AbortError', 'The transfer was cancelled.');
    }
    return { status: 'ok', data: viewOf(this.#packets.shift()!) };
  }

  unplug() {
    this.#device = undefined;
    this.#wake();
  }
}

export class FakeBluetoothDevice extends EventTarget {
  name: string | undefined;
  /** The services that the page named to the chooser. By default, all. */
  allowed: string[] | undefined;
  /** How many tries at connecting fail. */
  refusals = 0;
  #device: EmulatorPort | undefined;
  #queue: Uint8Array[] = [];
  #notify: ((packet: Uint8Array) => void) | undefined;
  #credits = 0;
  #isBusy = false;
  #isConnecting = false;

  constructor(
    readonly emulator: Emulator,
    readonly services: Services,
  ) {
    super();
    this.name = emulator.advertisedName;
  }

  readonly gatt = {
    connected: false,
    connect: async () => {
      this.#isConnecting = true;
      await nextTurn();
      demand(this.#isConnecting, 'AbortError', 'The connection was called off.');
      demand(this.refusals-- <= 0, 'NetworkError', 'Connection attempt failed.');
      const needsCredits = JSON.stringify(this.services).includes('credits-to');
      [this.gatt.connected, this.#queue, this.#credits] = [true, [], needsCredits ? 0 : Infinity];
      this.#device = this.emulator.connect((packet) => (this.#queue.push(packet), this.#notifySoon()));
    },
    disconnect: () => {
      this.#isConnecting = false;
      if (!this.gatt.connected) return;
      [this.gatt.connected, this.#notify] = [false, undefined];
      fire(this, 'gattserverdisconnected');
    },
    getPrimaryServices: () =>
      this.#operation(true, () => {
        const found = Object.entries(this.services)
          .map(([uuid, members]) => ({
            uuid: fullUuid(uuid),
            getCharacteristics: async () => Object.entries(members).map((member) => this.#characteristic(...member)),
          }))
          .filter(({ uuid }) => this.allowed?.includes(uuid) ?? true);
        demand(found.length > 0, 'NotFoundError', 'No Services found in device.');
        return found;
      }),
  };

  #characteristic(uuid: string, [offered, ...roles]: Services[string][string]) {
    const properties: any = Object.fromEntries(offered.split(' ').map((property) => [property, true]));
    const change = (value: Uint8Array) => {
      self.value = viewOf(value);
      fire(self, 'characteristicvaluechanged');
      return self.value;
    };
    const write = (property: string) => (data: Uint8Array) =>
      this.#operation(properties[property] && roles[0]?.endsWith('to'), () => {
        if (roles[0] === 'to') this.#device!.receive(data);
        else this.#credits += data[0];
        this.#notifySoon();
      });
    const self = Object.assign(new EventTarget(), {
      uuid,
      properties,
      value: undefined as DataView | undefined,
      writeValueWithResponse: write('write'),
      writeValueWithoutResponse: write('writeWithoutResponse'),
      readValue: () =>
        this.#operation(properties.read, () =>
          change(this.emulator.characteristics?.[uuid] ?? this.#queue.shift() ?? bytes()),
        ),
      startNotifications: () =>
        this.#operation(properties.notify || properties.indicate, () => {
          if (roles.includes('from')) this.#notify = change;
        }),
    });
    return self;
  }

  async #operation<T>(isOffered: boolean, run: () => T) {
    demand(isOffered, 'NotSupportedError', 'GATT operation not permitted.');
    demand(!this.#isBusy, 'NetworkError', 'GATT operation already in progress.');
    this.#isBusy = true;
    await nextTurn();
    this.#isBusy = false;
    demand(this.gatt.connected, 'NetworkError', 'GATT Server is disconnected.');
    return run();
  }

  #notifySoon() {
    void nextTurn().then(() => {
      for (; this.#notify && this.#queue.length > 0 && this.#credits > 0; this.#credits--)
        this.#notify(this.#queue.shift()!);
    });
  }
}

/** A `navigator` whose user picks the first device that a chooser shows, and closes one that shows none. */
export function fakeNavigator(devices: object[]) {
  const shown = <T>(
    type: new (...parts: any[]) => T,
    filters: any[] | undefined,
    fits: (device: T, filter) => boolean,
  ) =>
    devices.filter(
      (device) => device instanceof type && (!filters?.length || filters.some((filter) => fits(device, filter))),
    ) as T[];
  const picked = <T>([device]: T[], message: string) => (demand(device, 'NotFoundError', message), device);
  const has = (values: object, filter: object) => Object.entries(filter).every(([key, value]) => values[key] === value);
  return {
    serial: {
      requestPort: async ({ filters }) =>
        picked(
          shown(FakeSerialPort, filters, ({ info }, filter) => has(info, filter)),
          'No port selected by the user.',
        ),
    },
    hid: Object.assign(new EventTarget(), { requestDevice: async ({ filters }) => shown(FakeHidDevice, filters, has) }),
    usb: { requestDevice: async ({ filters }) => picked(shown(FakeUsbDevice, filters, has), 'No device selected.') },
    bluetooth: {
      async requestDevice({ filters, optionalServices }) {
        const named = shown(FakeBluetoothDevice, filters, ({ name = '' }, { namePrefix }) =>
          name.startsWith(namePrefix),
        );
        const device = picked(named, 'User cancelled the requestDevice() chooser.');
        return Object.assign(device, { allowed: optionalServices });
      },
    },
  };
}
