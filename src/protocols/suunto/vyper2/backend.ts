import type { Backend } from '../../../driver/index.js';
import { backendOf } from '../common/d9/backend.js';
import { VYPER2 } from './protocol.js';

export const backend: Backend = backendOf(
  VYPER2,
  'The plug must sit firmly on clean, dry contacts, and the device be awake.',
);
