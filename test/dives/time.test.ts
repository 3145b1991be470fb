import { expect, it } from 'vitest';
import { instant } from '../../src/dives/time.js';

it('writes a moment as a Date does, from 1970 to the end of its range', () => {
  for (let seconds = 1.5; seconds < 2 ** 37; seconds *= 1.07) {
    expect(instant(seconds)).toEqual({ instant: new Date(seconds * 1000).toISOString().replace(/\.\d+/, '') });
  }
});
