import { SCHEMA_VERSION } from '../../diagnose/report.js';
import type { Frame } from '../../items/item.js';
import { printableJson } from '../../text/escape.js';
import { chosenFields, dumpRecord, pickFields } from './fields.js';
import type { DumpOptions, Formatter } from './formatter.js';
import { unwalkedJson } from './header-template.js';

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
  return { open: () => '', frame: (frame) => `${line(frame)}\n`, close: () => '' };
}

function frameWriter(options: DumpOptions): (frame: Frame) => string {
  let paths: string[] | undefined;
  return (frame) => {
    const quick = options.fields || options.hex || options.syntax ? undefined : unwalkedJson(frame);
    if (quick) return quick;
    const record = dumpRecord(frame, options);
    if (options.fields) paths ??= chosenFields(record, options.fields);
    const chosen = paths ? pickFields(record, paths) : record;
    // Only a syntax tree can hold text from the stream.
    return options.syntax ? printableJson(chosen) : JSON.stringify(chosen);
  };
}
