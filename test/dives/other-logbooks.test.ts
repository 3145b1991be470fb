import { concat, Subject, throwError } from 'rxjs';
import { describe, expect, it } from 'vitest';
import { toCsv, toSsrf, toUddf, type ExportedDive } from '../../src/index.js';
import { awkward, bailout, eventOf, rebreather, sparse, textOf, unparsed } from './examples.js';

const timeZone = 'Asia/Kathmandu';
const lines = (event, exporter) => textOf([event], exporter).split('\n');

describe.each([
  ['UDDF', toUddf, '</uddf>\n'],
  ['ssrf', toSsrf, '</divelog>\n'],
  ['CSV', toCsv, '\r\n'],
])('%s', (_, exporter, tail) => {
  it('writes a dive as soon as it comes', () => {
    const [events, pieces] = [new Subject<ExportedDive>(), [] as string[]];
    events.pipe(exporter()).subscribe((piece) => pieces.push(piece));
    events.next(rebreather);
    expect(pieces).toEqual([expect.any(String), expect.stringContaining('3.048')]);
  });

  it('is whole after a failure, and the same each time it is used', () => {
    const [operator, errors] = [exporter(), [] as unknown[]];
    const text = textOf(
      concat(
        [rebreather],
        throwError(() => 'lost'),
      ),
      operator,
      (error) => errors.push(error),
    );
    expect([text.endsWith(tail), errors]).toEqual([true, ['lost']]);
    textOf([awkward], operator);
    expect(textOf([rebreather], operator)).toBe(text);
  });

  it('keeps the error and the bytes of a record that cannot be parsed', () =>
    expect(textOf([unparsed], exporter())).toMatch(/could not be parsed: Too[^]*\(petrel, model 3\): 01AB/));

  it('writes no word for what is absent', () =>
    expect(textOf([sparse, eventOf({})], exporter())).not.toMatch(/undefined|NaN|null/));
});

