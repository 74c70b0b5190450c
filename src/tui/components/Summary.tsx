import { basename } from 'node:path';
import { Box, Text } from 'ink';
import type { ReactNode } from 'react';
import { audioWords } from '../../aac/audio-properties.js';
import { stopsPlayers } from '../../diagnose/findings/kinds.js';
import { NOT_CHECKED } from '../../diagnose/loss-words.js';
import type { Report } from '../../diagnose/report.js';
import { verdictWords } from '../../diagnose/verdict.js';
import type { OpenStream } from '../../inspector/model/open-stream.js';
import { bitrateWords } from '../../present/report-rows.js';
import { layerWords } from '../../read/formats.js';
import { printable } from '../../text/escape.js';
import { clock, percent } from '../../text/numbers.js';
import type { Run } from '../panels/runs.js';
import { Runs } from './detail/Runs.js';

/** The margins and the gaps between the name, the facts and the status take this many columns. */
const SPACING_COLUMNS = 5;

interface SummaryProps {
  readonly stream: OpenStream;
  /** The audio configuration is that of the segment which holds this row. */
  readonly row: number;
  readonly width: number;
}

/** Sums up the stream in one row. Where room is short the last facts go, and the name keeps a quarter of the row. */
export function Summary({ stream, row, width }: SummaryProps): ReactNode {
  const name = printable(stream.report.station ?? (stream.name === '-' ? 'standard input' : basename(stream.name)));
  const status = statusOf(stream);
  const room = status.reduce(
    (rest, { text }) => rest - text.length,
    width - SPACING_COLUMNS - Math.min(name.length, width / 4),
  );
  return (
    <Box width={width} height={1} paddingX={1} flexShrink={0}>
      <Text bold wrap="truncate">
        {name}
      </Text>
      <Box flexGrow={1} flexShrink={0} marginLeft={2} marginRight={1}>
        <Text>{factsOf(stream, row, room)}</Text>
      </Box>
      <Box flexShrink={0}>
        <Runs runs={status} />
      </Box>
    </Box>
  );
}

function factsOf({ report, index, refusal }: OpenStream, row: number, room: number): string {
  if (refusal) return '';
  const frame = index.at(row).index;
  const segment = report.segments.findLast(({ firstFrame }) => firstFrame <= frame);
  const facts = [
    layerWords(report),
    ...(segment ? audioWords(segment) : []),
    clock(report.duration, 2),
    bitrateWords(report.bitrate),
  ];
  while (facts.length > 1 && facts.join(' · ').length > room) facts.pop();
  return facts.join(' · ');
}

function statusOf({ isLive, isIndexed, report, progress, refusal }: OpenStream): Run[] {
  if (refusal) return [{ text: '✗ no audio can be read', tone: 'fault' }];
  if (isLive) return [{ text: '● live ', tone: 'accent' }, ...verdictOf(report)];
  if (isIndexed) return verdictOf(report);
  return [{ text: progress === undefined ? 'reading' : `indexing ${percent(progress)}`, tone: 'accent' }];
}

function verdictOf(report: Report): Run[] {
  const { crc, findings } = report;
  const status = verdictWords(report.verdict);
  const bad = crc.mismatch + crc.unverifiable;
  if (bad)
    return [
      { text: `CRC ${crc.ok} ok, `, tone: 'plain' },
      { text: `${bad} bad`, tone: 'fault' },
    ];
  if (status === 'damaged') return [{ text: '✗ damaged', tone: 'fault' }];
  if (status === 'incomplete') return [{ text: '! incomplete', tone: 'warning' }];
  if (status === NOT_CHECKED) return [{ text: `· ${NOT_CHECKED}`, tone: 'accent' }];
  if (findings.some(stopsPlayers)) return [{ text: '! intact, but players fail', tone: 'warning' }];
  return [{ text: crc.ok ? `✓ CRC ${crc.ok} ok` : '✓ intact', tone: 'good' }];
}
