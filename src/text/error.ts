/**
 * A job that cannot be done at all, such as an input that is not AAC. The message names the cause and the next step.
 * Damage inside a stream is never an error: it is reported as findings.
 */
export class AacscopeError extends Error {
  override readonly name = 'AacscopeError';
  /** A stable name for the cause, such as `not-aac`. */
  readonly code: string;

  constructor(code: string, message: string) {
    super(message);
    this.code = code;
  }
}
