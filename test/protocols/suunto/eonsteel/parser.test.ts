import { readFileSync, writeFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { lastValueFrom, of, toArray } from 'rxjs';
import { describe, expect, it } from 'vitest';
import { parse, toXml } from '../../../../src/index.js';
import { le16, le32 } from '../../../support/building.js';
import { describeRealData, judge, realPath, realText, scratch } from '../../../support/real-data.js';
import {
  DEPTH, diving, DURATION, enumOf, float, putGas, sample, SbemWriter, SETPOINT_TYPE, text, TIME
} from './builder.js';

const recordOf = (data: Uint8Array) => ({ family: 'eonsteel', model: 0, data });
const opened = () => new SbemWriter().group([TIME, le16(10_000)], [DEPTH, le16(500)]);
const parsed = (file: SbemWriter) => parse(recordOf(file.put(DURATION, le32(10)).record()));

describe('events', () => {
  it('events of an unknown type come through raw, and are counted', () => {
    const inserted = sample('Events+GasEdit.InsertGasNumber', 'uint16');
    const file = opened().put(inserted, le16(2)).put(inserted, le16(3));
    file.put(sample('Events+Notify.Type', enumOf(['Depth', 'Gas Switch'])), [1]);
    file.put(sample('Events.Notify.Active', 'bool'), [1]);
    file.put(sample('Events+Note', 'utf8'), text('Hello\u001b'));
    const { samples, warnings } = parsed(file);
    expect(samples[0].events).toEqual([
      { type: 'unknown', name: 'GasEdit.InsertGasNumber', value: 2 },
      { type: 'unknown', name: 'GasEdit.InsertGasNumber', value: 3 },
      { type: 'unknown', name: 'Notify.Type: Gas Switch', value: 1, phase: 'begin' },
      { type: 'unknown', name: 'Note: Hello?' },
    ]);
    expect(warnings).toEqual([
      'Events of the unknown type "GasEdit.InsertGasNumber": 2',
      'Events of the unknown type "Notify.Type: Gas Switch": 1',
      'Events of the unknown type "Note: Hello?": 1',
    ]);
  });

  it('gas and setpoint switches are found wherever the path has its plus', () => {
    const file = opened().put(sample('Events+GasSwitch.GasNumber', 'uint8'), [2]);
    file.put(sample('Events+SetPoint.Type', SETPOINT_TYPE[1]), [1]).put(diving('HighSetPoint'), le32(130_000));
    const { samples, warnings } = parsed(putGas(putGas(file, 'Diluent', 21), 'Primary', 50));
    expect([samples, warnings]).toEqual([[{ time: 10, depth: 5, gas: 1, setpoint: 1.3 }], undefined]);
  });
});

it('a custom setpoint may follow its switch, and one with no value is absent', () => {
  const file = opened().put(SETPOINT_TYPE, [2]).put(sample('Events.SetPoint.PO2', 'uint32'), le32(110_000));
  const { samples, warnings } = parsed(file.put(TIME, le16(1000)).put(SETPOINT_TYPE, [0]));
  expect(samples.map(({ setpoint }) => setpoint)).toEqual([1.1, undefined]);
  expect(warnings).toEqual([expect.stringContaining('low setpoint')]);
});

it('a group is read past a value that is unknown, or in an unknown format', () => {
  const { samples, warnings } = parsed(
    new SbemWriter().group(
      [TIME, le16(1500)],
      [sample('Salinity', 'uint32'), le32(7)],
      [sample('Temperature', 'float32'), float(290)],
      [DEPTH, le16(250)],
      [sample('GasTime', 'int16'), le16(95)],
    ),
  );
  expect(samples).toEqual([{ time: 1.5, depth: 2.5, remainingBottomTime: 95 }]);
  expect(warnings).toEqual([expect.stringContaining('Salinity'), expect.stringContaining('Temperature (float32)')]);
});

it('what refers to no gas, tank or direction is left out with a warning', () => {
  const file = opened().put(sample('Events.GasSwitch.GasNumber', 'uint16'), le16(3));
  file.put(sample('Cylinders.Cylinder.Pressure'), le16(20_000)).put(sample('Heading'), le16(31_416));
  const { samples, warnings } = parsed(file);
  expect([samples, warnings?.length]).toEqual([[{ time: 10, depth: 5 }], 3]);
});

it.each([
  ['Trimix', 'Suunto Fused2 RGBM', 'open-circuit', { type: 'rgbm', conservatism: 1 }, 0],
  ['Gauge', 'Bühlmann 16 GF', 'gauge', { type: 'buhlmann' }, 0],
  ['Free', '', 'freedive', undefined, 0],
  ['Snorkel', 'Tables', undefined, undefined, 2],
])('reads the mode "%s" and the algorithm "%s"', (modeName, algorithm, mode, decoModel, warningCount) => {
  const file = opened().put(diving('DiveMode', 'utf8'), text(modeName));
  const dive = parsed(file.put(diving('Algorithm', 'utf8'), text(algorithm)).put(diving('Conservatism', 'int8'), [1]));
  expect([dive.mode, dive.decoModel, dive.warnings?.length ?? 0]).toEqual([mode, decoModel, warningCount]);
});

it('reads what the header tells of the diver and the device', () => {
  const file = opened().group([TIME, le16(10_000)], [sample('Ventilation'), le16(970)]);
  file.put(['Device.Info.SW', 'utf8'], text('3.0.1102'));
  file.put(['Device.Info.BatteryAtEnd', 'utf8'], text('Charge: 89%, Voltage: 4.044V'));
  file.put(['Header.Depth.Max', 'float32'], float(4.75)).put(['Header.Depth.Avg', 'float32'], float(3.5));
  file.put(['Header.Ventilation.Avg', 'uint16'], le16(1260)).put(diving('SurfaceTime'), le32(60_014));
  file.put(diving('NoFlyTime'), le32(13_849)).put(diving('DesaturationTime'), le32(93_318));
  file.put(diving('StartTissue.CNS', 'float32'), float(0.125)).put(diving('EndTissue.CNS', 'float32'), float(0.25));
  file.put(diving('EndTissue.OTU', 'float32'), float(35.5));
  for (const pascals of [89_665, 97_105]) file.put(diving('EndTissue.Nitrogen+Pressure'), le32(pascals));
  putGas(file, 'Primary', 32).put(diving('Gases.Gas.TransmitterEndBatteryCharge', 'int8'), [54]);
  expect(parsed(file)).toMatchObject({
    duration: 10,
    maxDepth: 4.75,
    averageDepth: 3.5,
    surfaceInterval: 60_014,
    noFlyTime: 13_849,
    desaturationTime: 93_318,
    beginCns: 0.125,
    endCns: 0.25,
    otu: 35.5,
    endTissues: { nitrogen: [0.89665, 0.97105] },
    gasConsumption: 12.6,
    batteries: [{ endCharge: 0.89, endVoltage: 4.044 }],
    firmware: '3.0.1102',
    tanks: [{ battery: { endCharge: 0.54 } }],
    samples: [{ depth: 5 }, { gasConsumption: 9.7 }],
  });
});

it('a mark for none in the header is no value', () => {
  const file = opened().put(diving('NoFlyTime', 'uint32,nillable=4294967295'), [0xff, 0xff, 0xff, 0xff]);
  putGas(file, 'Primary', 21).put(diving('Gases.Gas.TransmitterEndBatteryCharge', 'int8'), [0xff]);
  const dive = parsed(file.put(['Header.Ventilation.Avg', 'uint16'], le16(0xffff)));
  expect([dive.noFlyTime, dive.tanks[0].battery, dive.gasConsumption]).toEqual([undefined, undefined, undefined]);
});

it('on a rebreather, a switch to a gas that is no diluent is a bailout', () => {
  const file = opened();
  for (const gas of [1, 2, 1]) file.put(sample('Events.GasSwitch.GasNumber'), le16(gas)).put(TIME, le16(1000));
  putGas(putGas(file.put(diving('DiveMode', 'utf8'), text('CCR')), 'Diluent', 21), 'Primary', 50);
  expect(parsed(file).samples.map(({ mode }) => mode)).toEqual([
    undefined,
    'open-circuit',
    'closed-circuit',
    undefined,
  ]);
});

it('a file that breaks off keeps its samples, and says so', () => {
  const whole = opened()
    .group([TIME, le16(10_000)], [DEPTH, le16(700)])
    .record();
  const [inside, between] = [whole.subarray(0, -1), whole].map((data) => parse(recordOf(data)));
  expect([inside.samples.length, inside.warnings![0]]).toEqual([1, expect.stringContaining('only up to 10 s')]);
  expect([between.samples.length, between.warnings]).toEqual([2, [expect.stringContaining('may be incomplete')]]);
});

it('samples whose times cannot be read are refused', () => {
  expect(() => parsed(new SbemWriter().put(DEPTH, le16(100)).put(DEPTH, le16(200)))).toThrow('no times');
  expect(() => parsed(new SbemWriter().put([TIME[0], 'float32'], float(1)))).toThrow('unknown format');
});

describeRealData("a real EON Steel's dive", () => {
  it('is as in the reference, apart from the nitrogen that the reference leaves at 0', async () => {
    const record = recordOf(readFileSync(realPath('corpus/dives/eonsteel/jphire.bin')));
    const dive = parse(record);
    const xml = await lastValueFrom(of({ type: 'dive' as const, record, dive }).pipe(toXml(), toArray()));
    const expected = gunzipSync(readFileSync(realPath('corpus/dives/eonsteel/jphire.xml.gz'))).toString();
    const path = scratch();
    writeFileSync(path('expected.xml'), expected.replace('<n2>0.0</n2>', '<n2>79.0</n2>'));
    writeFileSync(path('actual.xml'), xml.join(''));
    expect(judge(path('expected.xml'), path('actual.xml'))).toBe('same');
    expect([dive.warnings, dive.tanks[0].transmitter]).toEqual([undefined, 1_717_102_842]);
  });

  it("has the batteries, firmware and times of Subsurface's reading", () => {
    const file = 'dives/eonsteel/jphire.bin';
    const dive = parse(recordOf(readFileSync(realPath(`corpus/${file}`))));
    const [own, transmitter] = [dive.batteries![0], dive.tanks[0].battery!];
    const percent = (charge = NaN) => Math.round(charge * 100);
    const hours = (seconds = NaN) =>
      `${Math.floor(seconds / 3600)}:${String(Math.floor(seconds / 60) % 60).padStart(2, '0')}`;
    expect(JSON.parse(realText('files/extra-fields/subsurface-strings.json'))[file]).toMatchObject({
      'FW Version': dive.firmware,
      'Battery at start': `Charge: ${percent(own.beginCharge)}%, Voltage: ${own.beginVoltage}V`,
      'Battery at end': `Charge: ${percent(own.endCharge)}%, Voltage: ${own.endVoltage}V`,
      'Transmitter Battery at start': `${percent(transmitter.beginCharge)} %`,
      'Transmitter Battery at end': `${percent(transmitter.endCharge)} %`,
      'Surface Time': hours(dive.surfaceInterval),
      'Desaturation Time': hours(dive.desaturationTime),
    });
  });
});
