import type { Backend } from '../../family.js';
import { backendOf } from '../d9-backend.js';
import { VYPER2 } from './protocol.js';

export const backend: Backend = backendOf(
  VYPER2,
  'The plug must sit firmly on clean, dry contacts, and the device be awake.',
);
