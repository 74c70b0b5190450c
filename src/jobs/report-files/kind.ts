import type { CheckRun } from '../check-run.js';

/** A kind of report file is one way to write down a run of `check`. */
export interface ReportKind {
  /** The output's extension chooses the kind. */
  extension: string;
  name: string;
  /** This matches the start of every such report and of no other file, since a match may be replaced unasked. */
  start: RegExp;
  textOf(run: CheckRun): string | Promise<string>;
}
