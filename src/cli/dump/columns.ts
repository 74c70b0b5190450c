// These formats print one row for each frame: CSV for programs, and text for people.

import { nodeWords } from '../../bits/field-tree.js';
import type { Frame } from '../../items/item.js';
import type { ExplainedNode } from '../../present/notes/notes.js';
import { frameRecord } from '../../records/frame-record.js';
import { type Field, fieldNamed, valueAt } from '../../records/query/fields.js';
import { csvCell, printable } from '../../text/escape.js';
import { clock } from '../../text/numbers.js';
import { choiceOf, type DumpRecord, dumpRecord, linePrinter } from './fields.js';
import type { DumpOptions, Formatter, LinePrinter } from './formatter.js';
import { SPECTRUM_COLUMNS, spectrumCells, spectrumText } from './spectrum.js';

const PLACE = ['index', 'offset', 'length', 'time'];
const CSV_FIELDS = [...PLACE, 'header', 'decoded', 'elements', 'crc', 'problems'];
/** A spectrum repeats these fields in the row of every band. */
const CSV_SPECTRUM_FIELDS = ['index', 'time'];
const TEXT_FIELDS = [...PLACE, 'crc.status', 'crc.stored', 'crc.computed', 'elements', 'problems'];
const TEXT_WIDTHS: Readonly<Record<string, number>> = {
  index: 6,
  offset: 9,
  time: 9,
  'crc.status': 12,
  elements: 16,
  frameType: 17,
};

/** The elements of xHE-AAC are not read, so its frame type takes their column. */
const USAC_TEXT_FIELDS = TEXT_FIELDS.map((name) => (name === 'elements' ? 'frameType' : name));

type Cell = string | number | undefined;

export function csvFormatter(options: DumpOptions): Formatter {
  const row = (cells: readonly Cell[]): string => `${cells.map(csvCell).join(',')}\n`;
  const rows = (cells: readonly Cell[], { spectrum }: DumpRecord): string =>
    spectrum === undefined
      ? row(cells)
      : spectrumCells(spectrum)
          .map((band) => row([...cells, ...band]))
          .join('');
  return tableFormatter(
    options,
    () => (options.spectrum ? CSV_SPECTRUM_FIELDS : CSV_FIELDS),
    (columns, treeFields) => ({
      heading: row(options.spectrum ? [...columns, ...SPECTRUM_COLUMNS] : columns),
      print: linePrinter(options, treeFields, (record) => rows(cellsOf(record, columns), record)),
    }),
  );
}

export function textFormatter(options: DumpOptions): Formatter {
  return tableFormatter(
    options,
    ({ frameTypes }) => (frameTypes ? USAC_TEXT_FIELDS : TEXT_FIELDS),
    (columns, treeFields) => ({
      heading: textRow(columns, columns),
      print(frame, output) {
        const record = dumpRecord(frame, options, treeFields);
        output.add(textRow(cellsOf(record, columns), columns, record));
        if (record.spectrum !== undefined) output.add(spectrumText(record.spectrum));
      },
    }),
  );
}

interface Table {
  heading: string;
  print: LinePrinter;
}

/** The columns are those of the first frame, since each framing has its own header. */
function tableFormatter(
  options: DumpOptions,
  defaultsFor: (first: Frame) => readonly string[],
  tableOf: (columns: string[], treeFields: Field[]) => Table,
): Formatter {
  let table: Table | undefined;
  return {
    open: () => '',
    frame(frame, output) {
      if (table) return table.print(frame, output);
      const { paths, treeFields } = choiceOf(frame, options.fields ?? defaultsFor(frame).map(fieldNamed), options);
      const record = frameRecord(frame);
      table = tableOf(
        paths.flatMap((path) => columnsOf(record, path)),
        treeFields,
      );
      output.add(table.heading);
      table.print(frame, output);
    },
  };
}

/** `record` is undefined for the heading. */
function textRow(cells: readonly Cell[], columns: readonly string[], record?: DumpRecord): string {
  const padded = columns.map((column, index) => {
    const cell = cells[index];
    const text = record && column === 'time' ? clock(record.time) : printable(String(cell ?? ''));
    const width = Math.max(TEXT_WIDTHS[column] ?? 0, column.length);
    return typeof cell === 'number' || PLACE.includes(column) ? text.padStart(width) : text.padEnd(width);
  });
  return `${padded.join('  ').trimEnd()}\n${treeText(record?.syntax ?? [], 1)}`;
}

function cellsOf(record: DumpRecord, columns: readonly string[]): Cell[] {
  return columns.map((column) => cellOf(valueAt(record, column)));
}

function columnsOf(record: DumpRecord, path: string): string[] {
  if (path === 'header' || path === 'decoded') return Object.keys(record[path]).map((key) => `${path}.${key}`);
  if (path === 'crc' || path === 'crc.checks') return ['crc.status', 'crc.stored', 'crc.computed', 'crc.ordering'];
  if (path === 'sbrCrc') return ['sbrCrc.status'];
  return path === 'syntax' || path === 'spectrum' ? [] : [path];
}

/** Turns a value into a cell. A list is joined with spaces, and a problem is named by its code. */
function cellOf(value: unknown): Cell {
  if (Array.isArray(value)) return value.map((entry) => entry?.code ?? entry ?? 'none').join(' ');
  if (value === true) return 'true';
  return typeof value === 'number' || typeof value === 'string' ? value : undefined;
}

function treeText(nodes: readonly ExplainedNode[], depth: number): string {
  return nodes
    .map((node) => {
      const { bit, bits, note, children = [] } = node;
      const place = `${String(bit).padStart(10)} ${`+${bits}`.padEnd(6)}`;
      const words = printable(nodeWords(node));
      const lead = place + '  '.repeat(depth);
      const noteLine = note ? `${' '.repeat(lead.length)}# ${printable(note)}\n` : '';
      return `${lead}${words}\n${noteLine}${treeText(children, depth + 1)}`;
    })
    .join('');
}
