import { basename } from 'node:path';
import { audioWords } from '../../aac/audio-properties.js';
import type { Report } from '../../diagnose/report.js';
import { bitrateWords } from '../../present/report-rows.js';
import { type Row, span } from '../../present/rows.js';
import { layerWords } from '../../read/formats.js';
import { clock, percent } from '../../text/numbers.js';
import { fit, rowWidth, spread, widthOf } from '../fit.js';
import type { OpenStream } from '../model/open-stream.js';
import type { State, ViewContext } from '../state.js';

/** Sums up the stream in one row, with the audio configuration of the segment under the cursor. */
export function summaryRow(state: State, { stream, layout: { columns } }: ViewContext): Row {
  const { report } = stream;
  const { index } = stream.index.at(state.row);
  const segment = report.segments.findLast(({ firstFrame }) => firstFrame <= index);
  const status = [span(' '), ...statusSpans(stream), span(' ')];
  const name = span(` ${report.station ?? (stream.name === '-' ? 'standard input' : basename(stream.name))}`, 'bold');
  const facts = [
    layerWords(report),
    ...(segment ? audioWords(segment) : []),
    clock(report.duration, 2),
    bitrateWords(report.bitrate),
  ];
  const nameWidth = Math.min(widthOf(name.text), columns >>> 2);
  const text = (): string => `  ${facts.join(' · ')}`;
  while (facts.length > 1 && nameWidth + text().length + rowWidth(status) > columns) facts.pop();
  const room = columns - text().length - rowWidth(status);
  return spread([...fit([name], Math.min(widthOf(name.text), room)), span(text())], status, columns);
}

function statusSpans(stream: OpenStream): Row {
  if (stream.isLive) return [span('● live ', 'bold', 'cyan'), ...verdictSpans(stream.report)];
  if (stream.isIndexed) return verdictSpans(stream.report);
  return [span(stream.progress === undefined ? 'reading' : `indexing ${percent(stream.progress)}`, 'yellow')];
}

function verdictSpans({ crc, status }: Report): Row {
  const bad = crc.mismatch + crc.unverifiable;
  if (bad) return [span(`CRC ${crc.ok} ok, `), span(`${bad} bad`, 'bold', 'red')];
  if (status === 'damaged') return [span('✗ damaged', 'bold', 'red')];
  return [span(crc.ok ? `✓ CRC ${crc.ok} ok` : '✓ sound', 'green')];
}
