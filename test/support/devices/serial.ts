// serialport's binding as each system has it, with an emulator on the line.
import { firstValueFrom, Subject } from 'rxjs';
import type { SerialBinding, SerialHandle } from '../../../src/node.js';
import type { Emulator } from '../../../src/testing/index.js';

export const SYSTEMS = ['Linux', 'macOS', 'Windows'] as const;

const NAMES = {
  Linux: ['/dev/ttyS0', '/dev/ttyUSB0'],
  macOS: ['/dev/tty.Bluetooth-Incoming-Port', '/dev/tty.usbserial-A1'],
  Windows: ['COM5'],
};
const NO_BREAK = { Linux: 'Operation not supported', macOS: 'Operation not supported on socket' };

/** It has no descriptor to be used directly, as the real one has on Unix; the system tests cover that. */
export function fakeSerial(emulator: Emulator, system: (typeof SYSTEMS)[number], { hasBreak = true } = {}) {
  const state = { isOpen: false, dtr: false, rts: false, unplug: () => undefined as unknown };
  /** Windows applies the port's settings whole, and serialport's have RTS off. */
  const applySettings = () => Object.assign(state, { dtr: true, rts: system !== 'Windows' });
  const open = async (): Promise<SerialHandle> => {
    if (state.isOpen) throw new Error(system === 'Windows' ? 'Access denied' : 'Cannot lock port');
    const reads = new Subject<Uint8Array>();
    const port = emulator.connect((answer) => setImmediate(() => reads.next(answer)));
    let isGone = false;
    const whileThere = async (act?: () => unknown) => {
      if (isGone || !state.isOpen) throw new Error(isGone ? 'Input/output error' : 'Port is not open');
      act?.();
    };
    applySettings();
    Object.assign(state, { isOpen: true, unplug: () => ((isGone = true), reads.error(new Error('EIO'))) });
    return {
      read: (buffer) => firstValueFrom(reads).then((data) => (buffer.set(data), { bytesRead: data.length })),
      write: (data) => whileThere(() => port.receive(data)),
      update: () => whileThere(() => system === 'Windows' && applySettings()),
      set: ({ dtr, rts }) =>
        whileThere(() => {
          if (!hasBreak && system !== 'Windows') throw new Error(`Error: ${NO_BREAK[system]}, cannot set`);
          Object.assign(state, { dtr, rts });
        }),
      get: () => whileThere().then(() => ({ cts: false, dsr: false, dcd: false })),
      flush: () => whileThere(),
      drain: () => whileThere(),
      close: async () => void (state.isOpen = false),
    };
  };
  const serialBinding: SerialBinding = { open, list: async () => NAMES[system].map((path) => ({ path })) };
  return { serialBinding, state };
}
