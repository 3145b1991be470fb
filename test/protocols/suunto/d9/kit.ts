import { findModel } from '../../../../src/index.js';
import { d9, readVersion, resetMaxDepth } from '../../../../src/protocols/suunto/d9/index.js';
import { kitOf } from '../common/d9-kit.js';
import { FIRST, type Shape } from './builder.js';

const SECOND: Shape = {
  tag: 0x1871c062,
  start: 0x13,
  isDateFirst: true,
  duration: 0x0d,
  mode: 0x1d,
  interval: 0x1e,
  firstGas: 0x28,
  modes: [1, 0, 3],
};
const LONGER: Shape = { ...SECOND, tag: 0x18724062, firstGas: 0x2d };
const DX: Shape = {
  ...SECOND,
  start: 0x17,
  mode: 0x21,
  interval: 0x22,
  firstGas: 0x31,
  hasSetpoint: true,
  modes: [5, 4, 0, 2],
};

const ONE_GAS: Shape[] = [
  { ...SECOND, blocks: [0x5f, 1] },
  { ...LONGER, blocks: [0x67, 1] },
];
const D6I: Shape[] = [
  { ...SECOND, blocks: [0x5f, 2] },
  { ...SECOND, tag: 0x1871c063, blocks: [0x5f, 3] },
  { ...LONGER, blocks: [0x67, 3], hasSetpoint: true },
];
const SHAPES: Record<string, Shape[]> = {
  D9: [FIRST],
  D6: [FIRST],
  D4: [{ ...FIRST, size: 0x3b, modes: [1, 0, 3] }],
  D6i: D6I,
  D9tx: [{ ...SECOND, blocks: [0x87, 8], modes: [4, 4, 0, 2] }],
  DX: [
    { ...DX, tag: 0x18922062, blocks: [0xc1, 11, 3] },
    { ...DX, tag: 0x18924062, blocks: [0xc3, 11, 3] },
  ],
  'Vyper Novo': D6I.map((shape) => ({ ...shape, hasSetpoint: true })),
};

const [slow, fast] = ['Suunto D9', 'Suunto D6i'].map(findModel);

export default kitOf({
  family: d9,
  calls: { readVersion, resetMaxDepth },
  shapesOf: ({ product }) => SHAPES[product] ?? ONE_GAS,
  cases: [
    { name: 'slow', model: slow, count: 3, samples: 50, isVariant: true },
    { name: 'fast', model: fast, count: 3, samples: 30, options: { ringOffset: 0.995 }, isVariant: true },
    { name: 'large-dump', model: fast, count: 3, operation: 'dump' },
  ],
});
