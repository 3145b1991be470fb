import { recordToJson } from '../record-json.js';
import { exporter, type Exporter } from './document.js';

/** `{"version": 1, "dives": [...]}`, a dive on each line. Each keeps its `record`, so it can be parsed again. */
export function toJson(): Exporter {
  return exporter(
    '{"version": 1, "dives": [',
    ({ dive, error, record }, number) => [
      number > 1 ? ',\n' : '\n',
      JSON.stringify({ ...dive, error, record: recordToJson(record) }),
    ],
    '\n]}\n',
  );
}
