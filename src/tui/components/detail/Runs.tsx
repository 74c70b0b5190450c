import { Text } from 'ink';
import type { ReactNode } from 'react';
import type { Run } from '../../panels/runs.js';
import { TONES } from '../../theme.js';

/** Draws one row of a picture, with a `Text` for each run. */
export function Runs({ runs }: { readonly runs: readonly Run[] }): ReactNode {
  return (
    <Text wrap="truncate">
      {runs.map(({ text, tone, isChosen = false }, place) => (
        <Text key={place} {...TONES[tone]} inverse={isChosen}>
          {text}
        </Text>
      ))}
    </Text>
  );
}
