// This file names what an input is when it is not AAC, and says what to do with it.
import { byteAt, spells } from '../bits/bytes.js';
import { isArchive } from '../containers/archives.js';
import { isSync } from '../framings/adts/header.js';
import { decodeText } from '../text/decode.js';
import { AacscopeError } from '../text/error.js';
import { isMpd } from '../text/xml-root.js';
import { mpegAudioName } from './mpeg-audio.js';

const OTHER_CODEC = 'Open it with a tool for that format, such as ffprobe.';
const REMUX = 'If it holds AAC, take that out first: ffmpeg -i <file> -vn -c:a copy out.aac';
const INCOMPLETE = 'Its start is cut or damaged: get it again.';
const DOWNLOAD = 'A server probably sent it in place of the audio: check the address and download it again.';

const [ASF, NUT] = ['\x30\x26\xb2\x75', 'nut/multimedia container'];
const SIGNATURES: readonly (readonly [marks: Readonly<Record<number, string>>, name: string, advice: string])[] = [
  [{ 0: 'fLaC' }, 'FLAC audio', OTHER_CODEC],
  [{ 0: 'OggS' }, 'an Ogg file', OTHER_CODEC],
  [{ 0: '#!AMR' }, 'AMR speech', OTHER_CODEC],
  [{ 0: 'RIFF', 8: 'WAVE' }, 'a WAV file', OTHER_CODEC],
  [{ 0: 'RF64', 8: 'WAVE' }, 'a WAV file', OTHER_CODEC],
  [{ 0: 'FORM', 8: 'AIF' }, 'an AIFF file', OTHER_CODEC],
  [{ 0: 'RIFF', 8: 'AVI ' }, 'an AVI file with no list of streams that can be read', INCOMPLETE],
  [{ 0: '\x1a\x45\xdf\xa3' }, 'a Matroska file with no track list that can be read', INCOMPLETE],
  [{ 0: ASF }, 'an ASF (WMA or WMV) file', REMUX],
  [{ 0: NUT }, 'a NUT file', REMUX],
];

/** WAV, AVI, Matroska, ASF and NUT files can carry any codec. */
const CARRIER_SIGNATURES = ['RIFF', '\x1a\x45\xdf\xa3', ASF, NUT];

const TEXT_BYTES = 4096;

/** AC-3 and E-AC-3 share a syncword, and differ in their bitstream id (bsid). */
const MAX_AC3_ID = 10;
const MAX_EAC3_ID = 16;

/** Returns the error to throw if the head bears another format's signature. */
export function foreignFormat(head: Uint8Array): AacscopeError | undefined {
  const signed = signatureOf(head);
  if (signed) return notAac(signed[1], signed[2]);
  if (isArchive(head)) return notAac('an archive', 'Unpack it, and give aacscope the files in it.');
  const dolby = bitstreamId(head) <= MAX_EAC3_ID && dolbyName(head);
  if (dolby) return notAac(`${dolby} audio`, OTHER_CODEC);
  // The few bytes of a lone ADTS header can all be letters in Windows-1252.
  const mayBeText = !isSync(head, 0);
  // Text comes first, since the byte order mark of UTF-16 resembles a Layer I header.
  const text = mayBeText && foreignText(decodeText(head.subarray(0, TEXT_BYTES)).trimStart());
  if (text) return text;
  const mpegAudio = mpegAudioName(head);
  return mpegAudio ? notAac(`${mpegAudio} audio`, OTHER_CODEC) : undefined;
}

function signatureOf(head: Uint8Array): (typeof SIGNATURES)[number] | undefined {
  return SIGNATURES.find(([marks]) => Object.entries(marks).every(([at, text]) => spells(head, Number(at), text)));
}

/** Returns the error for a check of AAC in a container that is known and not read, whose own bytes would pass for damage. */
export function unreadContainer(head: Uint8Array): AacscopeError | undefined {
  const [, name, advice] = signatureOf(head) ?? [];
  if (!name || advice === INCOMPLETE) return undefined;
  return new AacscopeError(
    'unsupported',
    `This is AAC in ${name}. aacscope does not read that container, and so cannot say whether it is intact. "aacscope repair" takes out the frames that it can find.`,
  );
}

/** Says whether bare AAC blocks could lie in the input, as they cannot in text or in another codec's own format. */
export function mayHoldBlocks(head: Uint8Array): boolean {
  return CARRIER_SIGNATURES.some((signature) => spells(head, 0, signature)) || !foreignFormat(head);
}

/** Returns "AC-3" or "E-AC-3" if the bytes open with that syncword. */
export function dolbyName(bytes: Uint8Array): string | undefined {
  if (!spells(bytes, 0, '\x0b\x77')) return undefined;
  return bitstreamId(bytes) <= MAX_AC3_ID ? 'AC-3' : 'E-AC-3';
}

function bitstreamId(bytes: Uint8Array): number {
  return byteAt(bytes, 5) >>> 3;
}

function foreignText(decoded: string): AacscopeError | undefined {
  const text = decoded.replace(/^ï»¿/, '');
  if (/^#EXTM3U/i.test(text) && text.includes('#EXT-X-')) {
    return notAac('an HLS playlist', 'The command follows it from its address, or from a file named .m3u8.');
  }
  if (/^(#EXTM3U|\[playlist\]|https?:\/\/)/i.test(text)) {
    return notAac('a playlist', 'The command follows it from its address, or from a file named .m3u or .pls.');
  }
  if (isMpd(text))
    return notAac('a DASH manifest', 'The command follows it from its address, or from a file named .mpd.');
  if (/^<(!doctype|html|head|body)/i.test(text)) return notAac('an HTML page', DOWNLOAD);
  if (/^<\?xml/i.test(text)) return notAac('an XML document', DOWNLOAD);
  const isText = text.length > 0 && !/(?![\t\r\n])\p{Cc}|[ÿ\ufffd\uffff]{2}/u.test(text.slice(0, -1) || text);
  return isText ? notAac('text', 'Open it in an editor to see what it says.') : undefined;
}

function notAac(name: string, advice: string): AacscopeError {
  return new AacscopeError('not-aac', `This is ${name}, not AAC. ${advice}`);
}
