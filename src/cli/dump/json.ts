import { SCHEMA_VERSION } from '../../diagnose/report.js';
import type { Frame } from '../../items/item.js';
import { printableJson } from '../../text/escape.js';
import { choiceOf, type DumpRecord, linePrinter, pickFields } from './fields.js';
import type { DumpOptions, Formatter, LinePrinter } from './formatter.js';

const FIRST_SEPARATOR = Buffer.from('\n');
const SEPARATOR = Buffer.from(',\n');

/** Prints one JSON document, with a frame on each line. */
export function jsonFormatter(options: DumpOptions): Formatter {
  const print = jsonPrinter(options, '');
  let separator = FIRST_SEPARATOR;
  return {
    open: () => `{"schemaVersion":${SCHEMA_VERSION},"frames":[`,
    frame(frame, output) {
      output.addBytes(separator);
      print(frame, output);
      separator = SEPARATOR;
    },
    close: (report) => `\n],"report":${printableJson(report, 2)}}\n`,
    fail: ({ input, status, error }) =>
      `\n],"input":${printableJson(input)},"status":"${status}","error":${printableJson(error)}}\n`,
  };
}

export function ndjsonFormatter(options: DumpOptions): Formatter {
  return { open: () => '', frame: jsonPrinter(options, '\n') };
}

function jsonPrinter(options: DumpOptions, end: string): LinePrinter {
  const printerFor = (first: Frame): LinePrinter => {
    const choice = options.fields && choiceOf(first, options.fields, options);
    // Only a syntax tree can hold text from the stream.
    const stringify = options.syntax || choice?.treeFields.length ? printableJson : JSON.stringify;
    const print = (record: DumpRecord): string => stringify(choice ? pickFields(record, choice.paths) : record) + end;
    return linePrinter(options, choice?.treeFields ?? [], print);
  };
  let print: LinePrinter | undefined;
  return (frame, output) => {
    print ??= printerFor(frame);
    print(frame, output);
  };
}
