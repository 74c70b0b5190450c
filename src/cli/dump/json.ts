import { SCHEMA_VERSION } from '../../diagnose/report.js';
import type { Frame } from '../../items/item.js';
import { printableJson } from '../../text/escape.js';
import { choiceOf, linePrinter, pickFields } from './fields.js';
import type { DumpOptions, Formatter } from './formatter.js';

/** Prints one JSON document, with a frame on each line. */
export function jsonFormatter(options: DumpOptions): Formatter {
  const line = frameWriter(options);
  let separator = '\n';
  return {
    open: () => `{"schemaVersion":${SCHEMA_VERSION},"frames":[`,
    frame(frame) {
      const text = separator + line(frame);
      separator = ',\n';
      return text;
    },
    close: (report) => `\n],"report":${printableJson(report, 2)}}\n`,
  };
}

export function ndjsonFormatter(options: DumpOptions): Formatter {
  const line = frameWriter(options);
  return { open: () => '', frame: (frame) => `${line(frame)}\n` };
}

function frameWriter(options: DumpOptions): (frame: Frame) => string {
  const printerFor = (first: Frame): ((frame: Frame) => string) => {
    const choice = options.fields && choiceOf(first, options.fields, options);
    // Only a syntax tree can hold text from the stream.
    const stringify = options.syntax || choice?.treeFields.length ? printableJson : JSON.stringify;
    return linePrinter(options, choice?.treeFields ?? [], (record) =>
      stringify(choice ? pickFields(record, choice.paths) : record),
    );
  };
  let print: ((frame: Frame) => string) | undefined;
  return (frame) => {
    print ??= printerFor(frame);
    return print(frame);
  };
}
