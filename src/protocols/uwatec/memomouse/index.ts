import { defineFamily, type Family, type Model } from '../../family.js';
import { parser } from '../aladin-parser.js';
import { MODELS as ALADINS } from '../aladin/models.js';
import { backend } from './backend.js';
import { MODELS } from './models.js';

const { name, defaultModel } = defineFamily({ name: 'memomouse', models: MODELS, defaultNumber: 0, backend, parser });

/** It reports the model of the Aladin that is plugged into it. */
const knows = (number: number): boolean => [...MODELS, ...ALADINS].some((row) => row.number === number);
const model: Model = { ...defaultModel, driver: { ...defaultModel.driver, knows } };

/** Uwatec's interface for the Aladins, which keeps their dives. */
export const memomouse: Family = { name, models: [model], defaultModel: model };
