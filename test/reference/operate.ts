import { rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fromHex, toHex } from '../../src/streams/index.js';
import type { Emulator } from '../../src/testing/index.js';
import { OPERATION_PHRASES } from '../../src/transports/trace/phrases.js';
import { conversationIn, digest, FIXTURE_DATE, type Expected } from '../support/fixtures.js';
import { resultText, type Case } from '../support/kit.js';
import { Callbacks, check, copyFrom, create, declare, viewOf } from './library.js';
import { descriptorOf } from './descriptor.js';
import { openPort } from './port.js';
import { valuesOf } from './values.js';

export const dc = {
  newContext: declare('int dc_context_new(void *)'),
  setLogLevel: declare('int dc_context_set_loglevel(void *, int)'),
  setLogFunction: declare('int dc_context_set_logfunc(void *, void *, void *)'),
  open: declare('int dc_device_open(void *, void *, void *, void *)'),
  setEvents: declare('int dc_device_set_events(void *, uint, void *, void *)'),
  setFingerprint: declare('int dc_device_set_fingerprint(void *, void *, uint)'),
  foreach: declare('int dc_device_foreach(void *, void *, void *)'),
  dump: declare('int dc_device_dump(void *, void *)'),
  read: declare('int dc_device_read(void *, uint, void *, uint)'),
  write: declare('int dc_device_write(void *, uint, void *, uint)'),
  timesync: declare('int dc_device_timesync(void *, void *)'),
  setClock: declare('int dc_parser_set_clock(void *, uint, int64_t)'),
  setDensity: declare('int dc_parser_set_density(void *, double)'),
  setAtmospheric: declare('int dc_parser_set_atmospheric(void *, double)'),
  close: declare('int dc_device_close(void *)'),
  newBuffer: declare('void *dc_buffer_new(size_t)'),
  bufferData: declare('void *dc_buffer_get_data(void *)'),
  bufferSize: declare('size_t dc_buffer_get_size(void *)'),
  newParser: declare('int dc_parser_new(void *, void *, void *, size_t)'),
};
const LEVELS = ['NONE', 'ERROR', 'WARNING', 'INFO'];
const [DEVINFO, CLOCK] = [1 << 2, 1 << 3];

/** Lets the reference perform a case on an emulator. Its log is laid out as dctool's is. */
export function operate(
  { model, operation, overflows, pairing, parseOptions = {}, idleTime = 0 }: Case,
  emulator: Emulator,
  fingerprint?: string,
) {
  using callbacks = new Callbacks();
  const clock = { now: 0, idleTime };
  const lines: string[] = [];
  const log = (text: string) => void lines.push(`[${(clock.now / 1000).toFixed(6)}] ${text}`);
  const expected: Expected = { conversation: '', dives: [] };

  const context = create('making a context', dc.newContext);
  dc.setLogLevel(context, LEVELS.indexOf('INFO'));
  const onLog = callbacks.add(
    'void',
    ['void *', 'int', 'str', 'uint', 'str', 'str', 'void *'],
    (_, level, _file, _line, _function, text) => {
      // One such warning for each of an OSTC's 256 slots would be most of its trace.
      if (LEVELS[level] !== 'WARNING') log(`${LEVELS[level]}: ${text}`);
    },
  );
  dc.setLogFunction(context, onLog, null);

  log(`DATETIME ${new Date(FIXTURE_DATE).toISOString().slice(0, 19)}Z (${FIXTURE_DATE / 1000})`);
  const port = openPort(context, emulator, callbacks, clock, pairing);
  log(`Opening the device (${model.name}).`);
  const device = create('opening the device', (result) => dc.open(result, context, descriptorOf(model), port));
  const onEvent = callbacks.add('void', ['void *', 'int', 'void *', 'void *'], (_, type, address) => {
    if (type === CLOCK) {
      // The reference asks the real clock, which would change the fixtures at each run.
      expected.clock = {
        deviceTime: viewOf(address, 4).getUint32(0, true),
        hostTime: Math.floor((FIXTURE_DATE + clock.now) / 1000),
      };
      return log(`Event: systime=${expected.clock.hostTime}, devtime=${expected.clock.deviceTime}`);
    }
    const [number, firmware, serial] = [0, 4, 8].map((at) => viewOf(address, 12).getUint32(at, true));
    expected.devinfo = { model: number, firmware, serial };
    log(`Event: model=${number}, firmware=${firmware}, serial=${serial}`);
  });
  dc.setEvents(device, DEVINFO | CLOCK, onEvent, null);
  if (fingerprint) check('the fingerprint', dc.setFingerprint(device, fromHex(fingerprint), fingerprint.length / 2));

  if (operation === 'dump') {
    log('Downloading the memory dump.');
    const buffer = dc.newBuffer(0);
    check('the dump', dc.dump(device, buffer));
    expected.memory = digest(copyFrom(dc.bufferData(buffer), dc.bufferSize(buffer)));
  } else if (operation === 'timesync') {
    log('Synchronize the device clock.');
    check('setting the clock', dc.timesync(device, Int32Array.of(2026, 3, 4, 5, 6, 7, 5.75 * 3600)));
  } else if (operation && 'name' in operation) {
    log(`${OPERATION_PHRASES[operation.name]}.`);
    const file = join(tmpdir(), `divestream-firmware-${process.pid}`);
    const result = operation.theirs({
      invoke: (prototype, ...values) => check(prototype, declare(prototype)(device, ...values)),
      fileOf: (data) => (writeFileSync(file, data), file),
    });
    rmSync(file, { force: true });
    expected.result = resultText(result);
  } else if (operation && 'data' in operation) {
    log(`${OPERATION_PHRASES.write}.`);
    check('the write', dc.write(device, operation.address, operation.data, operation.data.length));
  } else if (operation) {
    log('Reading data from the internal memory.');
    const data = new Uint8Array(operation.size);
    check('the read', dc.read(device, operation.address, data, data.length));
    expected.memory = digest(data);
  } else {
    log('Downloading the dives.');
    const found: { data: Uint8Array; fingerprint: string }[] = [];
    const onDive = callbacks.add(
      'int',
      ['void *', 'uint', 'void *', 'uint', 'void *'],
      (data, size, mark, markSize) => {
        found.push({ data: copyFrom(data, size), fingerprint: toHex(copyFrom(mark, markSize)) });
        log(`Dive: number=${found.length}, size=${size}, fingerprint=${found.at(-1)!.fingerprint}`);
        return 1;
      },
    );
    check('the download', dc.foreach(device, onDive, null));
    const parsed = (data: Uint8Array) => {
      const parser = create('making a parser', (result) => dc.newParser(result, device, data, data.length));
      if (expected.clock) dc.setClock(parser, expected.clock.deviceTime, expected.clock.hostTime);
      if (parseOptions.density) dc.setDensity(parser, parseOptions.density);
      if (parseOptions.surfacePressure) dc.setAtmospheric(parser, parseOptions.surfacePressure * 100_000);
      return valuesOf(parser);
    };
    expected.dives = found.map((dive) => ({
      fingerprint: dive.fingerprint,
      data: digest(dive.data),
      values: overflows ? undefined : parsed(dive.data),
    }));
  }
  check('closing', dc.close(device));
  expected.conversation = digest(conversationIn(lines, emulator.kind));
  return { expected, lines };
}
