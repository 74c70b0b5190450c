import { Box, Text } from 'ink';
import type { ReactNode } from 'react';
import type { HeaderEntry } from '../../../inspector/tabs/pane.js';
import { TONES } from '../../theme.js';

/** From these widths on, the table has room for each field's bits, and then also for its whole name. */
const WIDTH_FOR_BINARY = 72;
const WIDTH_FOR_WHOLE_NAMES = 90;
const SHORT_NAME_COLUMNS = 27;
const WHOLE_NAME_COLUMNS = 37;
const BINARY_COLUMNS = 16;
const VALUE_COLUMNS = 7;
/** Without the bits, the name and the value share these columns, as no long name has a long value. */
const NAME_AND_VALUE_COLUMNS = 29;
const RULE = ' │ ';

interface HeaderLineProps {
  readonly entry: HeaderEntry;
  readonly width: number;
  readonly isActive: boolean;
}

/** Shows a field as a row of the table. A rule keeps the value from running into its meaning. */
export function HeaderLine({ entry, width, isActive }: HeaderLineProps): ReactNode {
  const hasBinary = width >= WIDTH_FOR_BINARY;
  const hasWholeName = width >= WIDTH_FOR_WHOLE_NAMES;
  const nameColumns = hasWholeName ? WHOLE_NAME_COLUMNS : SHORT_NAME_COLUMNS;
  const fieldColumns = hasBinary ? nameColumns + BINARY_COLUMNS + VALUE_COLUMNS : NAME_AND_VALUE_COLUMNS;
  return (
    <>
      <Box width={fieldColumns} flexShrink={0} justifyContent="space-between">
        <Name entry={entry} isWhole={hasWholeName} isActive={isActive} />
        <Box flexShrink={0}>
          {hasBinary && entry.binary.length <= BINARY_COLUMNS && <Text {...TONES[entry.tone]}>{entry.binary}</Text>}
          <Box minWidth={hasBinary ? VALUE_COLUMNS : 0} paddingLeft={1} justifyContent="flex-end">
            <Text bold>{entry.value}</Text>
          </Box>
        </Box>
      </Box>
      <Text wrap="truncate">
        <Text dimColor>{RULE}</Text>
        <Text {...TONES[entry.meaningTone]}>{briefly(entry.meaning, width - fieldColumns - RULE.length)}</Text>
      </Text>
    </>
  );
}

/** Shows a field in part of a row. A flag's meaning says no more than its value, so only others keep theirs. */
export function CompactHeaderLine({ entry, width, isActive }: HeaderLineProps): ReactNode {
  const fits = `${entry.letter} ${entry.name} ${entry.value}`.length <= width;
  const name = fits ? entry.name : entry.name.replace(/_copy$/, '');
  const hasMeaning = ['id', 'layer', 'profile'].includes(entry.name);
  return (
    <>
      <Name entry={{ ...entry, name }} isWhole={false} isActive={isActive} />
      <Box flexShrink={0} paddingLeft={1}>
        <Text>
          <Text bold>{entry.value}</Text>
          {hasMeaning && ` (${briefly(entry.meaning, 0)})`}
        </Text>
      </Box>
    </>
  );
}

interface NameProps {
  readonly entry: HeaderEntry;
  readonly isWhole: boolean;
  readonly isActive: boolean;
}

function Name({ entry: { letter, tone, name }, isWhole, isActive }: NameProps): ReactNode {
  return (
    <Text wrap="truncate" inverse={isActive}>
      <Text {...TONES[tone]}>{letter} </Text>
      {isWhole ? name : name.replace('identification', 'id').replace(/^number_of_|_in_frame$/g, '')}
    </Text>
  );
}

/** A meaning that does not fit loses its aside, which reads better than a cut word. */
function briefly(meaning: string, room: number): string {
  return meaning.length <= room ? meaning : meaning.replace(/(:| \(| in reserve).*/, '');
}
