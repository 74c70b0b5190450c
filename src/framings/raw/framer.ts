// ADIF and raw blocks lie back to back, with no sync and no length. Only the walk finds the next, and a fault ends it.
import { configurationFor } from '../../aac/channels.js';
import { AAC_LC, type AudioConfig, hasErSyntax, plainConfig, SAMPLE_RATES } from '../../aac/config.js';
import { OVERRUN } from '../../bits/bit-reader.js';
import { type ByteWindow, PAUSE, type Reader } from '../../items/byte-window.js';
import { hasProblem, mayBeIntact, quirksOf } from '../../items/item.js';
import type { Sequence } from '../../items/sequence.js';
import { mayStartTag, tagStartsAt } from '../../wrappers/tags/find.js';
import { readTag } from '../../wrappers/tags/read.js';
import { withSbrOf } from '../sbr-checks.js';
import { MAX_CHANNEL_BYTES } from './er-unit-end.js';
import { parseUnit, type UnitContext } from './unit.js';

const MAX_STEREO_BYTES = 2 * MAX_CHANNEL_BYTES;
const MAX_CHANNELS = 48;
const LOOKAHEAD = MAX_CHANNELS * MAX_CHANNEL_BYTES;
/** Detection walks at most this many blocks. */
const CONVINCING_BLOCKS = 16;
/** A head that ends inside a block must hold this many whole ones before it. */
const MIN_BLOCKS_BEFORE_CUT = 4;

export function bareContext(config: AudioConfig): UnitContext {
  return { framing: 'raw', config, headerBytes: [], header: {} };
}

/** Returns the context for raw blocks. The elements of the first block give the channels. */
export function rawContext(head: Uint8Array, objectType: number, samplingFrequencyIndex: number): UnitContext {
  const withoutLayout = plainConfig(objectType, samplingFrequencyIndex, 0);
  const block = parseUnit(head, bareContext(withoutLayout), undefined, true).blocks?.[0];
  return bareContext(
    block?.program ? withoutLayout : { ...withoutLayout, channelConfiguration: configurationFor(block?.channels ?? 0) },
  );
}

/** Returns the sample rates at which the head walks as raw blocks. */
export function rawSampleRates(head: Uint8Array): number[] {
  return SAMPLE_RATES.filter((_, index) => walksAsRaw(head, rawContext(head, AAC_LC, index)));
}

/** Says whether the head consists of blocks that lie back to back. */
export function walksAsRaw(head: Uint8Array, context: UnitContext): boolean {
  let [at, blocks] = [0, 0];
  for (; at < head.length && blocks < CONVINCING_BLOCKS; blocks++) {
    const frame = parseUnit(head.subarray(at), context, undefined, true);
    if (frame.problems.length && (hasProblem(frame, 'wrong-channel-config') || !quirksOf(frame).length)) {
      const isCutOff = frame.problems[0]?.message === OVERRUN && head.length - at < MAX_STEREO_BYTES;
      return isCutOff && blocks >= MIN_BLOCKS_BEFORE_CUT;
    }
    at += frame.bytes.length;
  }
  // The low-delay family is read only under a stated config, and its packets are often pasted one at a time.
  return blocks > (hasErSyntax(context.config) ? 0 : 1);
}

/**
 * Reads blocks that lie back to back. The context is given, or else comes from a header in the stream, which `headerAt`
 * reads.
 */
export function* readUnits(
  input: ByteWindow,
  output: Sequence,
  given: UnitContext | undefined,
  headerAt?: (bytes: Uint8Array) => UnitContext | undefined,
): Reader {
  let context = given;
  for (let bytes = yield* input.look(LOOKAHEAD); bytes.length > 0; bytes = yield* input.look(LOOKAHEAD)) {
    if (output.isBatchFull()) yield PAUSE;
    // An encoder may write its header a second time.
    const header = headerAt?.(bytes);
    if (header) {
      context = { ...header, sbr: context?.sbr };
      output.group(input, { bytes: bytes.subarray(0, header.headerBytes.length) });
      input.advance(header.headerBytes.length);
      continue;
    }
    if (mayStartTag(bytes, 0) && (yield* readTag(input, output))) continue;
    const frame = context && parseUnit(bytes, context, undefined, true);
    if (context && frame?.blocks && mayBeIntact(frame)) {
      output.frame(input, frame);
      context = withSbrOf(context, frame);
      continue;
    }
    const end = nextTag(bytes);
    const fault = context && parseUnit(bytes.subarray(0, end), context, undefined, true).problems[0];
    if (fault?.message === OVERRUN && end < LOOKAHEAD)
      output.gap(input, 'truncated-frame', end, 'the input ends inside a block');
    else
      yield* skipRest(
        input,
        output,
        fault && `nothing can be found after a fault at bit ${fault.bit}: ${fault.message}`,
      );
  }
}

function nextTag(bytes: Uint8Array): number {
  let at = 1;
  while (at < bytes.length && !tagStartsAt(bytes, at, bytes.length < LOOKAHEAD)) at++;
  return at;
}

function* skipRest(input: ByteWindow, output: Sequence, detail: string | undefined): Reader {
  for (let bytes = yield* input.look(LOOKAHEAD); bytes.length > 0; bytes = yield* input.look(LOOKAHEAD)) {
    if (yield* readTag(input, output)) continue;
    output.junk(input, Math.min(nextTag(bytes), LOOKAHEAD / 2), detail, true);
  }
}
