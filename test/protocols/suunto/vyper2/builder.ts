import { FIRST, type Shape } from '../d9/builder.js';

const HELO2: Shape = {
  tag: 0x18919062,
  start: 0x17,
  duration: 0x0d,
  mode: 0x1f,
  interval: 0x1e,
  blocks: [0x54, 8],
  firstGas: 0x26,
  modes: [4, 4, 0, 2],
};

/** The dives are built as those of the d9 family are. */
export const shapesOf = ({ product }): Shape[] =>
  product === 'HelO2' ? [HELO2, { ...HELO2, extraBlock: true }] : [FIRST];
