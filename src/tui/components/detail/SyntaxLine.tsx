import { Box, Text } from 'ink';
import type { ReactNode } from 'react';
import { ERROR_NODE } from '../../../bits/field-tree.js';
import { sizeInFile } from '../../../inspector/signs.js';
import type { TreeEntry } from '../../../inspector/tabs/pane.js';
import { printable } from '../../../text/escape.js';
import { hex } from '../../../text/numbers.js';
import { COLOURS, TONES } from '../../theme.js';

const BIT_COLUMNS = 5;
const SIZE_COLUMNS = 7;
const GUIDE = '│ ';

interface SyntaxLineProps {
  readonly entry: TreeEntry;
  /** This is undefined for a field, which cannot be opened. */
  readonly isOpen: boolean | undefined;
  readonly isActive: boolean;
}

/** Shows a node's first bit and size, a guide for each group around it, and then its name, value and meaning. */
export function SyntaxLine({
  entry: { node, depth, flippedBit, offsetDigits, fault },
  isOpen,
  isActive,
}: SyntaxLineProps): ReactNode {
  const { name, bit, bits, value } = node;
  const meaning = printable(node.meaning ?? '');
  const isError = name === ERROR_NODE;
  const isFlipped = flippedBit !== undefined;
  const marker = isOpen === undefined ? '' : isOpen ? '▾ ' : '▸ ';
  return (
    <>
      <Box width={offsetDigits ?? BIT_COLUMNS} flexShrink={0} justifyContent="flex-end">
        <Text dimColor>{offsetDigits ? hex(Math.floor(bit / 8), offsetDigits) : bit}</Text>
      </Box>
      <Box width={SIZE_COLUMNS} flexShrink={0} paddingLeft={1}>
        <Text dimColor>+{offsetDigits ? sizeInFile(bits) : bits}</Text>
      </Box>
      <Text wrap="truncate">
        <Text dimColor>{GUIDE.repeat(depth)}</Text>
        <Text
          {...TONES[isError || isFlipped || fault ? 'fault' : 'plain']}
          bold={isOpen !== undefined}
          inverse={isActive}
        >
          {isError ? `✗ ${meaning}` : `${marker}${printable(name)}`}
        </Text>
        {value !== undefined && <Text color={COLOURS.accent}> {value}</Text>}
        {isFlipped && <Text color={COLOURS.fault}> ✗ bit {flippedBit} flipped</Text>}
        {fault && <Text color={COLOURS.fault}> ✗ {fault}</Text>}
        {meaning && !isError && <Text dimColor> · {meaning}</Text>}
      </Text>
    </>
  );
}
