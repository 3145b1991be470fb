import { asyncScheduler, type Observable } from 'rxjs';
import { DiveStreamError, messageOf } from '../../streams/errors.js';
import {
  ofKind, type ByteLinkKind, type Direction, type LineSettings, type Link, type Signal, type Transport
} from '../../streams/wire/link.js';
import { action } from '../common/action.js';
import { Lifeline } from '../common/lifeline.js';
import { linkTransport } from '../common/link-transport.js';
import { PLUGGED_IN_HINT, usbIdText } from '../usb/usb-id.js';
import { OpenPort, type WebSerialPort } from './open-port.js';
import { isNamed } from './platform.js';

export interface WebSerialOptions {
  /** What is behind the port. The default is Bluetooth Classic where the browser says so, and else a cable. */
  kind?: ByteLinkKind;
}

/** The default of 255 bytes overflows whenever the page is busy. This holds 12 s of the fastest device. */
const BUFFER_SIZE = 2 ** 20;

const PAIRED_HINT = 'Pair the device with this computer, put it in its Bluetooth mode, and keep it near.';
const BUSY_HINT =
  'Close any other tab or program that uses it. On Linux, join the group that owns the port (often "dialout").';

const optionsFor = ({
  baudRate,
  dataBits = 8,
  parity = 'none',
  stopBits = 1,
  flowControl = 'none',
}: LineSettings): Required<LineSettings> => ({ baudRate, dataBits, parity, stopBits, flowControl });

function nameOf(port: WebSerialPort, kind: ByteLinkKind): string {
  const { usbVendorId: vendorId, usbProductId: productId } = port.getInfo();
  if (vendorId !== undefined && productId !== undefined) return `serial port ${usbIdText({ vendorId, productId })}`;
  return kind === 'bluetooth' ? 'the Bluetooth port' : 'the serial port';
}

/** Web Serial changes a setting only by opening again, which pulses DTR. So the first call that needs the port opens it. */
class WebSerialLink implements Link {
  readonly kind: ByteLinkKind;
  readonly name: string;
  readonly scheduler = asyncScheduler;
  readonly incoming: Observable<Uint8Array>;
  readonly close: () => Observable<never>;

  readonly #port: WebSerialPort;
  readonly #line: Lifeline;
  /** Opening a port raises both. */
  readonly #signals = { dtr: true, rts: true };
  #options = optionsFor({ baudRate: 9600 });
  #opened: Promise<OpenPort> | undefined;

  constructor(port: WebSerialPort, kind: ByteLinkKind) {
    this.kind = kind;
    this.name = nameOf(port, kind);
    this.#port = port;
    this.#line = new Lifeline(this.name, kind === 'bluetooth' ? PAIRED_HINT : PLUGGED_IN_HINT);
    this.#line.onClose(async () => (await this.#opened)?.close());
    this.incoming = this.#line.incoming;
    this.close = this.#line.close;
  }

  write(data: Uint8Array): Observable<never> {
    return this.#onPort('writing', (port) => port.write(data));
  }

  configure(settings: LineSettings): Observable<never> {
    return this.#inTurn('setting the line', () => {
      const options = optionsFor(settings);
      // A radio has no line to set, and would hang up.
      const isSet = this.kind === 'bluetooth' || JSON.stringify(options) === JSON.stringify(this.#options);
      this.#options = options;
      if (!this.#opened) return (this.#opened = this.#open());
      return isSet ? this.#opened : (this.#opened = this.#opened.then((port) => this.#reopen(port)));
    });
  }

  setSignal(signal: Signal, on: boolean): Observable<never> {
    return this.#onPort('setting a signal', async (port) => {
      await port.drain();
      if (signal === 'break') return this.#signal({ break: on });
      this.#signals[signal] = on;
      return this.#applySignals();
    });
  }

  purge(direction: Direction): Observable<never> {
    return this.#onPort('purging', async (port) => {
      if (direction !== 'input') await port.discardOutput();
      if (direction !== 'output') await port.discardInput();
    });
  }

  #inTurn(what: string, run: () => Promise<unknown>): Observable<never> {
    const failure = (cause: unknown): DiveStreamError =>
      cause instanceof DiveStreamError ? cause : this.#line.lose(cause, `${what}: `);
    return action(() => this.#line.attempt(run).catch((cause: unknown) => Promise.reject(failure(cause))));
  }

  #onPort(what: string, run: (port: OpenPort) => Promise<unknown>): Observable<never> {
    return this.#inTurn(what, async () => run(await (this.#opened ??= this.#open())));
  }

  async #open(): Promise<OpenPort> {
    const options = { ...this.#options, bufferSize: BUFFER_SIZE };
    await this.#port.open(options).catch((cause: unknown) => Promise.reject(this.#openingError(cause)));
    return new OpenPort(this.#port, this.#line);
  }

  async #reopen(old: OpenPort): Promise<OpenPort> {
    await old.close();
    const port = await this.#open();
    await this.#applySignals();
    return port;
  }

  /** Some Windows drivers apply a change of RTS only when DTR is set after it. */
  async #applySignals(): Promise<void> {
    await this.#signal({ requestToSend: this.#signals.rts });
    await this.#signal({ dataTerminalReady: this.#signals.dtr });
  }

  /** A port with no modem lines fails just as one that has gone does, and reading notices that one. */
  async #signal(signals: Parameters<WebSerialPort['setSignals']>[0]): Promise<void> {
    await this.#port.setSignals(signals).catch(() => undefined);
  }

  #openingError(cause: unknown): DiveStreamError {
    const message = `Cannot open ${this.name} (${messageOf(cause)})`;
    if (isNamed(cause, 'TypeError')) return new DiveStreamError('unsupported', message, { cause });
    if (isNamed(cause, 'NetworkError') && this.kind === 'bluetooth')
      return new DiveStreamError('no-device', message, { hint: PAIRED_HINT, cause });
    if (this.#port.connected === false)
      return new DiveStreamError('no-device', message, { hint: PLUGGED_IN_HINT, cause });
    return new DiveStreamError('no-access', message, { hint: BUSY_HINT, cause });
  }
}

/** A port that Web Serial has granted: a cable, or a paired Bluetooth Classic device. */
export function webSerial(port: WebSerialPort, options: WebSerialOptions = {}): Transport {
  const { kind = port.getInfo().bluetoothServiceClassId ? 'bluetooth' : 'serial' } = options;
  return ofKind(
    kind,
    linkTransport(() => new WebSerialLink(port, kind)),
  );
}
