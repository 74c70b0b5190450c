import { cutFrameWords } from '../framings/adts/cut-frame.js';
import { cutLoasWords } from '../framings/loas/cut-frame.js';
import { AacscopeError } from '../text/error.js';
import { hex } from '../text/numbers.js';
import type { StreamInfo } from './info.js';

// These refusals say why an input gave no frame.

/** This is what a reading without frames has seen. */
export interface Traces {
  /** These describe an input that has a header and no whole frame. */
  firstBytes: Uint8Array;
  /** Every byte so far has the value of the first. */
  isBlank: boolean;
  /** Something was cut or could not be read. */
  hasFaults: boolean;
}

/** Fewer bytes of one value than this may be a piece of anything. */
const MIN_BLANK_BYTES = 64;
export function noFrames(
  { bytes, container, format, pasted }: StreamInfo,
  { firstBytes, isBlank, hasFaults }: Traces,
  isRaw: boolean,
): AacscopeError {
  if (bytes === 0) return new AacscopeError('empty', 'The input is empty. Record or download it again.');
  if (isBlank && bytes >= MIN_BLANK_BYTES)
    return new AacscopeError(
      'not-aac',
      `Its ${bytes} bytes are all ${firstBytes[0] ? hex(firstBytes[0], 2) : 'zeros'}, as after a failed copy or undelete. No audio can be restored from it.`,
    );
  if (container && !hasFaults)
    return new AacscopeError(
      'empty',
      `The file declares an AAC track, but that track is empty: no audio was written to it.${container.tracks.length > 1 ? ' Try another, with --track.' : ''}`,
    );
  if (isRaw)
    return new AacscopeError(
      'not-aac',
      'It does not start with a raw AAC block of that rate and profile. Try others, or leave out --from.',
    );
  if (container && container.tracks.length > 1)
    return new AacscopeError('empty', 'This audio track holds no whole AAC frame. Try another, with --track.');
  if (container || format !== 'adts')
    return new AacscopeError('empty', 'It holds no whole AAC frame. Record or download it again.');
  const cutFrame = cutFrameWords(firstBytes, bytes) ?? cutLoasWords(firstBytes, bytes);
  if (cutFrame) return new AacscopeError('not-aac', cutFrame);
  if (pasted)
    return new AacscopeError(
      'not-aac',
      `The text was read as ${pasted.form}, and its ${bytes} bytes hold no whole AAC frame. For a checksum of any bytes, use "aacscope crc calc".`,
    );
  return new AacscopeError(
    'not-aac',
    `No whole AAC frame was found in ${bytes} bytes. It may be another format, or encrypted as a whole: try ffprobe on it.`,
  );
}
