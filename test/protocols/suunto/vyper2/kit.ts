import { readVersion, resetMaxDepth, vyper2 } from '../../../../src/protocols/suunto/vyper2/index.js';
import type { Kit } from '../../../support/kit.js';
import { kitOf } from '../common/d9-kit.js';
import { shapesOf } from './builder.js';

export default {
  ...kitOf({
    family: vyper2,
    calls: { readVersion, resetMaxDepth },
    shapesOf,
    cases: [{ name: 'plain', model: vyper2.defaultModel, count: 3, samples: 50, isVariant: true }],
  }),
  steady: (conversation) => conversation.replace(/(?<=\nWrite \w+)\nSleep .*/g, ''),
} satisfies Kit;
