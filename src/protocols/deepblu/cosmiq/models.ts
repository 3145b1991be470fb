import type { ModelRow } from '../../family.js';

export const MODELS: readonly ModelRow[] = [
  { vendor: 'Deepblu', product: 'Cosmiq+', number: 0, transports: ['ble'], advertises: /^COSMIQ$/i },
];
