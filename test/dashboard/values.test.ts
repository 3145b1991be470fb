import { describe, expect, it } from 'vitest';
import { driftText } from '../../src/dashboard/drift.js';
import { entryFor, inOrder } from '../../src/dashboard/entries.js';
import { timelineOf } from '../../src/dashboard/timeline.js';
import { readLine, Traffic } from '../../src/dashboard/traffic.js';

const EMPTY_DIVE = { gases: [], tanks: [], sensors: [], samples: [] };

describe('clock drift', () => {
  const earlier = { hostTime: 1_700_000_000, deviceTime: 5000 };
  const later = (seconds, ticks) => ({ hostTime: earlier.hostTime + seconds, deviceTime: earlier.deviceTime + ticks });

  it.each([
    [later(864_000, 864_020), '+2.0 s a day'],
    [later(864_000, 2 * 863_995), '−0.5 s a day'],
    [later(864_000, -4000), 'the clock was reset'],
    [later(60, 61), 'needs a second day'],
  ])('of %o is "%s"', (now, text) => expect(driftText(now, [now, earlier])).toBe(text));
});

it('traffic is counted, and its trouble marked', () => {
  const traffic = new Traffic();
  [
    '[0.000000] INFO: Timeout: value=3000',
    '[0.100000] INFO: Write: size=2, data=C267',
    '[3.100000] INFO: Read: size=0, data=',
    '[3.100000] WARNING: No answer; retry 1 of 4',
    '[4.000000] INFO: Read: size=1, data=AA',
  ].forEach(traffic.add);
  expect(traffic.lines.map((line) => readLine(line).kind)).toEqual(['note', 'write', 'time-out', 'retry', 'read']);
  expect(traffic).toMatchObject({ bytes: 3, seconds: expect.closeTo(4), troubles: [2, 3] });
});

it('dives are listed newest first and once, but none is lost to another with its key', () => {
  const entry = (key, byte, day) =>
    entryFor(
      {
        type: 'dive',
        record: { key, data: Uint8Array.of(byte) },
        dive: { ...EMPTY_DIVE, start: { wallTime: `2024-05-0${day}T10:00:00` } },
      } as never,
      `${key}${byte}`,
    );
  const listed = inOrder([entry('a', 1, 1), entry('b', 1, 3), entry('a', 1, 1), entry('a', 2, 2)]);
  expect(listed.map(({ origin }) => origin)).toEqual(['b1', 'a2', 'a1']);
});

it('a timeline holds a stop until it is lifted, and marks only real gas switches', () => {
  const { ceiling, markers } = timelineOf({
    ...EMPTY_DIVE,
    gases: [
      { oxygen: 0.18, helium: 0.45 },
      { oxygen: 0.5, helium: 0 },
    ],
    samples: [
      { time: 0, gas: 0, deco: { type: 'safety-stop', depth: 5 } },
      { time: 10, gas: 0, deco: { type: 'deco-stop', depth: 6 } },
      { time: 20, gas: 1, events: [{ type: 'ascent', phase: 'begin' }] },
      { time: 30, deco: { type: 'no-stop' } },
    ],
  });
  expect(ceiling).toEqual([0, 6, 6, 0]);
  expect(markers.map(({ index, text }) => `${index} ${text}`)).toEqual(['0 Tx 18/45', '2 EAN50', '2 ascent begins']);
});
