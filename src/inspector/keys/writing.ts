import { CONCEAL_METHODS } from '../../playout/played.js';
import { REPAIR_FORMATS } from '../../rewrite/output-format.js';
import type { Range } from '../../text/ranges.js';
import type { WriteOrder } from '../host.js';
import type { State, ViewContext } from '../state.js';

// These actions mark a range of frames, and fill in the prompt that says what to write.

const SOUND = { id: 'wav', name: 'WAV' } as const;
const FORMATS = [undefined, ...REPAIR_FORMATS.map(({ id }) => id), SOUND.id] as const;
const CONCEALMENTS = [...CONCEAL_METHODS, undefined] as const;

/** Marks the frame under the cursor as one end of the range, or takes that mark away again. */
export function markRange(state: State, { stream: { index } }: ViewContext, end: 'from' | 'to'): State {
  const frame = Math.min(index.at(state.row).index, index.frameCount - 1);
  if (frame < 0) return { ...state, message: 'There is no frame to mark.' };
  const marks = { ...state.marks, [end]: state.marks?.[end] === frame ? undefined : frame };
  const isCrossed = (marks.from ?? frame) > (marks.to ?? frame);
  return { ...state, marks: isCrossed ? { [end]: frame } : marks };
}

/** A range with one mark reaches to the start or the end of the stream. */
function markedRange({ marks = {} }: State, { stream }: ViewContext): Range | undefined {
  if (marks.from === undefined && marks.to === undefined) return undefined;
  return { from: marks.from ?? 0, to: marks.to ?? stream.index.frameCount - 1 };
}

export function rangeWords(state: State, context: ViewContext): string | undefined {
  const range = markedRange(state, context);
  return range && `frames ${range.from} to ${range.to}`;
}

export function askWhatToWrite(state: State, context: ViewContext): State {
  return { ...state, writing: { concealWith: 'repeat', keepContainer: false, frames: markedRange(state, context) } };
}

/** Returns the choices that apply to an order. A range is cut as it is, and a decode always conceals. */
export function choicesOf(order: WriteOrder): { key: string; name: string; value: string; next: WriteOrder }[] {
  const { to, concealWith, keepContainer, frames } = order;
  const after = <Value>(values: readonly Value[], value: Value): Value =>
    values[(values.indexOf(value) + 1) % values.length] as Value;
  const format = [...REPAIR_FORMATS, SOUND].find(({ id }) => id === to)?.name ?? (frames ? 'AAC' : 'automatic');
  const choices = [
    {
      key: 'f',
      name: 'format',
      value: keepContainer ? 'the same' : format,
      next: { ...order, to: after(FORMATS, to), keepContainer: false },
    },
    {
      key: 'c',
      name: 'conceal',
      value: concealWith ?? 'no',
      next: { ...order, concealWith: after(CONCEALMENTS, concealWith) },
    },
    {
      key: 'k',
      name: 'keep container',
      value: keepContainer ? 'yes' : 'no',
      next: { ...order, to: undefined, keepContainer: !keepContainer },
    },
  ];
  return frames || to === SOUND.id ? choices.slice(0, 1) : choices;
}

export function orderWords({ to, frames }: WriteOrder): string {
  if (frames) return `Write frames ${frames.from} to ${frames.to}`;
  return to === SOUND.id ? 'Write the decoded sound' : 'Write a repaired copy';
}

export function chooseWriting(state: State, order: WriteOrder, key: string): State {
  if (key === 'escape' || key === 'q') return { ...state, writing: undefined };
  if (key === 'enter') return { ...state, request: 'write-chosen' };
  return { ...state, writing: choicesOf(order).find((choice) => choice.key === key)?.next ?? order };
}
