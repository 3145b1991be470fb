import { EMPTY, firstValueFrom, NEVER, of, take, throwError, VirtualTimeScheduler } from 'rxjs';
import { describe, expect, it } from 'vitest';
import { crc4 } from '../../src/deco/ms5837-calibration.js';
import { ms5837, type Ms5837Reading } from '../../src/deco/ms5837.js';
import { bigEndian, toHex } from '../../src/streams/index.js';
import { describeRealData, realText } from '../support/real-data.js';

/** The examples of TE Connectivity's datasheets. */
const EXAMPLES = {
  '30BA': { prom: [37696, 34982, 36352, 20328, 22354, 26646, 26146], d1: 4958179, d2: 6815414 },
  '02BA': { prom: [21152, 46372, 43981, 29059, 27842, 31553, 28165], d1: 6465444, d2: 8077636 },
};

/** A sensor that, like the real one, gives 0 for a conversion that has not had its time. */
function sensor({ prom, d1, d2 }, now: () => number) {
  const commands: number[] = [];
  let conversion = { count: 0, ready: 0 };
  return {
    commands,
    write(address, [command]) {
      expect(address).toBe(0x76);
      commands.push(command);
      if (command === 0x4a || command === 0x5a) conversion = { count: command === 0x4a ? d1 : d2, ready: now() + 18 };
    },
    read(_, length) {
      const command = commands.at(-1)!;
      const result = now() >= conversion.ready ? conversion.count : 0;
      return Uint8Array.from(bigEndian(command === 0 ? result : prom[(command - 0xa0) / 2], length));
    },
  };
}

function run({ model = '30BA', values = {}, options = {}, faults = () => ({}), count = 1 }: any = {}) {
  const scheduler = new VirtualTimeScheduler();
  const bus = sensor({ ...EXAMPLES[model], ...values }, () => scheduler.now());
  const result = { readings: [] as Ms5837Reading[], error: undefined as any, commands: bus.commands };
  ms5837({ ...bus, ...faults(bus) }, { model, scheduler, ...options })
    .pipe(take(count))
    .subscribe({ next: (reading) => result.readings.push(reading), error: (error) => (result.error = error) });
  scheduler.flush();
  return result;
}

describe('the MS5837', () => {
  it.each([
    ['30BA', 3.9998, 19.81],
    ['02BA', 1.10002, 20],
  ])("%s gives its datasheet's example", (model, pressure, temperature) =>
    expect(run({ model }).readings).toMatchObject([{ time: 0, pressure, temperature }]),
  );

  // From Blue Robotics' Python driver, which does not round between the steps.
  it.each([
    ['30BA', 5500000, 3.782721, -27.283],
    ['30BA', 6400000, 3.933906, 6.246],
    ['30BA', 7900000, 4.181837, 53.45],
    ['02BA', 7500000, 1.050819, -0.46],
    ['02BA', 8600000, 1.142254, 37.541],
  ])('%s compensates a temperature count of %d', (model, d2, pressure, temperature) => {
    const [reading] = run({ model, values: { d2 } }).readings;
    expect(Math.abs(reading.pressure - pressure)).toBeLessThan(model === '30BA' ? 0.0002 : 0.00005);
    expect(Math.abs(reading.temperature - temperature)).toBeLessThan(0.011);
  });

  it('is reset and calibrated once, read at each interval, and left alone after unsubscribing', () => {
    const { readings, commands } = run({ count: 3, options: { interval: 250 } });
    expect(readings.map(({ time }) => time)).toEqual([0, 0.25, 0.5]);
    expect(toHex(commands)).toBe(`1EA0A2A4A6A8AAAC${'4A005A00'.repeat(3)}`);
  });

  it('gives the depth below the surface, and none above it', () => {
    expect(run({ options: { surfacePressure: 0.9998, density: 1000 } }).readings[0].depth).toBeCloseTo(30.591, 3);
    expect(run({ model: '02BA', options: { surfacePressure: 1.2 } }).readings[0].depth).toBe(0);
  });

  it('takes a bus of observables', () => {
    const faults = (bus) => ({
      write: (...args) => (bus.write(...args), EMPTY),
      read: (...args) => of(bus.read(...args)),
    });
    expect(run({ faults }).readings).toMatchObject([{ pressure: 3.9998 }]);
  });

  it('takes a bus of promises, in real time', async () => {
    const device = sensor(EXAMPLES['30BA'], () => Infinity);
    const bus = {
      write: async (address, data) => device.write(address, data),
      read: async (address, size) => device.read(address, size),
    };
    expect(await firstValueFrom(ms5837(bus, { model: '30BA' }))).toMatchObject({ time: 0, pressure: 3.9998 });
  });

  const reading = (read) => ({ faults: () => ({ read }) });
  it.each([
    ['data-format', 'has the CRC 9', { values: { prom: EXAMPLES['30BA'].prom.with(3, 20329) } }],
    ['data-format', 'is blank', { values: { prom: Array(7).fill(0) } }],
    ['data-format', 'is a 30BA, not a 02BA', { options: { model: '02BA' } }],
    ['data-format', 'pressure must be from 0.01 to 2 bar', { model: '02BA', values: { d1: 9_000_000 } }],
    ['data-format', 'temperature must be', { values: { d2: 16_000_000 } }],
    ['protocol', 'pressure of the MS5837: it gave no result', { values: { d1: 0 } }],
    ['protocol', 'temperature of the MS5837: it gave no result', { values: { d2: 0xffffff } }],
    ['protocol', 'gave 1 bytes, not 2', reading(() => Uint8Array.of(1))],
    ['io', 'calibration of the MS5837: EREMOTEIO', reading(() => throwError(() => new Error('EREMOTEIO')))],
    ['timeout', 'did not answer', reading(() => NEVER)],
    ['invalid-argument', 'model must be', { options: { model: undefined } }],
    ['invalid-argument', 'density must be', { options: { density: NaN } }],
    ['invalid-argument', 'surface pressure must be', { options: { surfacePressure: 1013 } }],
    ['invalid-argument', 'interval must be', { options: { interval: 1 } }],
  ])('fails with %s: %s', (code, message, setup) =>
    expect(run(setup)).toMatchObject({ readings: [], error: { code, message: expect.stringContaining(message) } }),
  );
});

describeRealData('outside values for the MS5837', () => {
  const cases = (wanted: string) =>
    JSON.parse(realText('deco/vectors.json')).cases.filter(({ kind }) => kind === wanted);

  it('CRCs', () => {
    expect(cases('crc')).toHaveLength(4);
    for (const { profile, expected } of cases('crc')) {
      const [first, ...rest] = profile.promWords;
      expect(crc4(rest.length === 6 ? [first & 0x0fff, ...rest, 0] : profile.promWords)).toBe(expected.crc4);
    }
  });

  it('readings', () => {
    expect(cases('sensor')).toHaveLength(2);
    for (const { settings, profile, expected, tolerance } of cases('sensor')) {
      const [{ pressure, temperature }] = run({ values: { ...profile, prom: [37696, ...settings.c1ToC6] } }).readings;
      expect(Math.abs(pressure * 1000 - expected.pressureMbar)).toBeLessThanOrEqual(tolerance.pressureMbar);
      expect(Math.abs(temperature - expected.temperatureC)).toBeLessThanOrEqual(tolerance.temperatureC);
    }
  });
});
