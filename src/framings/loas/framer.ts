// Turns a byte stream into LOAS frames, tags and gaps. The sync is weak, so here too the payload decides.
import { USAC } from '../../aac/config/audio-specific-config.js';
import type { ByteWindow, Reader } from '../../items/byte-window.js';
import { hasProblem } from '../../items/item.js';
import type { Sequence } from '../../items/sequence.js';
import { count } from '../../text/words.js';
import { hasTagSignature, tagStartsAt } from '../../wrappers/tags/find.js';
import { readTag } from '../../wrappers/tags/read.js';
import { withSbrOf } from '../sbr-checks.js';
import {
  isLoasSync,
  LOAS_HEADER_BYTES,
  type LoasContext,
  type LoasFrame,
  loasLengthAt,
  MAX_LOAS_BYTES,
  parseLoasFrame,
} from './frame.js';
import type { MuxConfig } from './mux-config.js';

const LOOKAHEAD = 2 * MAX_LOAS_BYTES + 1024;
/** After this many false syncs in one run of junk, only those that lead to another get a closer look. */
const MAX_FAILURES = 1024;
const UNCONFIGURED: LoasContext = { framing: 'loas', mux: undefined };

/** The first config that a run of frames, or the payload itself, bears out. */
export function firstMuxConfig(head: Uint8Array): MuxConfig | undefined {
  for (let at = head.indexOf(0x56); at >= 0; at = head.indexOf(0x56, at + 1)) {
    if (!isLoasSync(head, at) || (head[at + LOAS_HEADER_BYTES] ?? 0) & 0x80) continue;
    const end = at + loasLengthAt(head, at);
    const frame = end <= head.length ? parseLoasFrame(head.subarray(at, end), UNCONFIGURED) : undefined;
    if (!frame?.mux) continue;
    if (isIntact(frame) && (frame.blocks || startsLoasRun(head, at, 3))) return frame.mux;
    // The config may be sound though its own frame's payload is not.
    if (chainedFrame(head.subarray(end), { framing: 'loas', mux: frame.mux })?.blocks) return frame.mux;
  }
  return undefined;
}

export function startsLoasRun(bytes: Uint8Array, at: number, links: number): boolean {
  return (
    at === bytes.length ||
    (isLoasSync(bytes, at) && (links === 0 || startsLoasRun(bytes, at + loasLengthAt(bytes, at), links - 1)))
  );
}

/** `first` is tried on the frames that come before it. */
export function* readLoas(input: ByteWindow, output: Sequence, first: MuxConfig): Reader {
  let context: LoasContext = { framing: 'loas', mux: first, isEarly: true };
  let inSync = true;
  /** With the config of a damaged frame, which the next frame may bear out. */
  let spare: LoasContext | undefined;
  let failures = 0;
  for (
    let start = yield* input.look(LOAS_HEADER_BYTES);
    start.length > 0;
    start = yield* input.look(LOAS_HEADER_BYTES)
  ) {
    const length = loasLengthAt(start, 0);
    const ahead = isLoasSync(start, 0) ? yield* input.look(length + LOAS_HEADER_BYTES) : start;
    let frame = (spare && chainedFrame(ahead, spare)) ?? chainedFrame(ahead, context);
    if (!frame && (yield* readTag(input, output))) {
      inSync = true;
      continue;
    }
    if (!frame) {
      const bytes = yield* input.look(LOOKAHEAD);
      const found = resync(bytes, context, inSync, bytes.length < LOOKAHEAD);
      if (typeof found === 'object') frame = found;
      else if (found) output.gap(input, 'truncated-frame', found, `${found} of ${count(length, 'byte')} are there`);
      else output.junk(input, junkLength(bytes, ++failures > MAX_FAILURES));
      inSync = found !== undefined;
    }
    if (!frame) continue;
    inSync = true;
    failures = 0;
    context = contextAfter(frame.context === spare ? spare : context, frame);
    spare =
      !isIntact(frame) && frame.mux?.units === context.mux?.units && frame.mux !== context.mux
        ? { framing: 'loas', mux: frame.mux }
        : undefined;
    // Frames of one configuration get the same object.
    if (context.mux && frame.blocks && isIntact(frame)) frame.config = context.mux.config;
    output.frame(input, frame);
  }
}

function isIntact(frame: LoasFrame): boolean {
  return !hasProblem(frame, 'damaged-frame');
}

function chainedFrame(bytes: Uint8Array, context: LoasContext): LoasFrame | undefined {
  const length = loasLengthAt(bytes, 0);
  const frame =
    isLoasSync(bytes, 0) && isLoasSync(bytes, length) ? parseLoasFrame(bytes.subarray(0, length), context) : undefined;
  return frame && isIntact(frame) && frame.mux?.isSupported ? frame : undefined;
}

/** A frame whose payload walks; or, where it cannot be walked, whose length leads to further frames. */
function provenAt(bytes: Uint8Array, at: number, context: LoasContext, atEnd: boolean): LoasFrame | undefined {
  const end = at + loasLengthAt(bytes, at);
  const frame = end <= bytes.length ? parseLoasFrame(bytes.subarray(at, end), context) : undefined;
  if (!frame || !isIntact(frame)) return undefined;
  return frame.blocks || (end === bytes.length ? atEnd : isLoasSync(bytes, end)) ? frame : undefined;
}

/** A frame; the length of a truncated one; or undefined for junk. */
function resync(
  bytes: Uint8Array,
  context: LoasContext,
  inSync: boolean,
  atEnd: boolean,
): LoasFrame | number | undefined {
  if (!isLoasSync(bytes, 0)) return undefined;
  const length = loasLengthAt(bytes, 0);
  const proven = provenAt(bytes, 0, context, atEnd);
  const isClosed =
    length < bytes.length ? isLoasSync(bytes, length) || tagStartsAt(bytes, length, atEnd) : length === bytes.length;
  // In a stream that can be read, a config that cannot is damage or noise.
  if (proven && isClosed && (proven.mux?.isSupported || !context.mux?.isSupported)) return proven;
  if (!proven?.blocks && !inSync) return undefined;
  for (let at = 1; at < Math.min(length, bytes.length); at++) {
    if (isLoasSync(bytes, at) && provenAt(bytes, at, context, atEnd)?.mux?.isSupported) return at;
  }
  if (length > bytes.length) return bytes.length;
  if (proven) return proven;
  if (!isClosed && context.isEarly) return undefined;
  const isUnconfigured = context.isEarly && (bytes[LOAS_HEADER_BYTES] ?? 0) & 0x80;
  return parseLoasFrame(bytes.subarray(0, length), isUnconfigured ? { ...UNCONFIGURED, isEarly: true } : context);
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

/** A config that repeats the last one leaves the context the same object. */
function contextAfter(context: LoasContext, frame: LoasFrame): LoasContext {
  if (!isIntact(frame)) return context;
  const { mux } = frame;
  const isStated =
    frame.header.useSameStreamMux === 0 &&
    (mux?.isSupported || mux?.config.objectType === USAC || !context.mux?.isSupported);
  const isNew = isStated && (context.isEarly || JSON.stringify(mux) !== JSON.stringify(context.mux));
  return withSbrOf(isNew ? { framing: 'loas', mux } : context, frame);
}
