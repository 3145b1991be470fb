import { converted, field, flag, hundredths, tenths, u16le, u8, type Field } from '../../../driver/index.js';
import { always, FORMAT, inStepsOf, whole, type Format } from '../common/atom2-formats.js';

/** Stored in tenths of a foot. */
const depthAt = (offset: number): Field => inStepsOf(16 / 10, field(offset, u16le));

const SAMPLE = {
  tank: field(0, u8, 0xf0),
  noStopTime: field(4, u16le),
  stopTime: field(6, u16le),
  stopFeet: field(8),
};

/** What the models share. The header's own fields follow the logbook entry, whose size differs. */
const common = (entrySize: number, headerSize: number, footerSize: number): Format => ({
  ...FORMAT.basic,
  headerSize: entrySize + headerSize,
  footer: { size: footerSize, maxDepth: depthAt(10), averageDepth: depthAt(12) },
  date: { year: field(7), month: field(6), day: field(5), hour: field(3), minute: field(4) },
  hasWholeYear: true,
  isFreshWater: flag(entrySize + 14, 0x01),
  interval: field(entrySize + 36),
  depth: depthAt(2),
  freediveDepth: depthAt(0),
  temperature: whole(tenths(field(10, u16le))),
  deco: {
    stop: tenths(SAMPLE.stopFeet),
    time: (sample) => (SAMPLE.stopFeet(sample) > 0 ? SAMPLE.stopTime : SAMPLE.noStopTime)(sample),
  },
});

export const I330R_FORMAT: Format = {
  ...common(64, 80, 48),
  mode: field(2),
  // 21 is kept for nitrox with that much oxygen.
  gases: { count: always(3), at: 64 + 16, air: 20 },
  sampleSize: 16,
  pressure: undefined,
  ppo2: hundredths(field(9)),
};

const DSX = common(512, 256, 64);
const DSX_MODE = field(45);

export const DSX_FORMAT: Format = {
  ...DSX,
  // Its samples run on at the surface.
  footer: { ...DSX.footer, duration: field(8, u16le) },
  mode: DSX_MODE,
  // The third and the fourth are for sidemount.
  modes: ['closed-circuit', 'open-circuit', 'open-circuit', 'gauge', 'gauge'],
  // Each mode but the gauges has its own six.
  gases: {
    count: converted(DSX_MODE, (mode) => (mode < 3 ? 6 : 0)),
    at: 512 + 0x89,
    heliumAt: 512 + 0xb9,
    shift: inStepsOf(16, DSX_MODE),
  },
  sampleSize: 32,
  pressure: whole(field(14, u16le)),
  tank: SAMPLE.tank,
  gas: SAMPLE.tank,
};
