import { Box, Text } from 'ink';
import type { ReactNode } from 'react';
import { PROMPT_EXAMPLES, PROMPT_LABELS } from '../../inspector/keys/prompt.js';
import type { Prompt as PromptState } from '../../inspector/state.js';
import { printable } from '../../text/escape.js';
import { completionsInView } from '../panels/footer.js';
import { TONES } from '../theme.js';
import { Message } from './Message.js';

interface PromptProps {
  prompt: PromptState;
  width: number;
}

/** A text that outgrows the row loses its start, so that the user sees what is being typed. */
export function Prompt({ prompt, width }: PromptProps): ReactNode {
  const { kind, text, error, completions } = prompt;
  return (
    <Box flexDirection="column" flexShrink={0}>
      {error && <Message text={error} isError />}
      {completions && <Completions prompt={prompt} width={width} />}
      <Box paddingLeft={1}>
        <Box flexShrink={0}>
          <Text bold>{PROMPT_LABELS[kind]}: </Text>
        </Box>
        <Text wrap={text ? 'truncate-start' : 'truncate'}>
          {printable(text)}
          <Text inverse> </Text>
          {!text && <Text dimColor>{PROMPT_EXAMPLES[kind]}</Text>}
        </Text>
      </Box>
    </Box>
  );
}

function Completions({ prompt, width }: PromptProps): ReactNode {
  const { names, chosen, more } = completionsInView(prompt, width - 2);
  return (
    <Box paddingLeft={1} columnGap={2}>
      {names.map((name) => (
        <Text key={name} {...TONES.accent} inverse={name === chosen}>
          {name}
        </Text>
      ))}
      {more > 0 && <Text dimColor>+{more}</Text>}
    </Box>
  );
}
