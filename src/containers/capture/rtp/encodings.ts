// This file names what an RTP stream carries where that is not AAC.

import { aacEncodingOf, type MediaFormat } from '../sessions/sdp.js';

export interface Encoding {
  name: string;
  kind: string | undefined;
}

/** These are the payload types that need no description. */
const STATIC_AUDIO: Readonly<Record<number, string>> = {
  0: 'PCMU',
  3: 'GSM',
  4: 'G723',
  8: 'PCMA',
  9: 'G722',
  10: 'L16',
  11: 'L16',
  13: 'CN',
  14: 'MPA',
  18: 'G729',
};
const STATIC_VIDEO: Readonly<Record<number, string>> = { 26: 'JPEG', 31: 'H261', 32: 'MPV', 34: 'H263' };
/** These go with an audio stream, and are none themselves. */
const SIDE_ENCODINGS = ['CN', 'TELEPHONE-EVENT', 'RTX', 'RED', 'ULPFEC'];
const MAX_NAME_LENGTH = 32;

/** Returns the encoding that a format or the payload type itself names, unless that is AAC. */
export function otherEncodingOf(payloadType: number, format: MediaFormat | undefined): Encoding | undefined {
  if (format && aacEncodingOf(format)) return undefined;
  const [audio, video] = [STATIC_AUDIO[payloadType], STATIC_VIDEO[payloadType]];
  const name = format?.encoding?.slice(0, MAX_NAME_LENGTH) ?? audio ?? video;
  const kind = audio ? 'audio' : video ? 'video' : format?.kind;
  return name ? { name, kind: SIDE_ENCODINGS.includes(name) ? undefined : kind } : undefined;
}
