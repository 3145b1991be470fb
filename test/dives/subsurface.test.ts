import { describe, expect, it } from 'vitest';
import { families, toSsrf, toUddf, type Dive, type DiveRecord, type Gas, type Tank } from '../../src/index.js';
import { eventOf, sparse, textOf } from './examples.js';

describe('what Subsurface knows a dive by', () => {
  function identity(values: Partial<DiveRecord>) {
    const event = eventOf({});
    const xml = textOf([{ ...event, record: { ...event.record, serial: undefined, ...values } }], toSsrf());
    const [serial, deviceid, diveid] = ['key="Serial" value', 'deviceid', 'diveid'].map(
      (name) => new RegExp(` ${name}="([^"]*)"`).exec(xml)?.[1],
    );
    return { serial, deviceid, diveid };
  }

  // From the sample logs in its repository: testsensormove.xml, suunto_eon_core_nitrox.xml and suunto_ocean_air.xml.
  it.each([
    [{ family: 'vyper2', serial: 0x01d473df, fingerprint: '120F2FE6070204' }, '30700511', '91be1c96', 'c37f8c08'],
    [{ family: 'eonsteel', serial: 2804271178 }, '2804271178', '4c6bda55', undefined],
    [{ family: 'eonsteel', serial: 258828934792 }, '258828934792', 'd7499615', undefined],
  ])('the ids of %o are its own', (record, serial, deviceid, diveid) =>
    expect(identity(record)).toEqual({ serial, deviceid, diveid }),
  );

  it('the serial number of every family has the form that its download gives', () => {
    const unusual = families
      .map(({ name }) => [name, identity({ family: name, serial: 35025 }).serial])
      .filter(([, serial]) => serial !== '35025');
    // The formats of the "Serial" strings in its fork of libdivecomputer. Without one it prints the number.
    expect(Object.fromEntries(unusual)).toEqual({
      atom2: '035025',
      i330r: '035025',
      d9: '00035025',
      vyper2: '00035025',
      cobalt: '0003-5025',
      petrel: '000088d1',
      predator: '000088d1',
    });
  });

  it('the React Pro White has no form of its own, and a long number is cut to 32 bits', () => {
    expect(identity({ family: 'atom2', model: 0x4354, serial: 35025 }).serial).toBe('35025');
    expect(identity({ family: 'freedom', serial: 2 ** 34 + 7 }).serial).toBe('7');
  });

  it.each([{}, { serial: 0, fingerprint: '' }, { fingerprint: 'none' }])('%o gives no id', (record) =>
    expect(identity(record)).toEqual({}),
  );

  it.each([
    [20700, '+20700'],
    [0, '+0'],
    [-18000, '-18000'],
    [undefined, undefined],
  ])('the offset %s is written as %s', (utcOffset, text) => {
    const xml = textOf([eventOf({ start: { wallTime: '2024-07-01T09:30:00', utcOffset } })], toSsrf());
    expect(/key="Time offset from UTC \[s\]" value="([^"]*)"/.exec(xml)?.[1]).toBe(text);
  });

  it('an unknown start is a date that it can read', () =>
    expect(textOf([sparse], toSsrf())).toMatch(/<dive date="1970-01-02" time="00:00:00"[^]*1970-01-02 stands for/));
});

describe('a tank that names no gas', () => {
  const [air, nitrox, trimix] = [0.21, 0.32, 0.18].map((oxygen): Gas => ({ oxygen, helium: 0 }));
  const diluent = (gas: Gas): Gas => ({ ...gas, usage: 'diluent' });
  const loop = { mode: 'closed-circuit' } as const;

  /** `switches` has the gas that each sample switches to. */
  const diveWith = (gases: Gas[], tanks: Tank[], switches: (number | undefined)[], rest: Partial<Dive> = {}) =>
    eventOf({
      gases,
      tanks: tanks.map((tank) => ({ beginPressure: 200, ...tank })),
      samples: switches.map((gas, time) => ({ time, gas })),
      ...rest,
    });

  const UNKNOWN = undefined;

  it.each([
    ['holds the only gas breathed', diveWith([air, nitrox], [{}], [1]), [32]],
    ['holds the only gas, as does a second', diveWith([nitrox], [{}, {}], []), [32, 32]],
    [
      'shares a gas as one of a sidemount pair',
      diveWith([air, nitrox], [{ usage: 'sidemount' }, { usage: 'sidemount' }, {}], [1]),
      [32, 32, UNKNOWN],
    ],
    ['is unknown if two gases were breathed', diveWith([air, nitrox], [{}], [0, 1]), [UNKNOWN]],
    ['is unknown if the only switch comes late', diveWith([air, nitrox], [{}], [undefined, 1]), [UNKNOWN]],
    ['is unknown if nothing tells what was breathed', diveWith([air, nitrox], [{}], []), [UNKNOWN]],
    ['is unknown beside another', diveWith([air, nitrox], [{}, {}], [1]), [UNKNOWN, UNKNOWN]],
    ['is unknown if another holds the gas', diveWith([air, nitrox], [{ gas: 1 }, {}], [1]), [32, UNKNOWN]],
    ['holds the diluent after a bailout', diveWith([nitrox, diluent(air)], [{ usage: 'diluent' }], [1, 0], loop), [21]],
    [
      'holds the diluent that was breathed',
      diveWith([diluent(air), diluent(trimix)], [{ usage: 'diluent' }], [1], loop),
      [18],
    ],
    [
      'is unknown if two diluents were',
      diveWith([diluent(air), diluent(trimix)], [{ usage: 'diluent' }], [0, 1], loop),
      [UNKNOWN],
    ],
    ['is unknown on a rebreather if its use is', diveWith([diluent(air)], [{}], [0], loop), [UNKNOWN]],
  ])('%s', (_, event, oxygen) => {
    const cylinders = textOf([event], toSsrf()).match(/<cylinder .*start=.*/g)!;
    expect(cylinders.map((xml) => Number(/ o2="(\d+)/.exec(xml)?.[1]) || UNKNOWN)).toEqual(oxygen);
  });

  it('is one cylinder with the oxygen', () => {
    const event = diveWith([diluent(air), { oxygen: 1, helium: 0, usage: 'oxygen' }], [{ usage: 'oxygen' }], [0], loop);
    expect(textOf([event], toSsrf()).match(/<cylinder .*/g)).toEqual([
      '<cylinder o2="100%" start="200 bar" use="oxygen"/>',
      '<cylinder o2="21%" use="diluent"/>',
    ]);
  });

  it('has the same gas in UDDF', () =>
    expect(textOf([diveWith([air, nitrox], [{}], [1])], toUddf())).toContain('<tankdata><link ref="mix2"/>'));
});
