// `npm run fuzz` puts each fault at every answer.
import { describeContract } from '../support/contract.js';

describeContract('faults');
