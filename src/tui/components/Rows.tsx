// These components draw the styled rows that the commands and the inspector share.
import { Box, Text, type TextProps } from 'ink';
import { memo, type ReactNode } from 'react';
import type { Row, TextStyle } from '../../present/rows.js';
import { compact } from '../fit.js';

const EMPHASIS: Partial<Record<TextStyle, TextProps>> = {
  bold: { bold: true },
  dim: { dimColor: true },
  italic: { italic: true },
  underline: { underline: true },
  inverse: { inverse: true },
};

function propsOf(styles: readonly TextStyle[]): TextProps {
  const colourOf = (style: TextStyle): string => (typeof style === 'number' ? `ansi256(${style})` : style);
  return Object.assign({}, ...styles.map((style) => EMPHASIS[style] ?? { color: colourOf(style) }));
}

function isSameRow(one: Row, other: Row): boolean {
  return (
    one.length === other.length &&
    one.every(({ text, styles }, at) => text === other[at]?.text && styles.join() === other[at].styles.join())
  );
}

/** A line is one row high even if it is empty, and is cut with an ellipsis where its box ends. */
export const Line = memo(
  function Line({ row }: { row: Row }): ReactNode {
    const spans = compact(row).map(({ text, styles }, at) =>
      styles.length === 0 ? (
        text
      ) : (
        <Text key={at} {...propsOf(styles)}>
          {text}
        </Text>
      ),
    );
    return <Text wrap="truncate">{spans.length > 0 ? spans : ' '}</Text>;
  },
  (before, after) => isSameRow(before.row, after.row),
);

export function Rows({ rows }: { rows: readonly Row[] }): ReactNode {
  return (
    <Box flexDirection="column" flexShrink={0}>
      {rows.map((row, at) => (
        <Line key={at} row={row} />
      ))}
    </Box>
  );
}
