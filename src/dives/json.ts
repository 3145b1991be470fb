import { decodeText } from '../streams/bytes/text.js';
import { formatError } from '../streams/errors.js';
import { jsonSyntaxFault } from './json-syntax.js';

/** A JSON object in any encoding that an editor may have saved it in. `subject` names it in the error. */
export function jsonIn(content: Uint8Array | string, subject: string): Record<string, unknown> {
  const text = [...decodeText([content])].join('');
  try {
    return { ...(JSON.parse(text) as object) };
  } catch {
    throw formatError(`${subject} is not whole JSON: ${jsonSyntaxFault(text)}`);
  }
}
