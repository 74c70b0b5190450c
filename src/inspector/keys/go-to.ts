import { clock } from '../../text/numbers.js';
import { parseCount, parseTime } from '../../text/ranges.js';
import type { State, ViewContext } from '../state.js';
import { toRow } from './moves.js';

const HALF_MILLISECOND = 0.0005;

/** Goes to the frame, time or offset that the text names. */
export function goTo(state: State, context: ViewContext, typed: string): State {
  const text = typed.normalize('NFKC').trim();
  if (!text) return state;
  const { index, timeline, isIndexed } = context.stream;
  const beyond = (end: string): State => ({
    ...state,
    message: isIndexed ? `The stream ends ${end}.` : `So far the index ends ${end}.`,
  });

  const frame = parseCount(text);
  if (frame !== undefined) {
    const row = index.rowOfFrame(frame);
    return row === undefined ? beyond(`with frame ${index.frameCount - 1}`) : toRow(state, context, row);
  }
  if (/^0x[\da-f]+$/i.test(text)) {
    const last = index.at(index.length - 1);
    const row = index.rowAtOffset(Number(text));
    if (Number(text) >= last.offset + last.length)
      return beyond(`at offset 0x${(last.offset + last.length).toString(16).toUpperCase()}`);
    return toRow(state, context, row);
  }
  const time = parseTime(text);
  if (time === undefined)
    return { ...state, message: `"${text}" is no frame (120), time (1:23.5) or offset (0x1F40).` };
  // The list rounds times to milliseconds, and a time copied from it should lead to its own row.
  return time > timeline.duration
    ? beyond(`at ${clock(timeline.duration)}`)
    : toRow(state, context, index.rowAtTime(time + HALF_MILLISECOND));
}
