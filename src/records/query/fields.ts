// A field is a key of a frame's record, or a name in its syntax tree. Conditions, `--fields` and columns all use these.

import type { SyntaxNode } from '../../bits/field-tree.js';
import type { Frame } from '../../items/item.js';
import { outlineOf, sharedHeaderOf, syntaxOf } from '../../read/syntax.js';
import { AacscopeError } from '../../text/error.js';
import { nearest } from '../../text/nearest.js';
import { type FrameRecord, frameRecord } from '../frame-record.js';
import { BAND_NAMES, CODEWORD_NAMES, SYNTAX_NAMES } from './syntax-names.js';

export interface FieldValue {
  value: number | string | boolean | null;
  meaning?: string | undefined;
  /** The value was read from this node of the frame's own tree. */
  node?: SyntaxNode | undefined;
}

export interface Field {
  name: string;
  /** The field is known only for a frame whose payload has been walked. */
  needsWalk: boolean;
  /** Returns the field's dotted path in this frame's record, or undefined if only the syntax tree can have it. */
  pathIn(frame: Frame): string | undefined;
  /** Returns each value that the frame has. The tree is built only for a field that the record lacks. */
  valuesOf(frame: Frame): FieldValue[];
  /** Returns each value with its meaning and its node, which takes the tree for a header field too. */
  explainedValuesOf(frame: Frame): FieldValue[];
}

const PLACE_PATHS = ['index', 'offset', 'length', 'time'];
/** These hold several values under keys of their own, so they can be printed but not compared. */
export const GROUP_PATHS = ['header', 'decoded', 'crc.checks', 'hex', 'syntax', 'spectrum'];
const DECODED_PATHS = ['mpegVersion', 'profile', 'sampleRate', 'channels', 'plays'].map((key) => `decoded.${key}`);
const CRC_PATHS = ['status', 'stored', 'computed', 'ordering'].map((key) => `crc.${key}`);
const WALKED_PATHS = ['elements', 'problems', 'crc', ...CRC_PATHS, 'sbrCrc', 'sbrCrc.status', 'decoded.plays'];
const PATHS = [...new Set([...PLACE_PATHS, ...GROUP_PATHS, ...DECODED_PATHS, 'frameType', ...WALKED_PATHS])];

export const FIELD_NAMES: readonly string[] = [...PATHS.filter((path) => !GROUP_PATHS.includes(path)), ...SYNTAX_NAMES];

/** A name may leave out its group, and may be spelled as in the standard or as in the JSON. */
export function fieldNamed(typed: string): Field {
  const wanted = simplified(typed);
  const exactPath = PATHS.find((path) => simplified(path) === wanted);
  if (exactPath) return recordField(exactPath);
  const path = PATHS.find((known) => simplified(known).endsWith(`.${wanted}`));
  const names = SYNTAX_NAMES.filter((name) => simplified(name) === wanted.replace(/^header\./, ''));
  if (names.length) return syntaxField(names.find((name) => name === typed) ?? names[0] ?? typed, names, path);
  if (path) return recordField(path);
  const guess = nearest(typed.replace(/^header\./, ''), [...FIELD_NAMES, ...GROUP_PATHS]);
  const hint = guess ? `Did you mean ${guess}?` : '"aacscope dump --syntax --format text" shows the names.';
  throw new AacscopeError('usage', `There is no field "${typed}". ${hint}`);
}

/** Returns the value at a dotted path. `crc.stored`, `crc.computed` and `crc.ordering` list that key of every check. */
export function valueAt(record: FrameRecord, path: string): unknown {
  const [group = '', key] = path.split('.');
  const value: unknown = Reflect.get(record, group);
  if (key === undefined) return value;
  if (group === 'crc' && !(key in record.crc)) return record.crc.checks.map((check) => Reflect.get(check, key));
  return Reflect.get(Object(value), key);
}

function recordField(path: string): Field {
  const valuesOf = (frame: Frame): FieldValue[] =>
    [valueAt(recordOf(frame), path) ?? []].flat().map((entry) => ({ value: plainValue(entry) }));
  return {
    name: path,
    needsWalk: WALKED_PATHS.includes(path),
    pathIn: () => path,
    valuesOf,
    explainedValuesOf: valuesOf,
  };
}

/** A problem is named by its code, and a CRC record by its status. */
function plainValue(entry: unknown): FieldValue['value'] {
  if (typeof entry === 'number' || typeof entry === 'string') return entry;
  return Reflect.get(Object(entry), 'code') ?? Reflect.get(Object(entry), 'status') ?? null;
}

/** `spellings` are the names that the standards give this field. `fallback` serves a framing whose header lacks it. */
function syntaxField(name: string, spellings: readonly string[], fallback: string | undefined): Field {
  const key = name.replace(/_(.)/g, (_, letter: string) => letter.toUpperCase());
  const treeOf = CODEWORD_NAMES.includes(name)
    ? codewordTreeOf
    : BAND_NAMES.includes(name)
      ? bandTreeOf
      : outlineTreeOf;
  const inTree = (frame: Frame): FieldValue[] => {
    const own = nodesNamed(treeOf(frame), spellings).map((node) => ({ ...nodeValue(node), node }));
    return own.length ? own : nodesNamed(sharedTreeOf(frame.context), spellings).map(nodeValue);
  };
  const valuesOf = (frame: Frame): FieldValue[] => {
    const value = frame.header[key];
    if (value !== undefined) return [{ value }];
    return fallback ? recordField(fallback).valuesOf(frame) : inTree(frame);
  };
  return {
    name,
    needsWalk: false,
    pathIn: ({ header }) => (key in header ? `header.${key}` : fallback),
    valuesOf,
    explainedValuesOf(frame) {
      const values = inTree(frame);
      return values.length ? values : valuesOf(frame);
    },
  };
}

/** A group, or a run of bits, has no number. Its meaning stands for it, or else the fact that it is there. */
function nodeValue({ value, meaning }: SyntaxNode): FieldValue {
  return { value: value ?? meaning ?? true, meaning };
}

function nodesNamed(nodes: readonly SyntaxNode[], names: readonly string[], found: SyntaxNode[] = []): SyntaxNode[] {
  for (const node of nodes) {
    if (names.includes(node.name)) found.push(node);
    if (node.children) nodesNamed(node.children, names, found);
  }
  return found;
}

/** Returns what all spellings of a name have in common. */
export function simplified(name: string): string {
  return name.toLowerCase().replace(/[_-]/g, '');
}

/** Several fields are asked of one frame in a row, so the last result is kept. */
function keepingLast<Key, Value>(compute: (key: Key) => Value): (key: Key) => Value {
  let last: { key: Key; value: Value } | undefined;
  return (key) => {
    if (last?.key !== key || !last) last = { key, value: compute(key) };
    return last.value;
  };
}

const recordOf = keepingLast(frameRecord);
const codewordTreeOf = keepingLast((frame: Frame) => syntaxOf(frame, { opensCodewords: true }));
const bandTreeOf = keepingLast<Frame, SyntaxNode[]>(syntaxOf);
const outlineTreeOf = keepingLast<Frame, SyntaxNode[]>(outlineOf);
const sharedTreeOf = keepingLast((context: Frame['context']) => sharedHeaderOf(context)?.syntax ?? []);
