import { defer, repeat, takeWhile } from 'rxjs';
import { within, type Lifeline } from '../common/lifeline.js';
import { isNamed } from './platform.js';

interface PortReader {
  read(): Promise<{ done: boolean; value?: Uint8Array }>;
  cancel(): Promise<unknown>;
  releaseLock(): void;
}

interface PortWriter {
  write(data: Uint8Array): Promise<unknown>;
  close(): Promise<unknown>;
  abort(): Promise<unknown>;
  releaseLock(): void;
}

/** The part of Web Serial's `SerialPort` that is used. */
export interface WebSerialPort {
  readonly connected?: boolean;
  readonly readable: { getReader(): PortReader } | null;
  readonly writable: { getWriter(): PortWriter } | null;
  getInfo(): { usbVendorId?: number; usbProductId?: number; bluetoothServiceClassId?: number | string };
  open(options: { baudRate: number }): Promise<unknown>;
  setSignals(signals: { dataTerminalReady?: boolean; requestToSend?: boolean; break?: boolean }): Promise<unknown>;
  close(): Promise<unknown>;
}

/** These end a stream but not the port. What they cost the answer is for the protocol to notice, as on any bad line. */
const LINE_ERRORS = ['BreakError', 'FramingError', 'ParityError', 'BufferOverrunError'];
const GONE = 'the port has gone';

/** How many milliseconds the last bytes may take to leave a port that is being closed. */
const DRAIN_LIMIT = 2000;

/** A port from its opening to its closing. Web Serial drains or purges by ending a stream, and then offers a new one. */
export class OpenPort {
  readonly #port: WebSerialPort;
  readonly #line: Lifeline;
  #reader: PortReader | undefined;
  #writer: PortWriter | undefined;

  constructor(port: WebSerialPort, line: Lifeline) {
    this.#port = port;
    this.#line = line;
    this.#listen();
  }

  async write(data: Uint8Array): Promise<void> {
    this.#writer ??= this.#port.writable?.getWriter();
    if (!this.#writer) throw new Error(GONE);
    await this.#writer.write(data);
  }

  drain(): Promise<unknown> {
    return this.#stopWriting('close');
  }

  discardOutput(): Promise<unknown> {
    return this.#stopWriting('abort');
  }

  async discardInput(): Promise<void> {
    await this.#stopListening();
    this.#listen();
  }

  async close(): Promise<void> {
    await within(DRAIN_LIMIT, this.drain()).catch(() => undefined);
    await this.#stopListening();
    await this.#port.close();
  }

  #listen(): void {
    if (!this.#line.isAlive) return;
    const reader = (this.#reader = this.#port.readable?.getReader());
    if (!reader) return void this.#line.lose(GONE);
    const onEnd = (cause: unknown = GONE): void => {
      if (this.#reader !== reader) return;
      this.#reader = undefined;
      reader.releaseLock();
      if (isNamed(cause, ...LINE_ERRORS)) this.#listen();
      else this.#line.lose(cause);
    };
    defer(() => reader.read())
      .pipe(
        repeat(),
        takeWhile(({ done }) => !done),
      )
      .subscribe({ next: ({ value }) => this.#line.deliver(value!), error: onEnd, complete: onEnd });
  }

  // A port whose stream is locked cannot be closed, so these two let go before they wait.

  async #stopListening(): Promise<void> {
    const cancelling = this.#reader?.cancel();
    this.#reader?.releaseLock();
    this.#reader = undefined;
    await cancelling?.catch(() => undefined);
  }

  async #stopWriting(how: 'close' | 'abort'): Promise<void> {
    const ending = this.#writer?.[how]();
    this.#writer?.releaseLock();
    this.#writer = undefined;
    await ending;
  }
}
