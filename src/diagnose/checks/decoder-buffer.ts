import { type Block, channelStreamsOf } from '../../aac/block.js';
import { BUFFER_BITS_PER_CHANNEL } from '../../aac/channels.js';
import { VARIABLE_BITRATE } from '../../framings/adts/header.js';
import { walksCleanly } from '../../items/item.js';
import type { Check, CheckSetup } from '../check.js';

// ISO 14496-3, 4.5.3, gives a decoder an input buffer of a fixed size. These limits follow from it.

/** `buffer_fullness` counts in words of 32 bits for each channel. */
const MAX_FULLNESS = BUFFER_BITS_PER_CHANNEL / 32;

export function checkDecoderBuffer({ raise }: CheckSetup): Check {
  return {
    addFrame(frame) {
      const { bufferFullness = VARIABLE_BITRATE } = frame.header;
      const isOverfull = bufferFullness > MAX_FULLNESS && bufferFullness !== VARIABLE_BITRATE;
      const oversize = frame.blocks?.find(isOversize);
      // What a damaged frame says of itself is no fault of the encoder.
      if (!(isOverfull || oversize) || !walksCleanly(frame) || frame.crcStatus === 'mismatch') return;
      if (isOverfull)
        raise('wrong-buffer-fullness', frame, { detail: `${bufferFullness}, of at most ${MAX_FULLNESS}` });
      if (oversize)
        raise('oversize-frame', frame, {
          detail: `${oversize.end - oversize.start} bits, of at most ${bufferBits(oversize)}`,
        });
    },
  };
}

function isOversize(block: Block): boolean {
  const bits = block.end - block.start;
  return bits > BUFFER_BITS_PER_CHANNEL && bits > bufferBits(block);
}

/** The standard gives the LFE and dependent coupling channels no buffer. They count here, to be lenient. */
function bufferBits({ elements }: Block): number {
  const channels = elements.reduce((sum, { name }) => sum + channelStreamsOf(name), 0);
  return BUFFER_BITS_PER_CHANNEL * Math.max(1, channels);
}
