// ADTS gives each frame a header with a syncword, a length and, if the writer chooses, a CRC.
import type { FrameReader, Target } from '../framing.js';
import { adtsRunStart, holdsAdts } from './detect.js';
import { findDialect } from './dialects/search.js';
import { dialectReader } from './dialects/translate.js';
import { type AdtsFrame, parseAdtsFrame } from './frame.js';
import { readAdts } from './framer.js';
import { MAX_FRAME_BYTES } from './header.js';
import { mendAdts } from './mend.js';
import {
  adtsObstacle,
  adtsUnitWriter,
  blocksOf,
  buildAdts,
  headerCanSay,
  headerOf,
  packAdts,
  rewritten,
} from './write.js';

/** `number_of_raw_data_blocks_in_frame` has two bits. */
const MAX_BLOCKS = 4;

/** With no evidence for any framing, this reader searches for ADTS frames to the very end of the input. */
export const searchAdts: FrameReader = readAdts;

export const ADTS: Target<'adts'> = {
  id: 'adts',
  name: 'ADTS',
  extension: '.aac',
  playsAs: ['.aac', '.aacp', '.adts'],
  probes: {
    strong: (head) => probeDialect(head) ?? probeRun(head),
    weak: (head) => (holdsAdts(head) ? searchAdts : undefined),
  },
  canResync: true,
  canSkipWalk: true,
  keepsTags: true,
  derivedFields: ['frameLength'],
  parse: parseAdtsFrame,
  accessUnits: (frame: AdtsFrame) => (frame.blocks?.every(({ fault }) => !fault) ? blocksOf(frame) : undefined),
  writer: {
    obstacle: adtsObstacle,
    open: adtsUnitWriter,
    canProtect: true,
    packing: { maxBlocks: MAX_BLOCKS, maxBytes: MAX_FRAME_BYTES, pack: packAdts },
    ffmpegName: 'aac',
  },
  rebuild: (model: AdtsFrame, units, withCrc) =>
    units.length <= MAX_BLOCKS && headerCanSay(model.config) ? buildAdts(headerOf(model), units, withCrc) : undefined,
  standIn(model: AdtsFrame, block, blockCount) {
    // The header of a lost frame may be damaged, so its count of blocks is not trusted beyond the stream's own.
    const blocks = Array.from({ length: Math.min(blockCount, model.blockCount) }, () => block);
    return rewritten(model, buildAdts(headerOf(model), blocks, model.crcStatus !== 'absent'));
  },
  mend: mendAdts,
};

function probeDialect(head: Uint8Array): FrameReader | undefined {
  const found = findDialect(head);
  return found && dialectReader(found);
}

function probeRun(head: Uint8Array): FrameReader | undefined {
  const start = adtsRunStart(head);
  if (start < 0) return undefined;
  return (input, output, mode) => {
    // A careful search for the first frame needs seconds of lookahead, and a live stream can spare its first bytes.
    if (mode.isLive && start > 0) output.junk(input, start);
    return searchAdts(input, output, mode);
  };
}
