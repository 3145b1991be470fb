// The odd devices on which we must be no worse than the reference.
import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { hasPackets } from '../../src/streams/wire/link.js';
import { emulate, habits, type Emulator, type Habit } from '../../src/testing/index.js';
import { Dice } from './dice.js';
import { fixturePath } from './fixtures.js';
import type { Case, Kit } from './kit.js';

export interface Oddity {
  variant: string;
  habit: string;
  testCase: Case;
  device: () => Emulator;
  /** The same device without the habit, whose dives are the right ones. */
  plain?: () => Emulator;
  /** The device at the download before, for a download of what is new. */
  before?: () => Emulator;
}

/** What the reference made of it. */
export interface Effort {
  /** The digests of the right dives that it got, or of the memory. */
  got: string[];
  /** Whether it got all that there is, and succeeded. */
  isWhole: boolean;
  /** The digests of all that there is. */
  right: string[];
  bytes: number;
  ms: number;
}

const ON_ANY_LINK: Record<string, Habit> = {
  'spare byte before': habits.spareBefore(),
  'spare byte behind': habits.spareBehind(),
  'spare byte behind long answers': habits.spareBehind(0xff, 2),
  padding: habits.padded(),
  'slow by 0.3 s': habits.slow(300),
  'slow by 0.9 s': habits.slow(900),
  'slow by 2.5 s': habits.slow(2500),
};
const ON_PACKETS: Record<string, Habit> = { 'split packets': habits.split(), 'empty packets': habits.emptyPackets() };

function deviceWith(kit: Kit, testCase: Case, style = {}) {
  let dives: Uint8Array[];
  return (from = 0, to?: number) => {
    dives ??= kit.build(new Dice(testCase.name, style), testCase);
    return emulate(testCase.model, { dives: dives.slice(from, to), ...testCase.options });
  };
}

export const habitLogOf = (kit: Kit, variant: Case): Case => ({
  ...variant,
  ...(!variant.exempt?.['several-dives'] && { count: 8 }),
  samples: 120,
  ...kit.habitLog,
});

function odditiesOfVariant(kit: Kit, variant: Case): Oddity[] {
  const testCase = habitLogOf(kit, variant);
  const plain = deviceWith(kit, testCase);
  const kind = testCase.options?.transport ?? testCase.model.transports[0];
  // A HID report has a fixed size, and only a radio module puts packets together.
  const onLink =
    kind === 'usbhid'
      ? Object.entries(ON_ANY_LINK).filter(([name]) => name.startsWith('slow'))
      : Object.entries({
          ...ON_ANY_LINK,
          ...(hasPackets(kind) && ON_PACKETS),
          ...(kind === 'ble' && { 'joined packets': habits.joined() }),
        });
  const kinds = [
    { habit: 'none', device: plain },
    ...onLink.map(([habit, having]) => ({ habit, plain, device: () => having(plain()) })),
    { habit: 'steady dives', device: deviceWith(kit, testCase, { isSteady: true }) },
    ...(kit.alwaysDated ? [] : [{ habit: 'no dates', device: deviceWith(kit, testCase, { isUndated: true }) }]),
    { habit: 'a first dive', before: () => plain(0, 0), device: () => plain(-1) },
    { habit: 'one new dive', before: () => plain(1), device: plain },
  ];
  return kinds.map((each) => ({ variant: variant.name, testCase, ...each }));
}

export function odditiesOf(kit: Kit): Oddity[] {
  const downloads = kit.cases.filter(({ operation, stopAt }) => !operation && stopAt === undefined);
  const onFullLog = (testCase: Case): Oddity => {
    const device = deviceWith(kit, testCase);
    return { variant: testCase.name, habit: 'one new dive on a full log', testCase, device, before: () => device(1) };
  };
  const blank = (testCase: Case): Oddity => ({
    variant: testCase.name,
    habit: 'blank memory',
    testCase,
    device: () => emulate(testCase.model, testCase.options),
  });
  return [
    ...downloads.filter(({ isVariant }) => isVariant).flatMap((variant) => odditiesOfVariant(kit, variant)),
    ...downloads.filter(({ overflows }) => overflows).map(onFullLog),
    ...kit.cases.filter(({ operation }) => operation === 'dump').map(blank),
  ];
}

export const nameOf = ({ variant, habit }: Oddity) => `${variant}: ${habit}`;

export const effortsOf = (family: string): Record<string, Effort> =>
  JSON.parse(gunzipSync(readFileSync(fixturePath(family, 'habits.json.gz'))).toString());
