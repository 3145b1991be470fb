import { describe, expect, it } from 'vitest';
import { findModel, parse } from '../../../../src/index.js';
import { eventsAre } from '../../../support/backend-marbles.js';
import { sampleDevice } from '../../../support/kits.js';
import { downloadFrom } from '../../../support/running.js';

const veo = findModel('Veo 250');

it(
  'emits its events at the times of the trace',
  eventsAre('Veo 250', 'plain', 'p 356ms (vi) 313ms 1 147ms 2 147ms (f3)', '970ms |'),
);

describe('the cable', () => {
  it.each([
    ['adds a zero to its greeting', 'PPS--OK_V2.00\0', []],
    ['never answers', '', ['unknown-device']],
    ['has newer firmware', 'PPS--OK_V2.01', ['unknown-device']],
  ])('works if it %s', async (_, cableGreeting, codes) => {
    const { emulator, data } = sampleDevice('veo250', 'plain', {}, { cableGreeting });
    const outcome = await downloadFrom(veo, emulator);
    expect([outcome.data, outcome.error, outcome.warnings.map(({ code }) => code)]).toEqual([data, undefined, codes]);
  });

  it('is reset before it is greeted again, and refused if it is in another mode', async () => {
    const { emulator } = sampleDevice('veo250', 'plain', {}, { cableGreeting: 'MOD--OK_V2.00' });
    const { error, lines } = await downloadFrom(veo, emulator, { retries: 1 });
    expect([error?.code, lines.filter((line) => line.includes('RTS: value=0')).length]).toEqual(['protocol', 2]);
  });
});

it('reads a version that is not known like the others', async () => {
  const { emulator, data } = sampleDevice('veo250', 'plain', {}, { version: 'VEO 999 R1A 256K' });
  expect(await downloadFrom(veo, emulator)).toMatchObject({ data, warnings: [{ code: 'unknown-device' }] });
});

it('says that the dive of an unknown model may be misread', () => {
  const [data] = sampleDevice('veo250', 'plain').dives;
  expect(parse({ family: 'veo250', model: 0x4299, data }).warnings).toContainEqual(
    expect.stringContaining('not known'),
  );
});
