import type { ReactNode } from 'react';
import { hintRow } from '../keys/binding.js';
import { KEYMAP } from '../keys/keymap.js';
import { PROMPT_LABELS } from '../keys/prompt.js';
import type { State } from '../state.js';
import { Message } from './Message.js';
import { Prompt } from './Prompt.js';
import { Line } from './Rows.js';

interface FooterProps {
  state: State;
  readError: string | undefined;
  width: number;
}

/** The footer shows the open prompt, or else a message, or else the key hints. */
export function Footer({ state, readError, width }: FooterProps): ReactNode {
  const { prompt, message } = state;
  if (prompt) return <Prompt label={PROMPT_LABELS[prompt.kind]} text={prompt.text} />;
  if (message) return <Message text={message} />;
  if (readError) return <Message text={readError} isError />;
  return <Line row={hintRow(KEYMAP, state, width)} />;
}
