import { Box, Text } from 'ink';
import type { ReactNode } from 'react';
import { bitsAt } from '../../bits/bytes.js';
import type { LoadedItem } from '../../inspector/model/item-store.js';
import type { State } from '../../inspector/state.js';
import type { Highlight } from '../../inspector/tabs/hex-dump.js';
import { byteStart, holds } from '../../inspector/tabs/pane.js';
import { type ShownBytes, shownBytes } from '../../inspector/tabs/shown-bytes.js';
import { type Playlist, segmentPlaceOf } from '../../items/playlist.js';
import { printable } from '../../text/escape.js';
import { hex } from '../../text/numbers.js';
import { count } from '../../text/words.js';
import type { ScreenContext } from '../layout.js';
import { digitColumns, hexDumpOf, OFFSET_COLUMNS, TEXT_MARGIN } from '../panels/bytes.js';
import { BINARY_BYTE_COLUMNS, bitRuns } from '../panels/runs.js';
import { Runs } from './detail/Runs.js';

/** The title's rules, its name and the spaces around the bits take this many columns. */
const TITLE_COLUMNS = 15;

interface BytesProps {
  readonly state: State;
  readonly context: ScreenContext;
  /** The height includes the title. */
  readonly height: number;
}

/** Shows the hex dump under a rule that holds the chosen field's exact bits. */
export function Bytes({ state, context, height }: BytesProps): ReactNode {
  const { columns, bytesPerRow } = context.layout;
  const { highlight, rows } = hexDumpOf(state, context);
  return (
    <Box flexDirection="column" height={height} flexShrink={0}>
      <Title
        loaded={context.stream.itemAt(state.row)}
        shown={shownBytes(state, context.stream)}
        highlight={highlight}
        playlist={context.stream.input.broadcast?.playlist}
        hasFocus={state.focus === 'bytes'}
        width={columns}
      />
      {rows.slice(0, height - 1).map(({ start, offset, digits, text }) => (
        <Box key={start - (rows[0]?.start ?? 0)}>
          <Box width={OFFSET_COLUMNS} justifyContent="flex-end">
            <Text dimColor>{offset}</Text>
          </Box>
          <Box width={digitColumns(bytesPerRow)} marginRight={TEXT_MARGIN}>
            <Runs runs={digits} />
          </Box>
          <Text dimColor>{text}</Text>
        </Box>
      ))}
    </Box>
  );
}

interface TitleProps {
  readonly loaded: LoadedItem;
  readonly shown: ShownBytes;
  readonly highlight: Highlight | undefined;
  readonly playlist: Playlist | undefined;
  readonly hasFocus: boolean;
  readonly width: number;
}

function Title({ loaded: { bytes, item }, shown, highlight, playlist, hasFocus, width }: TitleProps): ReactNode {
  const extent =
    bytes.length < item.length ? `the first ${bytes.length} of ${item.length}` : count(item.length, 'byte');
  const segment = playlist && (item.mediaSegment ?? segmentPlaceOf(playlist, item.offset));
  const place = highlight
    ? `${printable(highlight.name)} ${shown.isWholeFile ? `at 0x${hex(Math.floor(highlight.bit / 8), 4)}` : `bit ${highlight.bit} +${highlight.bits}`}`.trimStart()
    : `${extent} at offset 0x${hex((segment ?? item).offset, 4)}${segment ? ` of ${printable(segment.uri)}` : ''}`;
  const room = Math.floor((width - TITLE_COLUMNS - place.length) / BINARY_BYTE_COLUMNS);
  return (
    <Box height={1}>
      <Text wrap="truncate">
        <Text dimColor>─</Text>
        <Text bold={!hasFocus} inverse={hasFocus}>
          {' Bytes '}
        </Text>
        <Text dimColor>─</Text> {place}{' '}
        {highlight && room > 0 && <ExactBits shown={shown} field={highlight} room={room} />}
      </Text>
      <Box
        flexGrow={1}
        borderStyle="single"
        borderDimColor
        borderLeft={false}
        borderRight={false}
        borderBottom={false}
      />
    </Box>
  );
}

interface ExactBitsProps {
  readonly shown: ShownBytes;
  readonly field: Highlight;
  /** At most this many bytes are shown. */
  readonly room: number;
}

/** Shows the bytes that the field touches, in binary. */
function ExactBits({ shown, field, room }: ExactBitsProps): ReactNode {
  const start = byteStart(field.bit);
  const bytes = shown.read(start / 8, room);
  const touched = Math.ceil((field.bit + field.bits - start) / 8);
  const runs = bitRuns(start, 8 * Math.min(touched, room), (bit) => ({
    text: String(bitsAt(bytes, bit - start, 1)),
    tone: holds(field, bit) ? 'plain' : 'quiet',
    isChosen: holds(field, bit),
  }));
  return (
    <Text>
      {' '}
      <Runs runs={runs} />
      {touched > room ? '… ' : ' '}
    </Text>
  );
}
