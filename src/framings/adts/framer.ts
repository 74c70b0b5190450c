// This file turns a byte stream into ADTS frames, tags and gaps.

import { spells } from '../../bits/bytes.js';
import { type ByteWindow, PAUSE, type Reader } from '../../items/byte-window.js';
import { hasProblem, mayBeIntact, quirksOf } from '../../items/item.js';
import type { ReadMode } from '../../items/read-options.js';
import type { Sequence } from '../../items/sequence.js';
import { hasTagSignature } from '../../wrappers/tags/find.js';
import { readTag } from '../../wrappers/tags/read.js';
import { hasWrongConfig } from '../config-claims.js';
import { withSbrOf } from '../sbr-checks.js';
import { type ConfigJudge, OPENING_BYTES } from '../true-config.js';
import { type AdtsContext, PLAIN_ADTS } from './context.js';
import { type AdtsFrame, parseAdtsFrame, unwalkedAdtsFrame } from './frame.js';
import { frameLengthAt, HEADER_BYTES, isSync, MAX_FRAME_BYTES, signatureAt, signatureConfig } from './header.js';
import { chains, isWorthWalk, type Lookahead, proveAnyFrame } from './proof.js';
import { LOOKAHEAD, resync } from './resync.js';
import { judgedContext, judgeOfAdts } from './sample.js';
import {
  crcFitsTrueLength,
  mayBeFlippedBit,
  proveBeforeJunk,
  RECURRENCE_BYTES,
  recursAhead,
  repeatsFault,
  type WrongLength,
} from './wrong-length.js';

interface Framer {
  input: ByteWindow;
  output: Sequence;
  context: AdtsContext;
  judge: ConfigJudge;
  /** Returns a frame as it was stored, where the input is a translation. */
  asStored: ((frame: AdtsFrame) => AdtsFrame) | undefined;
  /** This is the header signature of the last frame. */
  signature: number | undefined;
  /** An item ended right here, or the stream begins here. */
  inSync: boolean;
  wrongLength: WrongLength | undefined;
  /** The last frame flagged a CRC that it did not have. */
  lacksCrc: boolean;
  /** The last frame that walked had a packet header of this many bytes. */
  packetHeader: number | undefined;
  /** The last frame's signature differed from the one before it. */
  isChanging: boolean;
  /** The last frame had quirks, and no other damage. */
  hadQuirks: boolean;
  /** This counts the attempts to resync since the last faultless frame. */
  failures: number;
}

/**
 * After this many attempts to resync, the data is full of false syncs or unreadable, so only chained headers are tried.
 */
const MAX_FAILURES = 8192;

/** Reads an ADTS stream. `skipWalk` names the frames whose payload need not be parsed, as long as the headers chain. */
export function* readAdts(input: ByteWindow, output: Sequence, mode: ReadMode, asStored?: Framer['asStored']): Reader {
  const { skipWalk, trueConfig, isHeadersOnly = false } = mode;
  const framer: Framer = {
    input,
    output,
    context: trueConfig ? { ...PLAIN_ADTS, trueConfig } : PLAIN_ADTS,
    judge: judgeOfAdts(mode),
    asStored,
    signature: undefined,
    inSync: true,
    wrongLength: undefined,
    lacksCrc: false,
    packetHeader: undefined,
    isChanging: false,
    hadQuirks: false,
    failures: 0,
  };
  for (;;) {
    if (output.isBatchFull()) yield PAUSE;
    // A plain frame needs no more than itself and the next header, so a live stream is read without delay.
    while (!input.holds(HEADER_BYTES)) yield;
    if (input.available === 0) return;
    const ahead = input.peek(MAX_FRAME_BYTES + HEADER_BYTES);
    if (framer.inSync && isSync(ahead, 0)) {
      const needed = frameLengthAt(ahead, 0) + HEADER_BYTES;
      const bytes = ahead.length >= needed ? ahead : yield* input.look(needed);
      if (framer.signature === undefined) askJudge(framer, input.peek(OPENING_BYTES), false);
      const maySkip = isHeadersOnly || skipWalk?.(output.frameCount) === true;
      if (takePlainFrame(framer, bytes, maySkip && !framer.context.trueConfig)) continue;
    }
    yield* takeOtherItem(framer);
  }
}

/** Takes the next frame if it needs no resync, and says whether it did. Nearly every frame comes this way. */
function takePlainFrame(framer: Framer, ahead: Uint8Array, skipWalk: boolean): boolean {
  const length = frameLengthAt(ahead, 0);
  const isChained = chains(ahead, 0);
  if (!isChained && !precedesConfigChange(framer, ahead, length) && !endsSegment(framer, ahead, length)) return false;
  const isSteady = isChained && signatureAt(ahead, 0) === framer.signature;
  // A config that has overruled one header says nothing about another.
  if (!isSteady && framer.context.trueConfig && isNews(framer, ahead)) return false;
  const bytes = ahead.subarray(0, length);
  const frame = skipWalk && isSteady ? unwalkedAdtsFrame(bytes, framer.context) : parseAdtsFrame(bytes, framer.context);
  if (needsResync(framer, frame, isSteady)) return false;
  framer.judge.doubts(false);
  accept(framer, frame);
  return true;
}

/** Says whether a frame that does not chain leads to a header of another configuration. */
function precedesConfigChange(framer: Framer, ahead: Uint8Array, length: number): boolean {
  return length > HEADER_BYTES && isSync(ahead, length) && !mayHaveFlippedBit(framer, ahead, length);
}

