// The prompt in the footer lets the user go to a place, find a field or a frame, or filter the list.
import { parseCondition } from '../../records/query/condition.js';
import { AacscopeError } from '../../text/error.js';
import type { Query } from '../model/scan.js';
import type { Prompt, State, ViewContext } from '../state.js';
import { complete } from './completion.js';
import { filterProblems, findFrames } from './finding.js';
import { goTo } from './go-to.js';
import { findField } from './tree.js';

export const PROMPT_LABELS: Readonly<Record<Prompt['kind'], string>> = {
  go: 'Go to frame (120), time (1:23.5) or offset (0x1F40)',
  find: 'Find',
  filter: 'Filter',
};

/** A prompt shows its example while it is empty. */
export const PROMPT_EXAMPLES: Readonly<Record<Prompt['kind'], string>> = {
  go: '',
  find: 'a field, or a condition such as frame_length > 400; Tab completes',
  filter: 'a condition such as global_gain > 170, or just Enter for problems',
};

/** Text with one of these signs or words is meant as a condition. Other text is first looked for in this frame. */
const CONDITION_SIGNS = /[=<>~!&|()≥≤≠]|(^|\s)(and|or|not)\s/i;

export function typeInPrompt(state: State, context: ViewContext, key: string): State {
  const prompt = state.prompt ?? { kind: 'go', text: '' };
  const { kind, text } = prompt;
  const closed = { ...state, prompt: undefined };
  const withText = (next: string): State => ({ ...state, prompt: { kind, text: next } });
  if (key === 'escape' || (key === 'backspace' && !text)) return closed;
  if (key === 'enter') return SUBMITS[kind]({ ...closed, message: undefined }, context, text.normalize('NFKC').trim());
  if (key === 'backspace') return withText([...text].slice(0, -1).join(''));
  if (key === 'ctrl-u') return withText('');
  if (key === 'ctrl-w') return withText(text.replace(/\S*\s*$/, ''));
  if ([...key].length === 1) return withText(text + key);
  if (kind === 'go') return state;
  if (key === 'tab' || key === 'shift-tab') return { ...state, prompt: complete(prompt, key === 'tab' ? 1 : -1) };
  if (key === 'up' || key === 'down') return withText(recalled(state.history, text, key === 'up' ? -1 : 1));
  return state;
}

const SUBMITS = { go: goTo, find, filter };

function recalled(history: readonly string[], text: string, direction: 1 | -1): string {
  const at = history.indexOf(text);
  if (at < 0) return direction < 0 ? (history.at(-1) ?? text) : text;
  return history[Math.max(0, at + direction)] ?? '';
}

function find(state: State, context: ViewContext, typed: string): State {
  const text = typed || state.search;
  if (!text) return state;
  const query = queryOf(text);
  const isCondition = CONDITION_SIGNS.test(text);
  const here = isCondition && !(query instanceof Error) ? undefined : findField(state, context, text);
  if (here) return here;
  if (!(query instanceof Error)) return findFrames({ ...remember(state, text), search: text }, query);
  if (isCondition) return { ...state, prompt: { kind: 'find', text, error: query.message } };
  return { ...state, search: text, message: `No field here matches "${text}".` };
}

function filter(state: State, context: ViewContext, text: string): State {
  if (!text) return filterProblems(state, context);
  const query = queryOf(text);
  if (query instanceof Error) return { ...state, prompt: { kind: 'filter', text, error: query.message } };
  return { ...remember(state, text), filter: query, seek: undefined };
}

function queryOf(text: string): Query | AacscopeError {
  try {
    return { text, condition: parseCondition(text) };
  } catch (error) {
    if (error instanceof AacscopeError) return error;
    throw error;
  }
}

function remember(state: State, text: string): State {
  return { ...state, history: [...state.history.filter((earlier) => earlier !== text), text] };
}
