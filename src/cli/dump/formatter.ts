import type { Report } from '../../diagnose/report.js';
import type { Frame } from '../../items/item.js';

export interface DumpOptions {
  /** Each field is a dotted path into a frame's JSON. */
  fields?: string[] | undefined;
  hex?: boolean | undefined;
  syntax?: boolean | undefined;
}

/** A formatter prints one output format. `open` is called only once the input has proved to be AAC. */
export interface Formatter {
  open(): string;
  frame(frame: Frame, isLast: boolean): string;
  close(report: Report): string;
}
