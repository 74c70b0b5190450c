import { systemCode } from '../io/files/errors.js';
import { STANDARD_STREAM } from '../io/input/open.js';
import { withoutPasswords } from '../io/network/address.js';
import { Captures } from '../io/network/capture.js';
import { type Io, type OutputStream, statOfStream } from '../io/stdio.js';
import { type Failure, failureOf } from '../jobs/jobs.js';
import { paint, plain, type Row } from '../present/rows.js';
import { AacscopeError } from '../text/error.js';
import { printable, printableJson } from '../text/escape.js';

// A shell is what one run of a command talks to. Results go to standard output, and all else to standard error.

export const DAMAGED = 1;
export const FAILED = 2;
const MAX_TEXT_WIDTH = 100;

export type Failed = Pick<Failure, 'input'> & { status: string; error?: Failure['error'] };

export class Shell {
  readonly io: Io;
  readonly captures = new Captures();
  status = 0;
  /** Every document is one line, as JSON Lines has it. */
  isJsonOnOneLine = false;

  constructor(io: Io) {
    this.io = io;
    io.stderr.on('error', () => {});
    io.stdout.on('error', (error) => {
      // The reader of a closed pipe has had all that it wanted.
      if (systemCode(error) !== 'EPIPE')
        this.reportFailure(
          failureOf('', new AacscopeError('unwritable', `The output cannot be written (${error.message}).`)),
        );
      io.exit(this.status);
    });
  }

  get textWidth(): number {
    return Math.min(this.tableWidth, MAX_TEXT_WIDTH);
  }

  /** In a pipe, a row stays one line however long it is. */
  get tableWidth(): number {
    return this.io.stdout.columns || Number.POSITIVE_INFINITY;
  }

  /** Raises the exit status and never lowers it, so that the worst of several inputs decides. */
  raiseStatus(status: number): void {
    this.status = Math.max(this.status, status);
  }

  printRows(rows: readonly Row[], stream = this.io.stdout): void {
    const { NO_COLOR, TERM } = this.io.env;
    const isStyled = stream.isTTY && !NO_COLOR && TERM !== 'dumb';
    stream.write(rows.map((row) => `${isStyled ? paint(row, true) : plain(row)}\n`).join(''));
  }

  /** `oneLine` is for one document among several. */
  printJson(document: unknown, oneLine = false, stream = this.io.stdout): void {
    stream.write(`${printableJson(document, oneLine || this.isJsonOnOneLine ? undefined : 2)}\n`);
  }

  printError(message: string): void {
    this.io.stderr.write(`aacscope: ${printable(withoutPasswords(message))}\n`);
  }

  /** Returns where a command's report goes, which is not among the audio on standard output. */
  reportStream(output: string | undefined): OutputStream {
    return output === STANDARD_STREAM ? this.io.stderr : this.io.stdout;
  }

  /** Says whether whoever reads standard error sees this stream too: on a terminal, through a pager, or in one log. */
  isReadWithErrors(stream: OutputStream): boolean {
    const { stderr } = this.io;
    if (stream.isTTY || stream === stderr) return true;
    const [own, errors] = [statOfStream(stream), statOfStream(stderr)];
    const isSameFile = own?.ino && own.ino === errors?.ino && own.dev === errors.dev;
    return Boolean(isSameFile || (own?.isFIFO() && stderr.isTTY));
  }

  /** Says why an input's job could not be done. A file that was only skipped is no fault. */
  reportFailure(outcome: Failed, json = false, stream?: OutputStream): void {
    const { input, status, error } = outcome;
    if (json) this.printJson(outcome, true, stream);
    if (status === 'skipped') return;
    this.printError(`${input === STANDARD_STREAM ? 'standard input' : input}${input && ': '}${error?.message}`);
    this.raiseStatus(FAILED);
  }

  /** Runs the work on one input, and names that input in the message if it fails. */
  async withInput(
    { input = '', json, output }: { input?: string | undefined; json?: boolean | undefined; output?: string },
    work: () => Promise<void>,
  ): Promise<void> {
    // The first Ctrl-C ends a capture as if its stream had ended.
    const release = this.io.onInterruption((status) => this.captures.stop() || this.io.exit(status));
    try {
      await work();
    } catch (error) {
      if (!(error instanceof AacscopeError)) throw error;
      this.reportFailure(failureOf(input, error), json, this.reportStream(output));
    } finally {
      release();
    }
  }
}
