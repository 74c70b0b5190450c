import { writeFileSync } from 'node:fs';
import { parse } from 'node:path';
import { SCHEMA_VERSION } from '../../diagnose/report.js';
import { writeError } from '../../io/files/errors.js';
import { native } from '../../io/files/paths.js';
import { freeName } from '../../io/output/names.js';
import { frameRecord } from '../../records/frame-record.js';
import { printableJson } from '../../text/escape.js';
import { hexBytes } from '../../text/numbers.js';
import type { LoadedItem } from '../model/item-store.js';
import { fileNameOf } from './file-name.js';

/**
 * Writes the frame into the current folder as `dump --hex --syntax` prints it, and returns a message for the footer.
 */
export function exportFrame(input: string, { item, bytes, syntax }: LoadedItem): string {
  if (item.kind !== 'frame') return 'This row is no frame, so there is nothing to export.';
  const path = freeName(`${parse(fileNameOf(input)).name}.frame-${item.index}.json`);
  const record = { schemaVersion: SCHEMA_VERSION, ...frameRecord(item), hex: hexBytes(bytes), syntax };
  try {
    writeFileSync(native(path), `${printableJson(record, 2)}\n`, { flag: 'wx' });
    return `Wrote ${path}`;
  } catch (error) {
    return writeError(error, path).message;
  }
}
