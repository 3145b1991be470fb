import type { ModelRow } from '../../../driver/index.js';

export const MODELS: readonly ModelRow[] = [
  { vendor: 'Deepblu', product: 'Cosmiq+', number: 0, transports: ['ble'], advertises: /^COSMIQ$/i },
];
