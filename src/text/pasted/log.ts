// This file reads rows of hex that have no addresses, but a prefix or a text column.
import { hasByteRun, type Line, type Reading, refusal } from './lines.js';
import { hexCells, readRow } from './row.js';
import { type Prefixed, requireOneTag, tagOf } from './tags.js';

interface LogRow extends Prefixed {
  bytes: number[];
  hasText: boolean;
}

const MAX_PREFIX_LENGTH = 200;
const MIN_BYTES = 4;
/** Prose may quote a few bytes. In a log they take up at least this share of the text. */
const MIN_SHARE = 0.15;
const PAIRS = hexCells(2);
const UNBROKEN = hexCells(2 ** 30);
const CELL_START = /(?<=^|\s|[a-z\])][:=])(?:0x)?(?:[\da-f]{2})+(?=[\s,]|$)/gi;
const PADDING_IN_BRACKETS = /(?<=[[(])\s+|(?<!\s)\s+(?=[\])])/g;
const WORD_OR_TIME = /[g-z]|\d[:.]\d|^\[\s*\d+\]$/i;
const FEW_CELLS_AT_END = /(?:\s[\da-f]{2}){0,3}\s\w{1,2}(?:\s[\da-f]{2}){0,3}$/i;
const ENDS_WITHOUT_MARK = /[a-z\d]$/i;
const ENDS_AS_PREFIX = /(?:[:=>|\])]|\d:\d\d(?:[.,]\d+)?|=\d+|\s-|\b[rt]x|[a-z]{3})$/i;
const ANNOUNCES_NUMBER = /\b(?:len|length|size|seq|count|id|frame|packet)[:=]?$/i;

function rowOf(line: Line): LogRow | undefined {
  for (const { 0: cell, index } of line.text.matchAll(CELL_START)) {
    if (index > MAX_PREFIX_LENGTH || hasByteRun(line.text.slice(0, index))) break;
    const rest = line.text.slice(index);
    const format = cell === rest ? UNBROKEN : PAIRS;
    const withText = readRow(rest, { format, isLittleEndian: false, hasText: true });
    const bytes = withText ?? readRow(rest, { format, isLittleEndian: false, hasText: false });
    if (bytes) return { line, prefix: line.text.slice(0, index).trim(), bytes, hasText: withText !== undefined };
  }
  return undefined;
}

export function readLog(lines: Line[]): Reading | undefined {
  const found = lines.map(rowOf);
  const model = found.find((row) => row && row.bytes.length >= MIN_BYTES && hasByteRun(row.line.text));
  if (!model) return undefined;
  const isPrefix = ENDS_AS_PREFIX.test(model.prefix) && WORD_OR_TIME.test(model.prefix);
  if (model.prefix ? !isPrefix : !model.hasText) return undefined;
  const tag = tagOf(model.prefix);
  const belongs = (row?: LogRow): row is LogRow => row !== undefined && (!row.prefix || tagOf(row.prefix) === tag);
  const rows = found.filter(belongs);
  const fullRows = found.filter((row) => row !== undefined).filter((row) => hasByteRun(row.line.text) || belongs(row));
  const byteCount = fullRows.reduce((sum, row) => sum + row.bytes.length, 0);
  if (3 * byteCount < MIN_SHARE * lines.reduce((sum, line) => sum + line.text.length, 0)) return undefined;
  requireOneTag(fullRows);
  const wordCount = (prefix: string): number => prefix.replace(PADDING_IN_BRACKETS, '').split(/\s+/).length;
  for (const [at, line] of lines.entries()) {
    const row = found[at];
    const isCutShort = tagOf(line.text.replace(FEW_CELLS_AT_END, '')) === tag;
    const isOdd = belongs(row)
      ? row.prefix && wordCount(row.prefix) !== wordCount(model.prefix)
      : hasByteRun(line.text) || isCutShort || line.text.trim() === '*';
    if (isOdd) throw refusal(line, 'is not laid out like the other lines of bytes');
  }
  const startsWithNumber = (row: LogRow): boolean => /^\d+$/.test((row.bytes[0] ?? 0).toString(16));
  const mayBeCounted = ANNOUNCES_NUMBER.test(model.prefix) || ENDS_WITHOUT_MARK.test(model.prefix);
  if (mayBeCounted && rows.every(startsWithNumber)) {
    throw refusal(model.line, 'has a number after its prefix that may or may not be a byte');
  }
  const form = model.prefix ? 'log lines of hex with a prefix' : 'hex with a text column';
  return { form, messages: rows.map((row) => Uint8Array.from(row.bytes)) };
}
