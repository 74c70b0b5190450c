// Cures one ADTS frame. A fresh CRC would hide damage, so one is written only where the stored one vouched for the frame.
import { configurationFor } from '../aac/channels.js';
import { copyOf } from '../bits/bytes.js';
import type { Explanation } from '../diagnose/crc/explanation.js';
import { withFlip } from '../diagnose/crc/flipped-bit.js';
import { rootProblems } from '../diagnose/root-problems.js';
import { adtsCrc } from '../stream/adts/crc.js';
import { type AdtsFrame, parseAdtsFrame } from '../stream/adts/frame.js';
import { type HeaderField, setField, setSignature } from '../stream/adts/header.js';
import { type Frame, hasProblem, type ProblemCode, walksSoundly } from '../stream/items.js';
import { assembleAdts, blocksOf, buildAdts, headerOf } from './adts-frame.js';
import type { Cure, Deed } from './summary.js';

/** `frames` is empty if the frame is lost. */
export interface Mended {
  frames: Uint8Array[];
  cures: Cure[];
}

/** A header field that the user has asked for. */
export interface Edit {
  field: HeaderField;
  value: number;
  cure: Cure;
}

const DEEDS: Partial<Record<ProblemCode, Deed>> = {
  'wrong-frame-length': 'header-mended',
  'wrong-channel-config': 'header-mended',
  'missing-crc-field': 'header-mended',
  'merged-frames': 'split',
  'double-header': 'unwrapped',
};

export function mendAdts(
  given: Frame & AdtsFrame,
  explanation: Explanation | undefined,
  edits: readonly Edit[],
  keepUnexplained: boolean,
): Mended {
  const cures = edits.map(({ cure }) => cure);
  let frame: AdtsFrame = given;
  if (explanation?.cause === 'bit-error') {
    frame = withFlip(given, explanation.bit);
    cures.push({ code: rootProblems(given, explanation)[0]?.code ?? 'crc-mismatch', deed: 'bit-corrected' });
  } else if (frame.context.streamSignature !== undefined && frame.crcStatus === 'absent') {
    frame = withStreamSignature(frame);
    cures.push({ code: 'damaged-frame', deed: 'header-mended' });
  }
  const before = frame;
  if (edits.length) frame = edited(frame, edits);
  if (!walksSoundly(frame)) return { frames: [], cures: [{ code: 'damaged-frame', deed: 'dropped' }] };

  for (const { code } of frame.problems) if (DEEDS[code]) cures.push({ code, deed: DEEDS[code] });
  const header = headerOf(frame);
  if (hasProblem(frame, 'wrong-channel-config'))
    setField(header, 'channel_configuration', configurationFor(frame.blocks?.[0]?.channels ?? 0));
  const blocks = blocksOf(frame);
  // One CRC cannot vouch for several blocks.
  if (frame.context.merged) return { frames: blocks.map((block) => buildAdts(header, [block], false)), cures };
  if (frame.crcChecks.length === 0) return { frames: [buildAdts(header, blocks, false)], cures };

  const fits = (bytes: Uint8Array): boolean =>
    frame.crcChecks.every(({ stored, regions }) => adtsCrc(bytes, regions) === stored);
  const matches = fits(before.bytes) || fits(assembleAdts(header, blocks, true));
  if (matches && cures.length === 1 && explanation?.cause === 'bit-error') return { frames: [frame.bytes], cures };
  if (matches) return { frames: [buildAdts(header, blocks, true)], cures };
  const isExplained = explanation !== undefined && explanation.cause !== 'unexplained';
  if (!isExplained && !keepUnexplained) return { frames: [], cures: [{ code: 'crc-mismatch', deed: 'dropped' }] };
  const isVouched = isExplained && !('vouched' in explanation && !explanation.vouched);
  cures.push({ code: 'crc-mismatch', deed: isVouched ? 'crc-rewritten' : 'crc-stripped' });
  return { frames: [buildAdts(header, blocks, isVouched)], cures };
}

function withStreamSignature({ bytes, context: { streamSignature = 0, ...context } }: AdtsFrame): AdtsFrame {
  const mended = copyOf(bytes);
  setSignature(mended, streamSignature);
  return parseAdtsFrame(mended, context);
}

function edited({ bytes, context }: AdtsFrame, edits: readonly Edit[]): AdtsFrame {
  const mended = copyOf(bytes);
  for (const { field, value } of edits) setField(mended.subarray(context.outerHeader ?? 0), field, value);
  return parseAdtsFrame(mended, context);
}
