// This file turns a byte stream into LOAS frames, tags and gaps. The syncword often occurs by chance, so the payload
// must confirm it.
import { type AudioConfig, isWalkable } from '../../aac/config.js';
import { isSameMux, type MuxConfig } from '../../aac/latm/mux-config.js';
import { type ByteWindow, PAUSE, type Reader } from '../../items/byte-window.js';
import { hasProblem, mayBeIntact } from '../../items/item.js';
import type { ReadMode } from '../../items/read-options.js';
import type { Sequence } from '../../items/sequence.js';
import { count } from '../../text/words.js';
import { hasTagSignature, tagStartsAt } from '../../wrappers/tags/find.js';
import { readTag } from '../../wrappers/tags/read.js';
import { adtsRunStart } from '../adts/detect.js';
import { withSbrOf } from '../sbr-checks.js';
import { ConfigJudge, OPENING_BYTES } from '../true-config.js';
import {
  isLoasSync,
  LOAS_HEADER_BYTES,
  LOAS_SYNC_BYTE,
  type LoasContext,
  type LoasFrame,
  loasLengthAt,
  MAX_LOAS_BYTES,
  parseLoasFrame,
  usesSameMuxAt,
} from './frame.js';
import { judgedLoasContext } from './sample.js';
import { frameBehindWrongHeader } from './wrong-header.js';

const LOOKAHEAD = 2 * MAX_LOAS_BYTES + 1024;
/** After this many false syncs in one run of junk, only those that lead to another sync are tried. */
const MAX_FAILURES = 1024;
/** A config whose payloads cannot be walked is accepted if this many frames in a row lead to another sync. */
const CONFIRMING_LINKS = 3;
const UNCONFIGURED: LoasContext = { framing: 'loas', mux: undefined };

/** Syncwords that lead to one another this many times are no chance. */
export const CONVINCING_LINKS = 8;

/** Returns the first config that the payload confirms or, failing that, the first in a run of frames. */
export function firstMuxConfig(head: Uint8Array, trueConfig?: AudioConfig): MuxConfig | undefined {
  let unproven: MuxConfig | undefined;
  for (let at = head.indexOf(LOAS_SYNC_BYTE); at >= 0; at = head.indexOf(LOAS_SYNC_BYTE, at + 1)) {
    if (!isLoasSync(head, at) || usesSameMuxAt(head, at)) continue;
    const end = at + loasLengthAt(head, at);
    const frame =
      end <= head.length ? parseLoasFrame(head.subarray(at, end), { ...UNCONFIGURED, trueConfig }) : undefined;
    if (!frame?.mux) continue;
    if (!hasProblem(frame, 'damaged-frame') && (frame.blocks || startsLoasRun(head, at, CONFIRMING_LINKS)))
      return frame.mux;
    // The config may be intact though its own frame's payload is not.
    if (chainedFrame(head.subarray(end), withSbrOf<LoasContext>({ framing: 'loas', mux: frame.mux }, frame))?.blocks)
      return frame.mux;
    if (frame.mux.isSupported && startsLoasRun(head, at, CONVINCING_LINKS)) unproven ??= frame.mux;
  }
  return unproven;
}

export function startsLoasRun(bytes: Uint8Array, at: number, links: number): boolean {
  return (
    at === bytes.length ||
    (isLoasSync(bytes, at) && (links === 0 || startsLoasRun(bytes, at + loasLengthAt(bytes, at), links - 1)))
  );
}

