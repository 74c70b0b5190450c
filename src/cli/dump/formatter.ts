import type { Field } from '../../diagnose/query/fields.js';
import type { Report } from '../../diagnose/report.js';
import type { Frame } from '../../items/item.js';

export interface DumpOptions {
  fields?: Field[] | undefined;
  hex?: boolean | undefined;
  syntax?: boolean | undefined;
}

/** A formatter prints one output format. `open` is called only once the input has proved to be AAC. */
export interface Formatter {
  open(): string;
  frame(frame: Frame, isLast: boolean): string;
  /** Only a format that prints the report has this, and it alone needs the whole stream. */
  close?(report: Report): string;
}
