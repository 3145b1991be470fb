import { access, constants } from 'node:fs/promises';
import { asyncScheduler, concat, Subject, type Observable } from 'rxjs';
import { DiveStreamError, messageOf } from '../streams/errors.js';
import {
  ofKind,
  type ByteLinkKind,
  type Direction,
  type LineSettings,
  type Link,
  type Signal,
  type Transport,
} from '../streams/link.js';
import { action } from './action.js';
import { linkTransport } from './link-transport.js';
import { listSerialPorts, loadBinding, openingError, type SerialBinding, type SerialHandle } from './serial-binding.js';
import { isUnix, readPort, writePort } from './serial-direct.js';
import type { Sighting } from './sighting.js';

export interface SerialOptions {
  /** Stands in for serialport's binding, as in tests. */
  serialBinding?: SerialBinding;
  /** What is behind the port, if not a cable: Bluetooth Classic, which gets longer time-outs, or an IrDA bridge. */
  kind?: ByteLinkKind;
}

const DEFAULT_SETTINGS: LineSettings = { baudRate: 9600 };

/** serialport's own reads can miss an unplug, so where they are used an idle port is tried this often (in milliseconds). */
const UNPLUG_CHECK_INTERVAL = 500;

/** How a pseudo-terminal, or a Bluetooth port, says that it has no modem lines. */
const NO_MODEM_LINES = /inappropriate ioctl|invalid argument|not supported/i;

const framing = ({ dataBits = 8, parity = 'none', stopBits = 1, flowControl }: LineSettings): object => ({
  dataBits,
  parity,
  stopBits,
  rtscts: flowControl === 'hardware',
  xon: flowControl === 'software',
  xoff: flowControl === 'software',
});

/**
 * The port is opened by the first call that needs it. serialport can change the parity only by opening again, and the
 * pulse on DTR that this gives resets some devices.
 */
class SerialLink implements Link {
  readonly kind: ByteLinkKind;
  readonly name: string;
  readonly scheduler = asyncScheduler;
  readonly incoming = new Subject<Uint8Array>();

  readonly #binding: SerialBinding | undefined;
  /** serialport resets each line that a call leaves out, so all are kept. Opening a port raises DTR and RTS. */
  readonly #signals = { dtr: true, rts: true, brk: false };
  #settings = DEFAULT_SETTINGS;
  #port: SerialHandle | undefined;
  #calls: Promise<unknown> = Promise.resolve();
  #watchdog: NodeJS.Timeout | undefined;
  #failure: DiveStreamError | undefined;

  constructor(path: string, { serialBinding, kind = 'serial' }: SerialOptions) {
    this.name = path;
    this.kind = kind;
    this.#binding = serialBinding;
  }

  write(data: Uint8Array): Observable<never> {
    return this.#onPort((port) => writePort(port, data));
  }

  configure(settings: LineSettings): Observable<never> {
    return this.#inTurn(async () => {
      const port = this.#port;
      const keepsFraming = JSON.stringify(framing(settings)) === JSON.stringify(framing(this.#settings));
      this.#settings = settings;
      if (!port) return this.#open();
      await port.drain();
      if (keepsFraming) return port.update({ baudRate: settings.baudRate });
      await this.#release();
      return this.#applySignals(await this.#open());
    });
  }

  setSignal(signal: Signal, on: boolean): Observable<never> {
    return this.#onPort(async (port) => {
      this.#signals[signal === 'break' ? 'brk' : signal] = on;
      await port.drain();
      await this.#applySignals(port);
    });
  }

  purge(direction: Direction): Observable<never> {
    return this.#onPort(async (port) => {
      // serialport drops both directions.
      if (direction === 'input') await port.drain();
      await port.flush();
    });
  }

  close(): Observable<never> {
    return action(() =>
      this.#queue(async () => {
        this.#failure ??= new DiveStreamError('io', `${this.name} is closed`);
        await this.#port?.drain().catch(() => undefined);
        await this.#release();
      }),
    );
  }

  #queue(call: () => Promise<void>): Promise<void> {
    const result = this.#calls.then(call);
    this.#calls = result.catch(() => undefined);
    return result;
  }

  #inTurn(call: () => Promise<unknown>): Observable<never> {
    return action(() =>
      this.#queue(async () => {
        if (this.#failure) throw this.#failure;
        await call().catch((error: unknown) => Promise.reject(this.#fail(error)));
      }),
    );
  }

  #onPort(call: (port: SerialHandle) => Promise<void>): Observable<never> {
    return this.#inTurn(async () => call(this.#port ?? (await this.#open())));
  }

  async #open(): Promise<SerialHandle> {
    const binding = this.#binding ?? (await loadBinding());
    const options = { path: this.name, baudRate: this.#settings.baudRate, lock: true, ...framing(this.#settings) };
    const port = await binding.open(options).catch((error: unknown) => Promise.reject(openingError(this.name, error)));
    this.#port = port;
    const ifCurrent = (error: unknown): void => {
      if (this.#port === port) this.#fail(error);
    };
    if (!isUnix(port)) this.#watchdog = setInterval(() => void port.drain().catch(ifCurrent), UNPLUG_CHECK_INTERVAL);
    this.#readFrom(port).catch(ifCurrent);
    return port;
  }

  async #readFrom(port: SerialHandle): Promise<void> {
    const buffer = Buffer.alloc(65_536);
    while (this.#port === port) {
      const size = await readPort(port, buffer);
      this.#watchdog?.refresh();
      if (this.#port === port) this.incoming.next(new Uint8Array(buffer.subarray(0, size)));
    }
  }

  async #applySignals(port: SerialHandle): Promise<void> {
    await port.set({ ...this.#signals }).catch((error: unknown) => {
      if (!NO_MODEM_LINES.test(messageOf(error))) throw error;
    });
  }

  async #release(): Promise<void> {
    const port = this.#port;
    this.#port = undefined;
    clearInterval(this.#watchdog);
    // A port that has vanished cannot be closed, and is as free as it will get.
    await port?.close().catch(() => undefined);
  }

  #fail(cause: unknown): DiveStreamError {
    this.#failure ??=
      cause instanceof DiveStreamError
        ? cause
        : new DiveStreamError('io', `The connection on ${this.name} was lost (${messageOf(cause)})`, {
            hint: 'Check that the cable is still plugged in and the device still switched on.',
            cause,
          });
    this.incoming.error(this.#failure);
    return this.#failure;
  }
}

/** A serial port, such as `/dev/ttyUSB0` or `COM5`. No other program that locks ports can use it meanwhile. */
export function serial(path: string, options: SerialOptions = {}): Transport {
  const links = linkTransport(() => new SerialLink(path, options));
  const isFile = !options.serialBinding && process.platform !== 'win32';
  const check = (): Promise<void> =>
    access(path, constants.R_OK | constants.W_OK).catch((error: unknown) => Promise.reject(openingError(path, error)));
  return ofKind(options.kind ?? 'serial', isFile ? concat(action(check), links) : links);
}

/** Linux lists dozens of these, whether the machine has them or not. */
const BUILT_IN_PORT = /^\/dev\/ttyS\d+$/;

export const serialSightings = async (binding?: SerialBinding): Promise<Sighting[]> =>
  (await listSerialPorts(binding))
    .filter(({ path }) => !BUILT_IN_PORT.test(path))
    .map(({ path, manufacturer, vendorId, productId }) => ({
      kind: 'serial',
      address: path,
      name: manufacturer,
      usbId:
        vendorId && productId ? { vendorId: parseInt(vendorId, 16), productId: parseInt(productId, 16) } : undefined,
      transport: () => serial(path, { serialBinding: binding }),
    }));
