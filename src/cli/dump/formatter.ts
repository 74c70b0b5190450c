import type { SyntaxNode } from '../../bits/field-tree.js';
import type { Report } from '../../diagnose/report.js';
import type { Frame } from '../../items/item.js';
import type { Failure } from '../../jobs/jobs.js';
import type { ExplainedNode } from '../../present/notes/notes.js';
import type { Field } from '../../records/query/fields.js';
import type { OutputBuffer } from './output-buffer.js';

export type LinePrinter = (frame: Frame, output: OutputBuffer) => void;

export interface DumpOptions {
  fields?: Field[] | undefined;
  hex?: boolean | undefined;
  syntax?: boolean | undefined;
  /** This gives the tree its notes, if `--explain` asks for them. Such a tree also opens its codewords. */
  withNotes?: ((nodes: readonly SyntaxNode[]) => ExplainedNode[]) | undefined;
  spectrum?: boolean | undefined;
}

/** A formatter prints one output format. `open` is called only once the input has proved to be AAC. */
export interface Formatter {
  open(): string;
  frame(frame: Frame, output: OutputBuffer, isLast: boolean): void;
  /** Only a format that prints the report has this, and it alone needs the whole stream. */
  close?(report: Report): string;
  /** A format that is one document ends it with this, in place of `close`, if reading fails after `open`. */
  fail?(failure: Failure): string;
}
