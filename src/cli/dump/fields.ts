// This module builds a frame's JSON record with its optional keys, and picks the keys that `--fields` names.
import type { SyntaxNode } from '../../bits/field-tree.js';
import { type FrameRecord, frameRecord } from '../../diagnose/frame-record.js';
import type { Frame } from '../../items/item.js';
import { syntaxOf } from '../../read/syntax.js';
import { AacscopeError } from '../../text/error.js';
import { hexBytes } from '../../text/numbers.js';
import type { DumpOptions } from './formatter.js';

export interface DumpRecord extends FrameRecord {
  hex?: string;
  syntax?: SyntaxNode[];
}

export function dumpRecord(frame: Frame, { hex, syntax }: DumpOptions): DumpRecord {
  const record: DumpRecord = frameRecord(frame);
  if (hex) record.hex = hexBytes(frame.bytes);
  if (syntax) record.syntax = syntaxOf(frame);
  return record;
}

export function parseFields(text: string): string[] {
  const fields = text.split(/[\s,;]+/).filter(Boolean);
  if (fields.length === 0) throw new AacscopeError('usage', '--fields takes names such as index,header.frameLength.');
  return fields;
}

/** These paths are valid although a record may lack them, since they are optional or gathered from its CRC checks. */
const OPTIONAL_PATHS = ['decoded.plays', 'crc.stored', 'crc.computed', 'crc.ordering', 'sbrCrc', 'sbrCrc.status'];

const simplified = (name: string): string => name.toLowerCase().replace(/[_-]/g, '');

/** Returns the full path of each name. A name may leave out its group, and may be spelled as in the standard. */
function resolveFields(names: readonly string[], record: DumpRecord): string[] {
  const groups = (['header', 'decoded', 'crc'] as const).flatMap((group) =>
    Object.keys(record[group]).map((key) => `${group}.${key}`),
  );
  const paths = [...new Set([...Object.keys(record), ...groups, ...OPTIONAL_PATHS])];
  return names.map((name) => {
    const wanted = simplified(name);
    const path = paths.find((known) => simplified(known) === wanted || simplified(known).endsWith(`.${wanted}`));
    if (path) return path;
    throw new AacscopeError('usage', `--fields has no "${name}". Choose from ${paths.join(', ')}.`);
  });
}

/** Returns the value at a dotted path. `crc.stored`, `crc.computed` and `crc.ordering` list that key of every check. */
export function valueAt(record: DumpRecord, path: string): unknown {
  const [group = '', key] = path.split('.');
  const value: unknown = Reflect.get(record, group);
  if (key === undefined) return value;
  if (group === 'crc' && !(key in record.crc)) return record.crc.checks.map((check) => Reflect.get(check, key));
  return Reflect.get(Object(value), key);
}

/** Returns the record with only these paths, nested as before. */
export function pickFields(record: DumpRecord, paths: readonly string[]): Record<string, unknown> {
  const picked: Record<string, unknown> = {};
  for (const path of paths) {
    const [group = '', key] = path.split('.');
    const value = valueAt(record, path);
    picked[group] = key === undefined ? value : { ...Object(picked[group]), [key]: value };
  }
  return picked;
}

/** Returns the paths that `--fields` names, and the keys that `--hex` and `--syntax` add. */
export function chosenFields(record: DumpRecord, fields: readonly string[]): string[] {
  const added = (['hex', 'syntax'] as const).filter((key) => key in record);
  return [...new Set([...resolveFields(fields, record), ...added])];
}
