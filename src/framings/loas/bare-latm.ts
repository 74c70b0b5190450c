// This file reads AudioMuxElements that lie back to back. Only the lengths of its units say where each one ends.

import type { AudioConfig } from '../../aac/config.js';
import type { MuxConfig } from '../../aac/latm/mux-config.js';
import { muxElementAt } from '../../aac/latm/mux-element.js';
import { type ByteWindow, PAUSE, type Reader } from '../../items/byte-window.js';
import { mayBeIntact } from '../../items/item.js';
import type { Sequence } from '../../items/sequence.js';
import type { FrameReader } from '../framing.js';
import { type LoasContext, type LoasFrame, MAX_LOAS_BYTES, parseLatmFrame } from './frame.js';
import { muxContextAfter } from './framer.js';

/** This holds an element and the one after it. */
const LOOKAHEAD = 4 * MAX_LOAS_BYTES;
/** The first config is sought in this many elements. */
const MAX_EARLY_ELEMENTS = 64;
/** Detection walks at most this many elements. */
const CONVINCING_ELEMENTS = 16;

/** A config must parse, the lengths must lead from one element to the next, and most of the units must decode. */
export function probeLatm(head: Uint8Array, trueConfig?: AudioConfig): FrameReader | undefined {
  const first = firstConfig(head);
  if (!first) return undefined;
  const start: LoasContext = { framing: 'latm', mux: first, isEarly: true, trueConfig };
  let [context, at, elements, intact] = [start, 0, 0, 0];
  for (; at < head.length && elements < CONVINCING_ELEMENTS; elements++) {
    const frame = frameAt(head.subarray(at), context);
    if (!frame) break;
    if (decodes(frame)) intact++;
    [context, at] = [muxContextAfter(context, frame), at + frame.bytes.length];
  }
  const isLatm = 2 * intact > elements && (at === head.length || intact > 1);
  return isLatm ? (input, output) => readLatm(input, output, start) : undefined;
}

function firstConfig(head: Uint8Array): MuxConfig | undefined {
  for (let [at, early] = [0, 0]; early < MAX_EARLY_ELEMENTS; early++) {
    const element = muxElementAt(head.subarray(at), undefined);
    if (!element || element.mux) return element?.mux;
    at += element.length;
  }
  return undefined;
}

function* readLatm(input: ByteWindow, output: Sequence, start: LoasContext): Reader {
  let [context, inSync] = [start, true];
  for (let bytes = yield* input.look(LOOKAHEAD); bytes.length > 0; bytes = yield* input.look(LOOKAHEAD)) {
    if (output.isBatchFull()) yield PAUSE;
    const frame = frameAt(bytes, context);
    if (frame && (decodes(frame) || (inSync && leadsOn(bytes.subarray(frame.bytes.length), context)))) {
      output.frame(input, frame);
      [context, inSync] = [muxContextAfter(context, frame), true];
      continue;
    }
    const length = distanceToElement(bytes, context);
    const isCut = inSync && !frame && length === bytes.length;
    if (isCut) output.gap(input, 'truncated-frame', length, 'the input ends inside an element');
    else output.junk(input, length, undefined, inSync);
    inSync = false;
  }
}

function frameAt(bytes: Uint8Array, context: LoasContext): LoasFrame | undefined {
  const element = muxElementAt(bytes, context.mux);
  return element && parseLatmFrame(bytes.subarray(0, element.length), context);
}

function decodes(frame: LoasFrame | undefined): boolean {
  return frame?.blocks !== undefined && mayBeIntact(frame);
}

/** Says whether the input ends here or goes on with a sound element, which bears out the length of a damaged one. */
function leadsOn(rest: Uint8Array, context: LoasContext): boolean {
  return rest.length === 0 || decodes(frameAt(rest, context));
}

function distanceToElement(bytes: Uint8Array, context: LoasContext): number {
  const limit = Math.min(bytes.length, LOOKAHEAD / 2);
  let at = 1;
  while (at < limit && !decodes(frameAt(bytes.subarray(at), context))) at++;
  return at;
}
