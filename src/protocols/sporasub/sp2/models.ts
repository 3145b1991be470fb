import type { ModelRow } from '../../family.js';

export const MODELS: readonly ModelRow[] = [{ vendor: 'Sporasub', product: 'SP2', number: 0, transports: ['serial'] }];