/** An ID3v2 tag opens each HLS segment of packed audio, and a live playlist must not wait there for a resync's lookahead. */
function endsSegment({ signature }: Framer, ahead: Uint8Array, length: number): boolean {
  return length > HEADER_BYTES && signatureAt(ahead, 0) === signature && spells(ahead, length, 'ID3');
}

/** A header that is the first, or that differs from two equal neighbours, may be one like them with a flipped bit. */
function mayHaveFlippedBit({ signature, isChanging }: Framer, ahead: Uint8Array, length: number): boolean {
  if (signature === undefined) return true;
  return !isChanging && signatureAt(ahead, 0) !== signature && signatureAt(ahead, length) === signature;
}

/** `isSteady` says that the headers before and after the frame have its signature. */
function needsResync({ lacksCrc, hadQuirks, failures }: Framer, frame: AdtsFrame, isSteady: boolean): boolean {
  const mayLackCrcToo = lacksCrc && frame.crcStatus === 'mismatch';
  if (mayLackCrcToo) return true;
  // On either side of a change of configuration, only a faultless frame is taken as it is.
  if (!isSteady) return frame.problems.length > 0;
  // A resync found no better reading of the last frame's quirks, and would find none of a habit's.
  return failures <= MAX_FAILURES && hasProblem(frame, 'damaged-frame') && !(hadQuirks && mayBeIntact(frame));
}

function* takeOtherItem(framer: Framer): Reader {
  const { input, output } = framer;
  if (yield* readTag(input, output)) {
    framer.inSync = true;
    return;
  }
  const lookahead = yield* lookaheadOf(framer, LOOKAHEAD);
  const prove = (): AdtsFrame | undefined => proveAnyFrame(lookahead, 0) ?? proveBeforeJunk(lookahead);
  let proven = prove();
  askJudge(framer, lookahead.bytes, !proven);
  if (framer.context !== lookahead.context) {
    lookahead.context = framer.context;
    proven = prove();
  }
  if (proven && hasProblem(proven, 'wrong-frame-length') && !(yield* confirmsWrongLength(framer, proven)))
    proven = undefined;

  framer.failures++;
  const found = resync(lookahead, proven, framer.inSync);
  framer.inSync = found !== undefined;
  if (!found) output.junk(input, junkLength(lookahead));
  else if ('frame' in found) accept(framer, found.frame);
  else output.gap(input, found.gap, found.length, found.detail);
}

/** Lets the judge look at the frames ahead, if it has a doubt or they declare another config. */
function askJudge(framer: Framer, ahead: Uint8Array, misfits: boolean): void {
  const { input, output, judge, context } = framer;
  if (!isSync(ahead, 0)) return;
  const isDue = judge.doubts(misfits) || (context.trueConfig !== undefined && isNews(framer, ahead));
  const isWhole = output.frameCount === 0 && input.closed && ahead.length === input.available;
  if (isDue) framer.context = judgedContext(context, judge, ahead, isWhole);
}

function isNews({ judge }: Framer, header: Uint8Array): boolean {
  return judge.isNews(signatureConfig(signatureAt(header, 0)));
}

function accept(framer: Framer, frame: AdtsFrame): void {
  const signature = frame.context.streamSignature ?? signatureAt(frame.bytes, 0);
  framer.isChanging = signature !== (framer.signature ?? signature);
  framer.signature = signature;
  framer.lacksCrc = frame.context.crcMissing ?? false;
  if (frame.problems.length === 0 || frame.context.packetHeader) framer.packetHeader = frame.context.packetHeader;
  const isReadable = frame.problems.length === 0 || frame.context.packetHeader || hasWrongConfig(frame);
  if (isReadable) framer.failures = 0;
  framer.hadQuirks = quirksOf(frame).length > 0;
  framer.context = withSbrOf(framer.context, frame);
  framer.output.frame(framer.input, framer.asStored?.(frame) ?? frame);
}

function* lookaheadOf(
  { input, context, signature, lacksCrc, packetHeader, isChanging, wrongLength, failures }: Framer,
  length: number,
): Reader<Lookahead> {
  const bytes = yield* input.look(length);
  return {
    bytes,
    atEnd: bytes.length < length,
    context,
    signature,
    lacksCrc,
    packetHeader,
    isChanging,
    lengthError: wrongLength && wrongLength.actual - wrongLength.declared,
    needsChain: failures > MAX_FAILURES,
  };
}

/** Says whether a frame really has a wrong `frame_length`, and is not a dropout that happens to walk. */
function* confirmsWrongLength(framer: Framer, frame: AdtsFrame): Reader<boolean> {
  const { position } = framer.input;
  const recurs =
    frame.crcStatus === 'ok' ||
    crcFitsTrueLength(frame) ||
    repeatsFault(frame, position, framer.wrongLength) ||
    recursAhead(yield* lookaheadOf(framer, RECURRENCE_BYTES + LOOKAHEAD), frame);
  if (recurs) framer.wrongLength = { position, declared: frame.header.frameLength, actual: frame.bytes.length };
  return recurs || mayBeFlippedBit(frame);
}

/** Returns the number of bytes up to the next possible frame or tag. */
function junkLength(lookahead: Lookahead): number {
  const { bytes, atEnd } = lookahead;
  const limit = atEnd ? bytes.length : bytes.length - MAX_FRAME_BYTES - HEADER_BYTES;
  let at = 1;
  const mayStartItem = (): boolean => isWorthWalk(lookahead, at) || hasTagSignature(bytes, at);
  while (at < limit && !mayStartItem()) at++;
  return at;
}
