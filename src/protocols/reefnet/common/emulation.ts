import {
  bytes, checkedDump, DEFAULT_SERIAL, erasedMemory, joinBytes, littleEndian, scripted, type Answer, type Command,
  type Emulator, type EmulatorOptions, type Model, type Signal
} from '../../../driver/index.js';
import { decodedBy, type HandshakeLayout } from './handshake.js';

const DEFAULTS = { firmware: 2, serial: DEFAULT_SERIAL, deviceTime: 100_000_000 };

export function handshakeOf(layout: HandshakeLayout, model: Model, options: EmulatorOptions): Uint8Array {
  const dumped = options.vendorData?.find(({ length }) => length === layout.size);
  const told = dumped && decodedBy(layout)(dumped);
  const usual = told ? { ...told.device, deviceTime: told.deviceTime } : { ...DEFAULTS, model: model.number };
  const data = dumped ? bytes(dumped) : new Uint8Array(layout.size);
  data[layout.modelAt] = layout.zero + usual.model;
  data[layout.firmwareAt] = layout.zero + (options.firmware ?? usual.firmware);
  data.set(littleEndian(options.serial ?? usual.serial, 2), layout.serialAt);
  data.set(littleEndian(options.deviceTime ?? usual.deviceTime, 4), layout.clockAt);
  return data;
}

/** The memory as it is sent: the newest dive comes last, with `room` erased bytes after it. */
export function memoryOf(model: Model, size: number, { memory, dives = [] }: EmulatorOptions, room = 0): Uint8Array {
  if (memory) return checkedDump(memory, model.name, size);
  const log = joinBytes([...dives].reverse()).subarray(room - size);
  const image = erasedMemory(size);
  image.set(log, size - room - log.length);
  return image;
}

interface Sleeper {
  baudRate: number;
  /** Where the link shows no signals, or there is none to wait for, it wakes when the line is idle. */
  wakesOn?: Signal;
  greet(answer: Answer): void;
  serve(answer: Answer): Command;
}

/** A device that wakes, greets the host, serves one command and sleeps again. */
export const speakingFirst = (device: Sleeper): Emulator => ({
  baudRate: device.baudRate,
  connect(onAnswer) {
    let isAwake = false;
    let seesSignals = false;
    let say: Answer;
    const port = scripted(device.baudRate, (answer) => {
      say = answer;
      return function* () {
        yield* device.serve(answer);
        isAwake = false;
      };
    }).connect(onAnswer);
    const wake = (): void => {
      port.giveUp();
      isAwake = true;
      device.greet(say);
    };
    return {
      receive(data) {
        if (isAwake) port.receive(data);
      },
      signal(signal, on) {
        if (signal !== device.wakesOn) return;
        seesSignals = true;
        if (on) wake();
      },
      idle() {
        if (!seesSignals) wake();
      },
      giveUp() {
        isAwake = false;
      },
    };
  },
});
