// These formats print one row for each frame: CSV for programs, and text for people.
import type { SyntaxNode } from '../../bits/field-tree.js';
import { csvCell, printable } from '../../text/escape.js';
import { clock } from '../../text/numbers.js';
import { chosenFields, type DumpRecord, dumpRecord, valueAt } from './fields.js';
import type { DumpOptions, Formatter } from './formatter.js';

const PLACE = ['index', 'offset', 'length', 'time'];
const CSV_FIELDS = [...PLACE, 'header', 'decoded', 'elements', 'crc', 'problems'];
const TEXT_FIELDS = [...PLACE, 'crc.status', 'crc.stored', 'crc.computed', 'elements', 'problems'];
const TEXT_WIDTHS: Readonly<Record<string, number>> = { index: 6, offset: 9, time: 9, 'crc.status': 12, elements: 16 };

export function csvFormatter(options: DumpOptions): Formatter {
  return columnFormatter(options, CSV_FIELDS, (cells) => `${cells.map(csvCell).join(',')}\n`);
}

export function textFormatter(options: DumpOptions): Formatter {
  return columnFormatter(options, TEXT_FIELDS, (cells, columns, record) => {
    const padded = columns.map((column, index) => {
      const cell = cells[index];
      const text = record && column === 'time' ? clock(record.time) : printable(String(cell ?? ''));
      const width = Math.max(TEXT_WIDTHS[column] ?? 0, column.length);
      return typeof cell === 'number' || PLACE.includes(column) ? text.padStart(width) : text.padEnd(width);
    });
    return `${padded.join('  ').trimEnd()}\n${treeText(record?.syntax ?? [], 1)}`;
  });
}

type Cell = string | number | undefined;

/** `record` is undefined for the heading. */
type RowWriter = (cells: Cell[], columns: string[], record?: DumpRecord) => string;

function columnFormatter(options: DumpOptions, defaults: string[], row: RowWriter): Formatter {
  let columns: string[] | undefined;
  return {
    open: () => '',
    frame(frame) {
      const record = dumpRecord(frame, options);
      const isFirst = !columns;
      columns ??= chosenFields(record, options.fields ?? defaults).flatMap((path) => columnsOf(record, path));
      const cells = columns.map((column) => cellOf(valueAt(record, column)));
      return (isFirst ? row(columns, columns) : '') + row(cells, columns, record);
    },
    close: () => '',
  };
}

function columnsOf(record: DumpRecord, path: string): string[] {
  if (path === 'header' || path === 'decoded') return Object.keys(record[path]).map((key) => `${path}.${key}`);
  if (path === 'crc' || path === 'crc.checks') return ['crc.status', 'crc.stored', 'crc.computed', 'crc.ordering'];
  if (path === 'sbrCrc') return ['sbrCrc.status'];
  return path === 'syntax' ? [] : [path];
}

/** Turns a value into a cell. A list is joined with spaces, and a problem is named by its code. */
function cellOf(value: unknown): Cell {
  if (Array.isArray(value)) return value.map((entry) => entry?.code ?? entry ?? 'none').join(' ');
  return typeof value === 'number' || typeof value === 'string' ? value : undefined;
}

function treeText(nodes: readonly SyntaxNode[], depth: number): string {
  return nodes
    .map(({ name, bit, bits, value, meaning, children = [] }) => {
      const place = `${String(bit).padStart(10)} ${`+${bits}`.padEnd(6)}`;
      const words = `${name}${value === undefined ? '' : ` = ${value}`}${meaning ? ` (${printable(meaning)})` : ''}`;
      return `${place}${'  '.repeat(depth)}${words}\n${treeText(children, depth + 1)}`;
    })
    .join('');
}
