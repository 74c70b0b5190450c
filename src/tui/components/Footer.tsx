import { Box, Text } from 'ink';
import type { ReactNode } from 'react';
import { KEYMAP } from '../../inspector/keys/keymap.js';
import type { State, ViewContext } from '../../inspector/state.js';
import { printable } from '../../text/escape.js';
import { hintRow } from '../panels/footer.js';
import { TONES } from '../theme.js';
import { Message } from './Message.js';
import { Prompt } from './Prompt.js';
import { Line } from './Rows.js';
import { WritePrompt } from './WritePrompt.js';

/** The hints keep this much room beside the filter. */
const MIN_HINT_COLUMNS = 30;

interface FooterProps {
  state: State;
  readError: string | undefined;
  /** These words say how far a search or a filter has come. */
  progress?: string | undefined;
  /** These words say what the filter lets through, and which range is marked. */
  filter?: string | undefined;
  context?: ViewContext;
  width: number;
}

/** The footer shows the open prompt, or else a message, or else progress, or else the filter and the key hints. */
export function Footer({ state, readError, progress, filter, context, width }: FooterProps): ReactNode {
  const { prompt, message } = state;
  if (prompt) return <Prompt prompt={prompt} width={width} />;
  if (state.writing) return <WritePrompt order={state.writing} />;
  if (message) return <Message text={message} />;
  if (readError) return <Message text={readError} isError />;
  if (progress) return <Status text={progress} width={width} />;
  const filterWidth = filter ? Math.min(filter.length + 2, width - MIN_HINT_COLUMNS) : 0;
  return (
    <Box>
      {filter && <Status text={filter} width={filterWidth} />}
      <Line row={hintRow(KEYMAP, state, width - filterWidth, context)} />
    </Box>
  );
}

function Status({ text, width }: { text: string; width: number }): ReactNode {
  return (
    <Box width={width} paddingX={1} flexShrink={0}>
      <Text {...TONES.accent} wrap="truncate">
        {printable(text)}
      </Text>
    </Box>
  );
}
