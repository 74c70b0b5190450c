// These components draw the lines that the CRC tab has for each CRC of a frame.
import { Box, Text } from 'ink';
import type { ReactNode } from 'react';
import type { OrderedValue } from '../../../inspector/tabs/pane.js';
import type { CrcCheck, Region } from '../../../items/item.js';
import { crcHex } from '../../../read/crc-kinds.js';
import { hex } from '../../../text/numbers.js';
import { COLOURS, TONES } from '../../theme.js';

/** The first four orderings have short names, so the left of two columns can be narrower. */
const SHORT_NAME_COLUMNS = 17;
const LONG_NAME_COLUMNS = 26;
/** Where room is short, the right column says only what it adds to the left. */
const ABRIDGED_NAME = '+inverted';
const VALUE_COLUMNS = 5;
const REGION_NAME_COLUMNS = 21;
const REGION_BIT_COLUMNS = 10;

interface CheckLineProps {
  readonly name: string;
  readonly check: CrcCheck;
  readonly isActive: boolean;
}

export function CheckLine({ name, check: { scope, stored, computed }, isActive }: CheckLineProps): ReactNode {
  return (
    <Text wrap="truncate">
      <Text bold inverse={isActive}>
        {name}:
      </Text>{' '}
      stored <Text color={COLOURS.third}>{crcHex(scope, stored)}</Text>,{' '}
      {computed === undefined ? 'not computed' : `computed ${crcHex(scope, computed)}`}{' '}
      {computed === stored ? <Text color={COLOURS.good}>✓</Text> : <Text color={COLOURS.fault}>✗</Text>}
    </Text>
  );
}

interface OrderingsLineProps {
  readonly values: readonly OrderedValue[];
  readonly width: number;
}

/** Shows an ordering and its inverse, and marks any that equals the stored value. */
export function OrderingsLine({ values, width }: OrderingsLineProps): ReactNode {
  const hasWholeNames = width > SHORT_NAME_COLUMNS + LONG_NAME_COLUMNS + 2 * VALUE_COLUMNS;
  return values.map(({ ordering, value, isStored }, place) => {
    const isLast = place === values.length - 1;
    const isAbridged = isLast && !hasWholeNames;
    const nameColumns = isLast ? LONG_NAME_COLUMNS : SHORT_NAME_COLUMNS;
    const tone = TONES[isStored ? (ordering === 'normal' ? 'good' : 'warning') : 'quiet'];
    return (
      <Box key={ordering} marginRight={isLast ? 0 : 1}>
        <Box width={isAbridged ? ABRIDGED_NAME.length + 1 : nameColumns}>
          <Text {...tone} bold={isStored} wrap="truncate">
            {isAbridged ? ABRIDGED_NAME : ordering}
          </Text>
        </Box>
        <Box width={VALUE_COLUMNS} flexShrink={0}>
          <Text {...(isStored ? tone : {})} bold={isStored}>
            {hex(value, 4)}
            {isStored && '◀'}
          </Text>
        </Box>
      </Box>
    );
  });
}

interface RegionLineProps {
  readonly region: Region;
  readonly isActive: boolean;
}

export function RegionLine({ region: { name, bit, bits, padding }, isActive }: RegionLineProps): ReactNode {
  return (
    <>
      <Box width={REGION_NAME_COLUMNS} flexShrink={0}>
        <Text color={COLOURS.accent} inverse={isActive} wrap="truncate">
          {name}
        </Text>
      </Box>
      <Box width={REGION_BIT_COLUMNS} flexShrink={0}>
        <Text>bit {bit}</Text>
      </Box>
      <Text wrap="truncate">
        {bits} bits{padding > 0 && ` + ${padding} zeros`}
      </Text>
    </>
  );
}
