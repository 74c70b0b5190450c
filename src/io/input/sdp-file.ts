import { readFileSync } from 'node:fs';
import { aacEncodingOf, mediaOf } from '../../containers/capture/sessions/sdp.js';
import { decodeText } from '../../text/decode.js';
import { AacscopeError } from '../../text/error.js';
import { readError } from '../files/errors.js';
import { native, statOf } from '../files/paths.js';
import { shownName } from '../network/address.js';

const MAX_SDP_BYTES = 1024 * 1024;

/** Returns the text of a file that holds a session description, or the lines of one that matter. */
export function readSdp(path: string): string {
  const refusal = (code: string, words: string): AacscopeError =>
    new AacscopeError(code, `--sdp ${shownName(path)}: ${words}`);
  let text = '';
  try {
    if ((statOf(path)?.size ?? 0) <= MAX_SDP_BYTES) text = decodeText(readFileSync(native(path)));
  } catch (error) {
    const { code, message } = readError(error);
    throw refusal(code, message);
  }
  if (mediaOf(text).some(({ formats }) => formats.some(aacEncodingOf))) return text;
  throw refusal(
    'usage',
    'This is no session description of AAC. One has a line such as "a=rtpmap:97 MPEG4-GENERIC/48000/2".',
  );
}
