// This module builds a frame's JSON record with its optional keys, and picks the keys that `--fields` names.
import type { Frame } from '../../items/item.js';
import type { ExplainedNode } from '../../present/notes/notes.js';
import { syntaxOf } from '../../read/syntax.js';
import { type FrameRecord, frameRecord } from '../../records/frame-record.js';
import { type Field, fieldNamed, valueAt } from '../../records/query/fields.js';
import { type SpectrumRecord, spectrumRecords } from '../../records/spectrum-record.js';
import { AacscopeError } from '../../text/error.js';
import { hexBytes } from '../../text/numbers.js';
import type { DumpOptions, LinePrinter } from './formatter.js';
import { templated } from './line-templates.js';

export interface DumpRecord extends FrameRecord {
  hex?: string;
  syntax?: ExplainedNode[];
  spectrum?: SpectrumRecord[] | null;
}

/** Each of these keys is added by the option of its name. */
const ADDED_KEYS = ['hex', 'syntax', 'spectrum'] as const;

/** A choice is what `--fields` comes to in one stream. */
export interface Choice {
  /** These are the paths to print, in order. */
  paths: string[];
  /** These fields lie only in the syntax tree. The record gains each under its own name. */
  treeFields: Field[];
}

export function dumpRecord(
  frame: Frame,
  { hex, syntax, withNotes, spectrum }: DumpOptions,
  treeFields: readonly Field[] = [],
): DumpRecord {
  const record: DumpRecord = frameRecord(frame);
  if (hex) record.hex = hexBytes(frame.bytes);
  if (syntax) record.syntax = withNotes ? withNotes(syntaxOf(frame, { opensCodewords: true })) : syntaxOf(frame);
  if (spectrum) record.spectrum = spectrumRecords(frame);
  for (const field of treeFields) {
    const values = field.valuesOf(frame).map(({ value }) => value);
    Reflect.set(record, field.name, values.length > 1 ? values : (values[0] ?? null));
  }
  return record;
}

/** Parses the value of `--fields`, which may be given several times. */
export function parseFields(given: string | string[]): Field[] {
  const names = [given].flat().flatMap((text) => text.split(/[\s,;]+/).filter(Boolean));
  if (names.length === 0) throw new AacscopeError('usage', '--fields takes names such as index,frame_length.');
  return names.map(fieldNamed);
}

/** Resolves the fields in a stream's first frame, and adds the keys that options ask for. */
export function choiceOf(frame: Frame, fields: readonly Field[], options: DumpOptions): Choice {
  const added = ADDED_KEYS.filter((key) => options[key]);
  return {
    paths: [...new Set([...fields.map((field) => field.pathIn(frame) ?? field.name), ...added])],
    treeFields: fields.filter((field) => !field.pathIn(frame)),
  };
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

/** Returns the function that prints a frame, by way of templates where the record has nothing added to it. */
export function linePrinter(
  options: DumpOptions,
  treeFields: readonly Field[],
  print: (record: DumpRecord) => string,
): LinePrinter {
  const hasAdditions = ADDED_KEYS.some((key) => options[key]) || treeFields.length > 0;
  return hasAdditions ? (frame, output) => output.add(print(dumpRecord(frame, options, treeFields))) : templated(print);
}
