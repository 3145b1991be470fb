import type { ModelRow } from '../../../driver/index.js';

export const MODELS: readonly ModelRow[] = [{ vendor: 'Sporasub', product: 'SP2', number: 0, transports: ['serial'] }];