describe('UDDF', () => {
  it('is in SI units, and refers to its gases, tanks, sensors and site', () => {
    const xml = textOf([rebreather], toUddf({ timeZone }));
    for (const part of [
      '<link ref="site1"/>',
      '<datetime>2024-07-01T15:15:00+05:45</datetime>\n<airtemperature>298.15<',
      '<surfacepressure>101300<',
      '<link ref="mix2"/><link ref="tank2"/><tankvolume>0.003</tankvolume><tankpressurebegin>20000000<',
      '<switchmix ref="mix2"/><divemode type="closedcircuit"/><nodecotime>5940<',
      '<alarm>ascent</alarm><cns>12</cns><decostop kind="mandatory" decodepth="6" duration="120"/><calculatedpo2>128000<',
      '<divetime>61.25</divetime><heading>270</heading><pulserate>1.5<',
      '<setmarker>bookmark 2</setmarker><setpo2 setby="computer">130000<',
      '<tankpressure ref="tank2">19050000</tankpressure><temperature>283.15</temperature><gradientfactor>0.65<',
      '<measuredpo2 ref="o2sensor2">127000<',
      '<latitude>-8.5</latitude><longitude>115.25<',
      '<mix id="mix2"><name>18/45</name><o2>0.18</o2><n2>0.37</n2><he>0.45<',
    ])
      expect(xml).toContain(part);
  });

  const waypoints = (event) => textOf([event], toUddf()).match(/<waypoint>.*/g)!;
  const modes = (event) => waypoints(event).map((xml) => /<divemode type="(\w+)/.exec(xml)?.[1]);

  it('names the mode at the start, and wherever it changes', () => {
    expect(modes(bailout)).toEqual(['closedcircuit', 'opencircuit', undefined, 'closedcircuit']);
    expect(modes(eventOf({ mode: 'closed-circuit', samples: [{ time: 0, mode: 'open-circuit' }] }))).toEqual([
      'opencircuit',
    ]);
  });

  it("has the device's count, times and consumption", () => {
    const xml = textOf([bailout], toUddf());
    for (const part of [
      '<internaldivenumber>942<',
      '<surfaceintervalbeforedive><passedtime>82020<',
      '<desaturationtime>61680</desaturationtime>\n<noflighttime>32700<',
      '19000000</tankpressureend><breathingconsumptionvolume>0.0003<',
    ])
      expect(xml).toContain(part);
    expect(xml.match(/<(divenumber|breathingconsumptionvolume)>/g)).toHaveLength(1);
  });

  it('gives the consumption of a dive to neither of two tanks', () =>
    expect(textOf([eventOf({ gasConsumption: 18, tanks: [{ beginPressure: 200 }, {}] })], toUddf())).not.toContain(
      'consumption',
    ));

  it("puts a dive's oxygen totals and charge on its first and last waypoints, unless they have their own", () => {
    const totals = (event) =>
      waypoints(event).map((xml) =>
        ['batterychargecondition deviceref="divecomputer1"', 'cns', 'otu']
          .map((tag) => new RegExp(`<${tag}>([^<]*)`).exec(xml)?.[1])
          .join(),
      );
    expect(totals(bailout)).toEqual(['0.93,0,', '0.86,10,', ',,', '0.85,31,54']);
    expect(totals(eventOf({ endCns: 0.3, samples: [{ time: 0, cns: 0.2 }] }))).toEqual([',20,']);
  });

  it('defines a gas once for all dives', () =>
    expect(textOf([rebreather, rebreather], toUddf()).match(/<mix /g)).toHaveLength(2));

  it('makes up no depth for a stop, and says that it has no start', () => {
    const xml = textOf([sparse], toUddf());
    expect(xml.match(/<(alarm|decostop|nodecotime)[^/]*/g)).toEqual([
      '<alarm>deco<',
      '<decostop kind="mandatory" decodepth="3" duration="0"',
    ]);
    expect(xml).toMatch(/<datetime>1900-01-01T00:00:00<[^]*unknown start/);
  });
});

describe('ssrf', () => {
  it("has the names and units of Subsurface's reader", () =>
    expect(lines(rebreather, toSsrf({ timeZone, units: 'imperial', deviceName: () => 'Petrel' }))).toEqual(
      expect.arrayContaining([
        '<dive date="2024-07-01" time="15:15:00" duration="62:05 min">',
        '<location gps="-8.500000 115.250000"/>',
        '<cylinder o2="100%" use="oxygen"/>',
        '<cylinder size="3 l" workpressure="232 bar" o2="18%" he="45%" start="200 bar" end="150 bar" use="diluent"/>',
        '<cylinder o2="50%"/>',
        '<divecomputer model="Petrel" deviceid="3995e98f" dctype="CCR" no_o2sensors="2">',
        '<depth max="45.5 m" mean="20.25 m"/>',
        '<temperature air="25 C" water="-1.5 C"/>',
        '<surface pressure="1.013 bar"/>',
        '<water salinity="1025 g/l"/>',
        '<event time="00:00 min" type="25" name="gaschange" cylinder="1" o2="18%" he="45%"/>',
        '<event time="01:03 min" type="3" flags="1" name="ascent"/>',
        '<event time="02:00 min" type="25" name="gaschange" cylinder="2" o2="50%"/>',
        '<sample time="01:01 min" depth="3.048 m" temp="10 C" pressure0="180 bar" pressure1="190.5 bar" ndl="00:00 min" ' +
          'in_deco="1" stoptime="02:00 min" stopdepth="6 m" tts="10:00 min" rbt="30:00 min" cns="12%" sensor2="1.27 bar" ' +
          'dc_supplied_ppo2="1.28 bar" po2="1.3 bar" heartbeat="90" bearing="270"/>',
        '<sample time="02:00 min" depth="1 m" ndl="10:00 min" in_deco="0" stoptime="00:00 min" stopdepth="0 m"/>',
      ]),
    ));

  it('keeps the pressures of a late tank, guesses no gas for it, and starts on the first gas', () => {
    const event = eventOf({
      gases: [0.32, 0.5].map((oxygen) => ({ oxygen, helium: 0 })),
      tanks: Array.from({ length: 7 }, (_, index) => (index === 6 ? { name: 'T7', used: true } : { used: false })),
      samples: [{ time: 5, pressures: [{ tank: 6, pressure: 99 }] }],
    });
    expect(textOf([event], toSsrf())).toMatch(
      /<\/notes>\n<cylinder description="T7 \(gas not recorded\)"[^]*cylinder="7" o2="32%"[^]*pressure0="99 bar"/,
    );
  });

  it('has an event for a bailout, and for the return to the loop', () =>
    expect(lines(bailout, toSsrf()).filter((line) => line.includes('modechange'))).toEqual([
      '<event time="01:00 min" type="8" name="modechange" divemode="OC"/>',
      '<event time="03:00 min" type="8" name="modechange" divemode="CCR"/>',
    ]));

  it("has what the device records besides, under the keys of Subsurface's own download where it has one", () => {
    const xml = textOf([{ ...bailout, record: { ...bailout.record, firmware: 7 } }], toSsrf());
    const entries = [...xml.matchAll(/<extradata key="(.*)" value="(.*)"/g)].map((match) => match.slice(1));
    expect(Object.fromEntries(entries)).toEqual({
      Serial: '0000004d',
      'FW Version': '1.6.5',
      'Unit dive number': '942',
      'Surface Time': '22:47',
      'Desat time': '17:08',
      'NoFly Time': '9:05',
      'CNS at start [%]': '0',
      'CNS at end [%]': '31',
      OTU: '54',
      'Gas consumption [l/min]': '18',
      'Configured stack time [hh:mm:ss]': '3:00:00',
      'Remaining stack time at end [hh:mm:ss]': '-0:05:30',
      GPS1: '27.813745, 33.920344',
      GPS2: '27.813809, -33.920163',
      'Battery at start': '4.10V, 93% remaining',
      'Battery at end': '4.07V, 85% remaining',
      'Battery 2': 'critical',
      'Battery 2 at end': '3.90V',
      'Cylinder 1 transmitter battery at end': '90% remaining',
      'T3 battery': 'warning',
    });
    expect(xml).toContain('<surfacetime>1367:00 min</surfacetime>');
  });

  it('leaves the numbering of dives to Subsurface', () =>
    expect(lines(bailout, toSsrf())).toContain('<dive date="2024-07-01" time="09:30:00">'));

  it("has the download's firmware for a dive that names none", () =>
    expect(textOf([{ ...sparse, record: { ...sparse.record, firmware: 7 } }], toSsrf())).toContain(
      'key="FW Version" value="7"',
    ));

  it('says when it has no room for pressures', () =>
    expect(textOf([eventOf({ tanks: Array(6).fill({ used: true }) })], toSsrf())).toContain('Only 5 tanks'));
});

describe('CSV', () => {
  function rows(event, options = {}) {
    const [header, ...rest] = textOf([event], toCsv(options))
      .trimEnd()
      .split('\r\n')
      .map((row) => row.split(','));
    return rest.map((row) =>
      Object.fromEntries(header.map((name, at) => [name, row[at]]).filter(([, cell]) => cell !== '')),
    );
  }

  it('has a row per sample, with the gas breathed and empty cells for what is absent', () => {
    const all = rows(rebreather, { timeZone });
    expect(all.map((row) => row.oxygen_percent)).toEqual(['18', '18', '50']);
    expect(all[1]).toMatchObject({
      start: '2024-07-01T15:15:00+05:45',
      time_s: '61.25',
      tank2_bar: '190.5',
      sensor2_bar: '1.27',
      cns_percent: '12',
      deco_depth_m: '6',
      events: 'ascent begin after 2 s | bookmark 2',
      latitude: '-8.5',
    });
    expect(rows(sparse)[1]).toEqual({ dive: '1', time_s: '20', deco: 'deco-stop' });
  });

  it('converts to imperial units, but for oxygen pressures', () =>
    expect(rows(rebreather, { units: 'imperial' })[1]).toMatchObject({
      depth_ft: '10',
      temperature_f: '50',
      tank1_psi: '2610.68',
      setpoint_bar: '1.3',
    }));

  it('keeps its released columns in their places', () =>
    expect(textOf([], toCsv()).split(',').slice(0, 32).join()).toBe(
      'dive,start,time_s,depth_m,temperature_c,oxygen_percent,helium_percent,tank1_bar,tank2_bar,tank3_bar,tank4_bar,' +
        'other_tanks_bar,setpoint_bar,ppo2_bar,sensor1_bar,sensor2_bar,sensor3_bar,other_sensors_bar,cns_percent,' +
        'gf99_percent,deco,deco_time_s,deco_depth_m,time_to_surface_s,remaining_bottom_time_s,heart_rate_bpm,' +
        'bearing_deg,events,mode,latitude,longitude,notes',
    ));

  it("follows a bailout in a column of its own, beside the dive's mode", () =>
    expect(rows(bailout).map((row) => [row.mode, row.current_mode])).toEqual(
      ['closed', 'open', 'open', 'closed'].map((circuit) => ['closed-circuit', `${circuit}-circuit`]),
    ));

  it("has a sample's further readings, and its fix beside the dive's position", () => {
    expect(rows(bailout)[1]).toMatchObject({
      surface_gf_percent: '112',
      sensor2_mv: '52.5',
      other_sensors_mv: 'sensor4=49',
      consumption_l_per_min: '28.317',
      consumption_bar_per_min: '1.5',
      scrubber_time_s: '-60',
      battery_v: '4.08',
      battery_percent: '86',
      latitude: '27.813745',
      fix_latitude: '27.8138',
      fix_longitude: '33.9202',
    });
    expect(rows(bailout, { units: 'imperial' })).toMatchObject([
      { mean_consumption_cuft_per_min: '0.636' },
      { consumption_cuft_per_min: '1', consumption_psi_per_min: '21.76' },
      {},
      {},
    ]);
  });

  it("has a dive's totals on its first row alone, even without samples", () => {
    expect(rows(bailout)[0]).toMatchObject({
      dive: '1',
      device_dive_number: '942',
      surface_interval_s: '82020',
      exit_latitude: '27.813809',
      exit_longitude: '-33.920163',
      begin_cns_percent: '0',
      end_cns_percent: '31',
      otu: '54',
      desaturation_time_s: '61680',
      no_fly_time_s: '32700',
      mean_consumption_l_per_min: '18',
      scrubber_lifetime_s: '10800',
      scrubber_left_s: '-330',
      battery_begin_v: '4.102',
      battery_end_v: '4.07',
      battery_begin_percent: '93',
      battery_end_percent: '85',
      other_batteries: 'battery2_end_v=3.9 battery2_state=critical tank1_state=low tank2_end_percent=90',
      firmware: '1.6.5',
    });
    expect(rows(bailout).map((row) => row.otu)).toEqual(['54', undefined, undefined, undefined]);
    expect(rows(eventOf({ batteries: [{ state: 'low' }] }))).toMatchObject([{ battery_state: 'low' }]);
  });

  it('keeps tanks and sensors that have no column', () => {
    const sample = { time: 0, pressures: [{ tank: 4, pressure: 99 }], sensors: [{ sensor: 3, ppo2: 1 }] };
    expect(rows(eventOf({ samples: [sample] }))).toMatchObject([
      { other_tanks_bar: 'tank5=99', other_sensors_bar: 'sensor4=1' },
    ]);
  });

  it('lets no text become a formula, a cell or a row', () =>
    expect(lines(awkward, toCsv())).toEqual([
      expect.any(String),
      expect.stringContaining(`,"'=1+1;'@A1,""<b>&  `),
      '',
    ]));
});
