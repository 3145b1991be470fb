import { concat, defer, EMPTY, type Observable } from 'rxjs';
import { expect, it } from 'vitest';
import { download, type Transport } from '../../../src/index.js';
import { exchange, fixed, prepareLine, request, send, session, type Wire } from '../../../src/streams/index.js';
import { scripted } from '../../../src/testing/index.js';
import { webSerial } from '../../../src/web.js';
import { FakeSerialPort } from '../../support/devices/web.js';
import { sampleDevice } from '../../support/kits.js';
import { outcomeOf } from '../../support/running.js';

const BLUETOOTH = { bluetoothServiceClassId: '00001101-0000-1000-8000-00805f9b34fb' };

const echo = scripted(
  Infinity,
  (answer) =>
    function* () {
      answer(yield 1);
    },
);

const on = (transport: Transport, work: (wire: Wire) => Observable<any>) =>
  outcomeOf(session(transport, { policy: () => ({ timeout: 1000, retries: 0, quiet: 1 }), work }));
const ask = (wire: Wire) => request(wire, [7]).pipe(fixed(1), exchange(wire, 'Asking'));

async function callsOf(work: (wire: Wire) => Observable<unknown>, port = new FakeSerialPort(echo)) {
  expect((await on(webSerial(port), work)).error).toBeUndefined();
  return port.calls.join(', ');
}

it('opens once, with the first settings, and drains before it closes', async () => {
  const settings = { baudRate: 2400, parity: 'odd' } as const;
  expect(await callsOf((wire) => concat(prepareLine(wire, settings, settings), send(wire, [1])))).toBe(
    'open 2400 8o1, write, drain, discard input, close',
  );
});

it('lets a write leave before a signal changes', async () => {
  expect(await callsOf((wire) => concat(send(wire, [1]), prepareLine(wire, { clear: 'rts' }, { set: 'break' })))).toBe(
    'open 9600 8n1, write, drain, clear rts, set dtr, set break, discard input, close',
  );
});

it('opens again for other settings, and restores the signals', async () => {
  const steps = [{ baudRate: 1200 }, { clear: 'dtr' }, { baudRate: 4800, stopBits: 2 }] as const;
  expect(await callsOf((wire) => concat(prepareLine(wire, ...steps), ask(wire)))).toContain(
    'close, open 4800 8n2, set rts, clear dtr, write',
  );
});

it('keeps a Bluetooth port open whatever the settings', async () => {
  const port = new FakeSerialPort(echo, BLUETOOTH);
  expect(webSerial(port).kind).toBe('bluetooth');
  expect(await callsOf((wire) => prepareLine(wire, { baudRate: 1200 }, { baudRate: 4800 }), port)).toBe(
    'open 1200 8n1, discard input, close',
  );
});

it('purges each direction, and goes on', async () => {
  expect(await callsOf((wire) => concat(ask(wire), prepareLine(wire, { purge: 'both' }), ask(wire)))).toContain(
    'write, discard output, discard input, write',
  );
});

it('does without modem lines', async () => {
  const port = Object.assign(new FakeSerialPort(echo), { hasModemLines: false });
  expect(await callsOf((wire) => concat(prepareLine(wire, { set: 'dtr' }), ask(wire)), port)).toContain('write');
});

it.each(['BreakError', 'FramingError', 'ParityError', 'BufferOverrunError'])('reads on after a %s', async (name) => {
  const port = new FakeSerialPort(echo);
  const fault = defer(() => (port.failWith(name), EMPTY));
  const { events, error } = await on(webSerial(port), (wire) => concat(ask(wire), fault, ask(wire)));
  expect([events, error]).toEqual([[Uint8Array.of(7), Uint8Array.of(7)], undefined]);
});

it.each([
  ['in use', {}, { isOpen: true }, 'none', 'no-access', /already open/],
  ['unplugged', { usbVendorId: 0x403, usbProductId: 0x6001 }, { connected: false }, 'none', 'no-device', /0403:6001/],
  ['out of range', BLUETOOTH, { connected: false }, 'none', 'no-device', /Bluetooth port/],
  ['asked for what Web Serial lacks', {}, {}, 'mark', 'unsupported', /mark/],
] as const)('a port that is %s is refused, and left as it was', async (_, info, state, parity, code, message) => {
  const port = Object.assign(new FakeSerialPort(echo, info), state);
  const { error } = await on(webSerial(port), (wire) => prepareLine(wire, { baudRate: 9600, parity }));
  expect([error, port.calls]).toMatchObject([{ code, message: expect.stringMatching(message) }, []]);
});

it('downloads from a device that changes its rate', async () => {
  const { model, emulator, data } = sampleDevice('edy', 'plain', { count: 1, samples: 10 });
  const port = new FakeSerialPort(emulator);
  expect(await outcomeOf(download(model, webSerial(port)))).toMatchObject({ data, warnings: [], error: undefined });
  expect(port.calls.filter((call) => call.startsWith('open'))).toEqual(['open 1200 8n1', 'open 4800 8n1']);
});