/** Reads a LOAS stream. `first` is the stream's first config, which is also tried on the frames that come before it. */
export function* readLoas(input: ByteWindow, output: Sequence, first: MuxConfig, mode: ReadMode): Reader {
  const judge = new ConfigJudge({ config: first.config, isInFrames: true }, mode);
  let context: LoasContext = { framing: 'loas', mux: first, isEarly: true, trueConfig: mode.trueConfig };
  let inSync = true;
  /** This context has the config of a damaged frame, which the next frame may confirm. */
  let unconfirmed: LoasContext | undefined;
  let failures = 0;
  for (;;) {
    if (output.isBatchFull()) yield PAUSE;
    while (!input.holds(LOAS_HEADER_BYTES)) yield;
    if (input.available === 0) return;
    let ahead = input.peek(MAX_LOAS_BYTES + LOAS_HEADER_BYTES);
    const length = loasLengthAt(ahead, 0);
    const needed = length + LOAS_HEADER_BYTES;
    if (isLoasSync(ahead, 0) && ahead.length < needed) ahead = yield* input.look(needed);
    let frame = (unconfirmed && chainedFrame(ahead, unconfirmed)) ?? chainedFrame(ahead, context);
    // A config that has overruled one claim says nothing about another.
    const isNews = context.trueConfig && frame?.mux && judge.isNews(frame.mux.config);
    if (startsLoasRun(ahead, 0, 1) && (judge.doubts(!frame) || isNews)) {
      const bytes = frame && !isNews ? input.peek(OPENING_BYTES) : yield* input.look(LOOKAHEAD);
      const judged = judgedLoasContext(context, judge, bytes);
      if (judged !== context) [context, frame] = [judged, chainedFrame(ahead, judged)];
    }
    if (!frame && (yield* readTag(input, output))) {
      inSync = true;
      continue;
    }
    let mended: LoasFrame | undefined;
    if (!frame) {
      const bytes = yield* input.look(LOOKAHEAD);
      mended = inSync ? frameBehindWrongHeader(bytes, context) : undefined;
      const found: LoasFrame | number | undefined = mended ?? resync(bytes, context, inSync, bytes.length < LOOKAHEAD);
      if (typeof found === 'object') frame = found;
      else if (found) output.gap(input, 'truncated-frame', found, `${found} of ${count(length, 'byte')} are there`);
      else output.junk(input, junkLength(bytes, ++failures > MAX_FAILURES), undefined, inSync && showsFrame(bytes));
      inSync = found !== undefined;
    }
    if (!frame) continue;
    // One frame of a codec that is not read, between two that are, is noise that passes for a config.
    if (!frame.blocks && !context.isEarly && context.mux && isWalkable(context.mux.config)) {
      const after = (yield* input.look(LOOKAHEAD)).subarray(frame.bytes.length);
      if (provenAt(after, 0, context, true)?.blocks) {
        output.junk(input, frame.bytes.length, 'a frame whose config is not that of its neighbours', true);
        continue;
      }
    }
    inSync = true;
    failures = 0;
    context = muxContextAfter(frame.context === unconfirmed ? unconfirmed : context, frame);
    unconfirmed = unconfirmedContext(context, frame);
    // Frames of one configuration get the same object.
    if (context.mux && frame.units && mayBeIntact(frame) && !unconfirmed)
      frame.config = context.trueConfig ?? context.mux.config;
    output.frame(input, mended ? parseLoasFrame(input.peek(frame.bytes.length), frame.context) : frame);
  }
}

/** Returns a context with the new config of a damaged frame, provided that it keeps the number of units a frame. */
function unconfirmedContext(context: LoasContext, frame: LoasFrame): LoasContext | undefined {
  if (!hasProblem(frame, 'damaged-frame')) return undefined;
  const hasOwnConfig = context.isEarly ? frame.mux !== context.mux : !isSameMux(frame.mux, context.mux);
  const keepsUnitCount = frame.mux?.units === context.mux?.units;
  return hasOwnConfig && keepsUnitCount
    ? { framing: 'loas', mux: frame.mux, trueConfig: context.trueConfig }
    : undefined;
}

function chainedFrame(bytes: Uint8Array, context: LoasContext): LoasFrame | undefined {
  const length = loasLengthAt(bytes, 0);
  const frame =
    isLoasSync(bytes, 0) && isLoasSync(bytes, length) ? parseLoasFrame(bytes.subarray(0, length), context) : undefined;
  return frame && mayBeIntact(frame) && frame.mux?.isSupported ? frame : undefined;
}

/**
 * Returns the frame at `at` if its payload walks or, where it cannot be walked, if its length leads to another frame.
 */
