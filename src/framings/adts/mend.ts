// This file mends one ADTS frame. A fresh CRC would hide damage, so one is written only where the stored CRC shows the
// payload to be intact.
import { configurationOf } from '../../aac/element-layout.js';
import { channelElementsOf } from '../../aac/silence.js';
import { copyOf, flipBit } from '../../bits/bytes.js';
import { hasProblem, type ProblemCode, walksCleanly } from '../../items/item.js';
import type { ActionName, Fix, MendedFrame, MendRequest } from '../mending.js';
import type { AdtsContext } from './context.js';
import { adtsCrc } from './crc.js';
import { type AdtsFrame, parseAdtsFrame } from './frame.js';
import { setField, setSignature } from './header.js';
import { assembleAdts, blocksOf, buildAdts, headerOf, MAX_CHANNEL_CONFIGURATION } from './write.js';

const ACTIONS: Partial<Record<ProblemCode, ActionName>> = {
  'wrong-frame-length': 'header-mended',
  'wrong-channel-config': 'header-mended',
  'wrong-config': 'header-mended',
  'wrong-object-type': 'unwrapped',
  'missing-crc-field': 'header-mended',
  'merged-frames': 'split',
  'double-header': 'unwrapped',
  'packet-headers': 'unwrapped',
};

/** Mends one frame. The caller reports the edits that it asked for, so they are not among the fixes. */
export function mendAdts(given: AdtsFrame, { crc, edit, keepUnexplained }: MendRequest): MendedFrame {
  const fixes: Fix[] = [];
  let frame = given;
  if (crc?.kind === 'flipped-bit') {
    frame = withFlip(given, crc.bit);
    fixes.push({ code: crc.code, action: 'bit-corrected' });
  } else if (frame.context.streamSignature !== undefined) {
    frame = withStreamSignature(frame);
    fixes.push({ code: 'damaged-frame', action: 'header-mended' });
  }
  const before = frame;
  const isEdited = Object.keys(edit).length > 0;
  if (isEdited) frame = edited(frame, edit);
  if (!walksCleanly(frame)) return { frames: [], fixes: [{ code: 'damaged-frame', action: 'dropped' }] };

  for (const { code } of frame.problems) if (ACTIONS[code]) fixes.push({ code, action: ACTIONS[code] });
  const header = headerOf(frame);
  if (hasProblem(frame, 'wrong-channel-config')) setField(header, 'channel_configuration', trueConfiguration(frame));
  const blocks = blocksOf(frame);
  // One CRC cannot vouch for several blocks.
  if (frame.context.merged) return { frames: blocks.map((block) => buildAdts(header, [block], false)), fixes };
  if (frame.crcChecks.length === 0) return { frames: [buildAdts(header, blocks, false)], fixes };

  const fits = (bytes: Uint8Array): boolean =>
    frame.crcChecks.every(({ stored, regions }) => adtsCrc(bytes, regions) === stored);
  const matches = fits(before.bytes) || fits(assembleAdts(header, blocks, true));
  const isOnlyFlip = crc?.kind === 'flipped-bit' && fixes.length === 1 && !isEdited;
  if (matches) return { frames: [isOnlyFlip ? frame.bytes : buildAdts(header, blocks, true)], fixes };
  const isExplained = crc !== undefined && crc.kind !== 'unexplained';
  if (!isExplained && !keepUnexplained) return { frames: [], fixes: [{ code: 'crc-mismatch', action: 'dropped' }] };
  const isVouched = isExplained && (crc.kind === 'flipped-bit' || crc.vouches);
  fixes.push({ code: 'crc-mismatch', action: isVouched ? 'crc-rewritten' : 'crc-stripped' });
  return { frames: [buildAdts(header, blocks, isVouched)], fixes };
}

/** A layout that a header cannot name is left to a PCE, which the caller adds. */
function trueConfiguration({ bytes, blocks: [block] = [] }: AdtsFrame): number {
  const configuration = block ? configurationOf(channelElementsOf(bytes, block)) : 0;
  return configuration > MAX_CHANNEL_CONFIGURATION ? 0 : configuration;
}

/** Returns the frame with one bit flipped. Its header is then read as it stands, and not as its neighbours suggest. */
export function withFlip({ bytes, context }: { bytes: Uint8Array; context: AdtsContext }, bit: number): AdtsFrame {
  const mended = copyOf(bytes);
  flipBit(mended, bit);
  const { streamSignature, ...own } = context;
  return parseAdtsFrame(mended, streamSignature === undefined ? context : own);
}

function withStreamSignature({ bytes, context: { streamSignature = 0, ...context } }: AdtsFrame): AdtsFrame {
  const mended = copyOf(bytes);
  setSignature(mended, streamSignature);
  return parseAdtsFrame(mended, context);
}

function edited({ bytes, context }: AdtsFrame, { objectType, samplingFrequencyIndex }: MendRequest['edit']): AdtsFrame {
  const mended = copyOf(bytes);
  const header = mended.subarray(context.outerHeader ?? 0);
  if (samplingFrequencyIndex !== undefined) setField(header, 'sampling_frequency_index', samplingFrequencyIndex);
  if (objectType !== undefined) setField(header, 'profile', objectType - 1);
  return parseAdtsFrame(mended, context);
}
