import { cutFrameWords } from '../framings/adts/cut-frame.js';
import { cutLoasWords } from '../framings/loas/cut-frame.js';
import { AacscopeError } from '../text/error.js';
import type { StreamInfo } from './info.js';

// These refusals say why an input gave no frame.

/** `firstBytes` describe an input that has a header and no whole frame. */
export function noFrames(
  { bytes, container, format, pasted }: StreamInfo,
  firstBytes: Uint8Array,
  isRaw: boolean,
): AacscopeError {
  if (bytes === 0) return new AacscopeError('empty', 'The input is empty. Record or download it again.');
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
