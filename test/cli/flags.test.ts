import { Command } from 'commander';
import { describe, expect, it } from 'vitest';
import { arranged } from '../../src/cli/arguments.js';
import { addTo as addDownload } from '../../src/cli/commands/download.js';
import { addTo as addParse } from '../../src/cli/commands/parse.js';
import { density, duration, flow, length, pressure, speed } from '../../src/cli/deco/measures.js';
import { plannedGas } from '../../src/cli/deco/planned-gas.js';
import { hexadecimal, milliseconds, places, seconds, secondsSince1970 } from '../../src/cli/flags.js';

describe('a measure', () => {
  it.each([
    ['45', length, 45, 13.716],
    ['45m', length, 45, 45],
    [' 45,5 Metres', length, 45.5, 45.5],
    ['0,125', length, 0.125, 0.0381],
    ['1.500', length, 1.5, 0.4572],
    ['150ft', length, 45.72, 45.72],
    ["-10'", length, -3.048, -3.048],
    ['30', speed, 30, 9.144],
    ['30 ft/min', speed, 9.144, 9.144],
    ['0.5', flow, 0.5, 14.158],
    ['18 L/min', flow, 18, 18],
    ['1,3', pressure, 1.3, 1.3],
    ['950hPa', pressure, 0.95, 0.95],
    ['14.5 psi', pressure, 0.99974, 0.99974],
    ['1.025 kg/l', density, 1025, 1025],
  ])('"%s" is read, and only a bare number depends on -u', (text, read, metric, imperial) => {
    expect([read(text)(), read(text)('imperial')]).toEqual([expect.closeTo(metric, 3), expect.closeTo(imperial, 3)]);
  });

  it.each([
    ['1,234', length, 'write 1234 or 1.234'],
    ['1,013bar', pressure, 'write 1013 or 1.013'],
    ['1,234.5', length, 'a length'],
    ['25min', length, 'a length'],
    ['', length, 'a length'],
    ['1m/s', speed, 'a speed'],
    ['1:30', duration, 'a time in one unit'],
    ['0.5', milliseconds, 'whole milliseconds'],
    ['1759656600000', secondsSince1970, 'not milliseconds'],
    ['1:2:3:4', hexadecimal, 'two hexadecimal digits'],
    [':', hexadecimal, 'two hexadecimal digits'],
    ['1,,2', places, '1,4-6'],
    ['ean50@21 bar', plannedGas, 'a length'],
    ['air:80x3,000psi', plannedGas, 'write 3000 or 3.000'],
    ['air:12', plannedGas, 'is not a gas'],
  ])('"%s" is refused', (text, read, message) => expect(() => read(text)).toThrow(message));
});

it('a time is in the unit of its flag unless it names one', () => {
  expect(['25', '25min', '90 s', '1,5h'].map(duration)).toEqual([1500, 1500, 90, 5400]);
  expect(['500', '0x10', '500ms', '1.1s'].map(milliseconds)).toEqual([500, 16, 500, 1100]);
  expect(['10', '10s', '2min'].map(seconds)).toEqual([10, 10, 120]);
});

it.each(['603f360c', '60 3f 36 0c', '60:3f:36:0c', '603f-360c ', '0x60, 0x3f, 0x36, 0x0c'])(
  '"%s" is a fingerprint',
  (text) => expect(hexadecimal(text)).toBe('603f360c'),
);

it.each(['1,4-6', '1, 4-6', ' 1 4 – 6', '1; 6-4'])('"%s" picks four dives', (text) =>
  expect(places(text)).toEqual([
    [1, 1],
    [4, 6],
  ]),
);

it("a gas's additions have units, and an 80 cuft cylinder holds 11.1 litres of water", () => {
  expect(plannedGas('50%@21m:11,1l x 200 bar-40')).toEqual({
    oxygen: 0.5,
    helium: 0,
    switchDepth: 21,
    cylinder: { volume: 11.1, pressure: 200, reserve: 40 },
  });
  for (const gas of [plannedGas('air@70ft:80cuftx3000psi'), plannedGas('air@70:80x3000', 'imperial')]) {
    expect(gas).toMatchObject({
      switchDepth: 21.336,
      cylinder: { volume: expect.closeTo(11.1, 1), pressure: expect.closeTo(206.84, 2) },
    });
  }
});

describe('arguments', () => {
  function arrange(line: string) {
    const program = new Command('divestream')
      .exitOverride()
      .configureOutput({ writeErr: () => undefined })
      .option('-d, --device <name>')
      .option('-l, --logfile <file>')
      .option('-q, --quiet')
      .option('-v, --verbose')
      .version('1', '--version');
    addDownload(program);
    addParse(program);
    return arranged(line.split(' '), program).join(' ');
  }

  it.each([
    ['--v --ver --vers', '--verbose --verbose --version'],
    ['--dev=Puck --l log download', '--device Puck --logfile log download'],
    ['download --l 1 --li=2 --lis --t usb --h', 'download --limit 1 --limit 2 --list --transport usb --help'],
    ['parse --dev 1 --devi Puck a', '--device Puck parse --devtime 1 a'],
    ['download COM1 -d Puck -l 3 --logfile log', '-d Puck --logfile log download COM1 -l 3'],
    ['download -qvofile', '-q -v download -o file'],
    ['-l parse download -o -q', '-l parse download -o -q'],
    ['parse -o - -- -q --out', 'parse -o - -- -q --out'],
    ['download --nothing -x', 'download --nothing -x'],
  ])('"%s" mean "%s"', (typed, meant) => expect(arrange(typed)).toBe(meant));

  it.each([
    ['download --f json', /ambiguous.*--format or --fingerprint/],
    ['download --log x', /ambiguous.*--logbook or --logfile/],
    ['download COM1 -d', /argument missing/],
    ['download --quiet=no', /takes no value/],
  ])('"%s" are refused', (typed, message) => expect(() => arrange(typed)).toThrow(message));
});
