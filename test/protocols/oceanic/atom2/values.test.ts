import { expect, it } from 'vitest';
import { findModel, parse } from '../../../../src/index.js';
import { bytes } from '../../../../src/streams/index.js';
import { put } from '../../../support/building.js';

it('a surface interval that runs past the profile costs only itself', () => {
  const header = put(new Uint8Array(72), { 0: [0x30, 0x10, 0, 0x01, 0x06] });
  const sample = [1, 0, 0x40, 0x01, 0, 0, 0, 0];
  const data = bytes(header, sample, sample, [0xbb, 0, 0x45, 0, 0, 0, 0, 0], new Uint8Array(16));
  const { samples, warnings } = parse({ family: 'atom2', model: findModel('Oceanic Atom 2.0').number, data });
  expect(samples.map(({ depth }) => depth)).toEqual([expect.closeTo(6.096), expect.closeTo(6.096)]);
  expect(warnings).toContainEqual(expect.stringContaining('runs past the profile'));
});
