export type ErrorCode =
  | 'unsupported'
  | 'invalid-argument'
  | 'no-device'
  | 'no-access'
  | 'io'
  | 'timeout'
  | 'protocol'
  | 'data-format'
  | 'cancelled';

const BRAND = Symbol.for('divestream.error');

/** Every failure that divestream reports. Programs branch on `code`; `message` and `hint` are for people. */
export class DiveStreamError extends Error {
  override readonly name = 'DiveStreamError';
  readonly code: ErrorCode;
  /** What the user can try. */
  readonly hint: string | undefined;

  constructor(code: ErrorCode, message: string, details: { hint?: string; cause?: unknown } = {}) {
    super(message, 'cause' in details ? { cause: details.cause } : undefined);
    this.code = code;
    this.hint = details.hint;
  }

  /** @internal */
  get [BRAND](): true {
    return true;
  }

  /** A driver may bring its own copy of the package, as it does beside the command, and its errors are ours too. */
  static override [Symbol.hasInstance](value: unknown): boolean {
    if (this !== DiveStreamError) return Object.prototype.isPrototypeOf.call(this.prototype, value as object);
    return typeof value === 'object' && value !== null && BRAND in value;
  }

  /** The same failure, told with more context. */
  reworded(message: string, hint = this.hint): DiveStreamError {
    return new DiveStreamError(this.code, message, { hint, cause: this });
  }

  toJSON(): { code: ErrorCode; message: string; hint?: string } {
    return { code: this.code, message: this.message, hint: this.hint };
  }
}

export function hasCode(error: unknown, ...codes: ErrorCode[]): error is DiveStreamError {
  return error instanceof DiveStreamError && codes.includes(error.code);
}

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

/** The device broke the rules of its protocol. Asking again may help. */
export const protocolError = (message: string): DiveStreamError => new DiveStreamError('protocol', message);

/** Stored bytes make no sense. Asking again will not help. */
export const formatError = (message: string, hint?: string): DiveStreamError =>
  new DiveStreamError('data-format', message, { hint });
