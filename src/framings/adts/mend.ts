// This file mends one ADTS frame. A fresh CRC would hide damage, so one is written only where the stored CRC shows the
// payload to be intact.
import { configurationOf } from '../../aac/element-layout.js';
import { channelElementsOf } from '../../aac/silence.js';
import { copyOf, flipBit } from '../../bits/bytes.js';
import { hasProblem, type ProblemCode, walksCleanly } from '../../items/item.js';
import { hasWrongConfig } from '../config-claims.js';
import { type ActionName, dropped, type Fix, type Mending, type MendRequest } from '../mending.js';
import type { AdtsContext } from './context.js';
import { adtsCrc } from './crc.js';
import { type AdtsFrame, parseAdtsFrame } from './frame.js';
import { setField, setSignature } from './header.js';
import { assembleAdts, blocksOf, buildAdts, headerOf, MAX_CHANNEL_CONFIGURATION, rewritten } from './write.js';

const ACTIONS: Partial<Record<ProblemCode, ActionName>> = {
  'wrong-frame-length': 'header-mended',
  'wrong-channel-config': 'header-mended',

  'missing-crc-field': 'header-mended',
  'old-header': 'header-mended',
  'swapped-bytes': 'corrected',
  'merged-frames': 'split',
  'double-header': 'unwrapped',
  'packet-headers': 'unwrapped',
};

export function mendAdts(given: AdtsFrame, { crc, keepUnexplained }: MendRequest): Mending {
  const fixes: Fix[] = [];
  let frame = given;
  if (crc?.kind === 'flipped-bit') {
    frame = withFlip(given, crc.bit);
    fixes.push({ code: crc.code, action: 'bit-corrected' });
  } else if (frame.context.streamSignature !== undefined) {
    frame = withStreamSignature(frame);
    fixes.push({ code: 'damaged-frame', action: 'header-mended' });
  }
  if (!walksCleanly(frame)) return dropped('damaged-frame');
  const flips = fixes.length;
  for (const { code } of frame.problems) if (ACTIONS[code]) fixes.push({ code, action: ACTIONS[code] });

  const header = headerOf(frame);
  if (hasProblem(frame, 'wrong-channel-config')) setField(header, 'channel_configuration', trueConfiguration(frame));
  const blocks = blocksOf(frame);
  const built = (isProtected: boolean, parts = [blocks]): Mending => ({
    fixes,
    build: () => parts.map((part) => rewritten(frame, buildAdts(header, part, isProtected))),
  });
  // One CRC cannot vouch for several blocks.
  if (frame.context.merged)
    return built(
      false,
      blocks.map((block) => [block]),
    );
  if (frame.crcChecks.length === 0) return built(false);

  const hasNewHeader = fixes.length > flips || hasWrongConfig(frame);
  const fits = (bytes: Uint8Array): boolean =>
    frame.crcChecks.every(({ stored, regions }) => adtsCrc(bytes, regions) === stored);
  if (frame.crcStatus === 'ok' && !hasNewHeader) return { fixes, build: () => [frame] };
  if (frame.crcStatus === 'ok' || (hasNewHeader && fits(assembleAdts(header, blocks, true)))) return built(true);
  const isExplained = crc !== undefined && crc.kind !== 'unexplained';
  if (!isExplained && !keepUnexplained) return dropped('crc-mismatch');
  const isVouched = isExplained && (crc.kind === 'flipped-bit' || crc.vouches);
  fixes.push({ code: 'crc-mismatch', action: isVouched ? 'crc-rewritten' : 'crc-stripped' });
  return built(isVouched);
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