function provenAt(bytes: Uint8Array, at: number, context: LoasContext, atEnd: boolean): LoasFrame | undefined {
  const end = at + loasLengthAt(bytes, at);
  const frame = end <= bytes.length ? parseLoasFrame(bytes.subarray(at, end), context) : undefined;
  if (!frame || !mayBeIntact(frame)) return undefined;
  return frame.blocks || (end === bytes.length ? atEnd : isLoasSync(bytes, end)) ? frame : undefined;
}

/** Returns the frame that the bytes start with, the length of a truncated frame, or undefined for junk. */
function resync(
  bytes: Uint8Array,
  context: LoasContext,
  inSync: boolean,
  atEnd: boolean,
): LoasFrame | number | undefined {
  if (!isLoasSync(bytes, 0)) return undefined;
  const length = loasLengthAt(bytes, 0);
  const proven = provenAt(bytes, 0, context, atEnd);
  const endsAtBoundary =
    length < bytes.length ? isLoasSync(bytes, length) || tagStartsAt(bytes, length, atEnd) : length === bytes.length;
  // In a stream that can be read, a config that cannot is damage or noise.
  const hasPlausibleConfig = proven?.mux?.isSupported || !context.mux?.isSupported;
  if (proven && endsAtBoundary && hasPlausibleConfig) return proven;
  if (!proven?.blocks && !inSync) return undefined;
  const inner = innerFrameAt(bytes, length, context, atEnd);
  if (inner >= 0) return inner;
  if (length > bytes.length) return bytes.length;
  if (proven) return proven;
  if (!endsAtBoundary && context.isEarly) return undefined;
  const isUnconfigured = context.isEarly && usesSameMuxAt(bytes, 0);
  return parseLoasFrame(bytes.subarray(0, length), isUnconfigured ? { ...UNCONFIGURED, isEarly: true } : context);
}

/** Returns where a proven frame starts within the first `length` bytes, which cuts the outer frame short, or -1. */
function innerFrameAt(bytes: Uint8Array, length: number, context: LoasContext, atEnd: boolean): number {
  for (let at = 1; at < Math.min(length, bytes.length); at++) {
    if (isLoasSync(bytes, at) && provenAt(bytes, at, context, atEnd)?.mux?.isSupported) return at;
  }
  return -1;
}

/** Says whether junk begins with a frame's syncword, with a length that leads to the next frame, or with ADTS. */
function showsFrame(bytes: Uint8Array): boolean {
  const length = loasLengthAt(bytes, 0);
  const keepsHalfItsSync = bytes[0] === LOAS_SYNC_BYTE || isLoasSync(Uint8Array.of(LOAS_SYNC_BYTE, bytes[1] ?? 0), 0);
  return isLoasSync(bytes, 0) || adtsRunStart(bytes) === 0 || (keepsHalfItsSync && startsLoasRun(bytes, length, 0));
}

function junkLength(bytes: Uint8Array, needsChain: boolean): number {
  let at = 1;
  while (
    at < Math.min(bytes.length, MAX_LOAS_BYTES) &&
    !startsLoasRun(bytes, at, needsChain ? 1 : 0) &&
    !hasTagSignature(bytes, at)
  )
    at++;
  return at;
}

/** Returns the context for the next frame. It is the same object if the frame's config repeats the last one. */
export function muxContextAfter(context: LoasContext, frame: LoasFrame): LoasContext {
  if (!mayBeIntact(frame)) return context;
  const { mux } = frame;
  const isStated = frame.header.useSameStreamMux === 0 && (mux?.isSupported || !context.mux?.isSupported);
  const isChange = isStated && !isSameMux(mux, context.mux);
  // A quirk may come of a damaged config, so the next frame must confirm that.
  if (isChange && hasProblem(frame, 'damaged-frame')) return context;
  const isNew = isChange || (isStated && context.isEarly);
  return withSbrOf(isNew ? { framing: context.framing, mux, trueConfig: context.trueConfig } : context, frame);
}
