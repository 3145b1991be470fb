import { access, constants } from 'node:fs/promises';
import { asyncScheduler, concat, Subject, type Observable } from 'rxjs';
import { DiveStreamError, messageOf } from '../../streams/errors.js';
import {
  ofKind, type ByteLinkKind, type Direction, type LineSettings, type Link, type Signal, type Transport
} from '../../streams/wire/link.js';
import { action } from '../common/action.js';
import { linkTransport } from '../common/link-transport.js';
import { hasLines, isPseudoTerminal, LACKS_LINE, OPENING_LEVELS, setLines } from './modem-lines.js';
import { listSerialPorts, loadBinding, openingError, type SerialBinding, type SerialHandle } from './binding.js';
import { isUnix, readPort, writePort } from './direct.js';
import type { Sighting } from '../common/sighting.js';

export interface SerialOptions {
  /** Stands in for serialport's binding, as in tests. */
  serialBinding?: SerialBinding;
  /** What is behind the port, if not a cable: Bluetooth Classic, which gets longer time-outs, or an IrDA bridge. */
  kind?: ByteLinkKind;
}

const DEFAULT_SETTINGS: LineSettings = { baudRate: 9600 };

/** serialport's own reads can miss an unplug, so where they are used an idle port is tried this often (in milliseconds). */
const UNPLUG_CHECK_INTERVAL = 500;

const LINE_NAMES: Record<Signal, string> = { dtr: 'DTR', rts: 'RTS', break: 'The break' };
const SIGNALS = Object.keys(LINE_NAMES) as Signal[];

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
  readonly shortcomings = new Subject<string>();

  readonly #binding: SerialBinding | undefined;
  readonly #levels = { ...OPENING_LEVELS };
  /** The lines that the port has refused to set. */
  readonly #refused = new Set<Signal>();
  #mayBeSending = false;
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
    return this.#onPort((port) => {
      this.#mayBeSending = true;
      return writePort(port, data);
    });
  }

  configure(settings: LineSettings): Observable<never> {
    return this.#inTurn(async () => {
      const port = this.#port;
      const keepsFraming = JSON.stringify(framing(settings)) === JSON.stringify(framing(this.#settings));
      this.#settings = settings;
      if (!port) return this.#open();
      await this.#drain(port);
      if (!keepsFraming) return this.#release().then(() => this.#open());
      await port.update({ baudRate: settings.baudRate });
      return isUnix(port) || this.#restoreLines(port);
    });
  }

  setSignal(signal: Signal, on: boolean): Observable<never> {
    return this.#onPort(async (port) => {
      this.#levels[signal] = on;
      await this.#drain(port);
      await this.#setLines(port, [signal]);
    });
  }

  purge(direction: Direction): Observable<never> {
    return this.#onPort(async (port) => {
      // serialport drops both directions.
      if (direction === 'input') await this.#drain(port);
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
    await this.#restoreLines(port);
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

  async #drain(port: SerialHandle): Promise<void> {
    if (this.#mayBeSending) await port.drain();
    this.#mayBeSending = false;
  }

  /** On Windows serialport turns RTS off, both when it opens a port and when it changes the rate. */
  async #restoreLines(port: SerialHandle): Promise<void> {
    const astray = SIGNALS.filter((signal) => this.#levels[signal] !== OPENING_LEVELS[signal]);
    if (!isUnix(port)) astray.push('rts');
    if (astray.length > 0) await this.#setLines(port, astray);
  }

  async #setLines(port: SerialHandle, signals: Signal[]): Promise<void> {
    try {
      await setLines(port, this.#levels, signals);
    } catch (error) {
      if (!LACKS_LINE.test(messageOf(error))) throw error;
      for (const signal of signals) await this.#reportRefusal(port, signal, error);
    }
  }

  /** Once for each line, and not where there is no cable whose interface could need it. */
  async #reportRefusal(port: SerialHandle, signal: Signal, cause: unknown): Promise<void> {
    if (this.#refused.has(signal) || this.kind !== 'serial') return;
    this.#refused.add(signal);
    if ((await isPseudoTerminal(this.name)) && !(await hasLines(port))) return;
    this.shortcomings.next(
      `${LINE_NAMES[signal]} could not be set on ${this.name} (${messageOf(cause)}), and the device may need it`,
    );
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

/** Linux lists dozens of the first, whether the machine has them or not. Every Mac has the others. */
const BUILT_IN_PORT = /^\/dev\/(ttyS\d+|cu\.(Bluetooth-Incoming-Port|debug-console|wlan-debug))$/;

/** On macOS serialport lists the name for incoming calls, whose opening may wait for a carrier. */
const forCallingOut = (path: string): string => path.replace(/^\/dev\/tty\./, '/dev/cu.');

export const serialSightings = async (binding?: SerialBinding): Promise<Sighting[]> =>
  (await listSerialPorts(binding))
    .map((port) => ({ ...port, path: forCallingOut(port.path) }))
    .filter(({ path }) => !BUILT_IN_PORT.test(path))
    .map(({ path, manufacturer, vendorId, productId }) => ({
      kind: 'serial',
      address: path,
      name: manufacturer,
      usbId:
        vendorId && productId ? { vendorId: parseInt(vendorId, 16), productId: parseInt(productId, 16) } : undefined,
      transport: () => serial(path, { serialBinding: binding }),
    }));
