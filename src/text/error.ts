/**
 * This error means that a job cannot be done at all, as when the input is not AAC. The message names the cause
 * and the next step. Damage inside a stream is never an error: it is reported as findings.
 */
export class AacscopeError extends Error {
  override readonly name = 'AacscopeError';
  /** This is a stable name for the cause, such as `not-aac`. */
  readonly code: string;

  constructor(code: string, message: string, options?: { cause: unknown }) {
    super(message, options);
    this.code = code;
  }
}

/** Returns what `work` gives, or undefined if it cannot be done. */
export function unlessRefused<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof AacscopeError)) throw error;
    return undefined;
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
