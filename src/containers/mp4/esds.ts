// The esds box nests three descriptors: ES_Descriptor, DecoderConfigDescriptor and DecoderSpecificInfo. The data of the
// last is the AudioSpecificConfig.
import { bigEndian, concat, findText } from '../../bits/bytes.js';
import { inMemory, type RandomAccess } from '../../items/source.js';
import { AacscopeError } from '../../text/error.js';
import { AAC } from '../tracks.js';
import { type Box, parseBox } from './boxes.js';
import { DECODER_CONFIG, DECODER_SPECIFIC_INFO, ES_DESCRIPTOR } from './descriptor-tags.js';
import { VERSION_AND_FLAGS_BYTES } from './headers.js';

interface DecoderConfig {
  codec: string;
  audioSpecificConfig: Uint8Array | undefined;
}

/** This names the codec for each `objectTypeIndication`. */
const OBJECT_CODECS: Readonly<Record<number, string>> = {
  64: AAC,
  102: AAC,
  103: AAC,
  104: AAC,
  105: 'MP3 or MP2',
  107: 'MP3 or MP2',
  165: 'AC-3',
  169: 'DTS',
  221: 'Vorbis',
};

const BOX_TYPE = 'esds';

export function decoderConfig(file: RandomAccess, esds: Box | undefined): DecoderConfig {
  // Nearly every mp4a entry is AAC, and the samples show its config.
  if (!esds) return { codec: AAC, audioSpecificConfig: undefined };
  const outer = parseBox(file, esds, BOX_TYPE).esd;
  if (outer?.tag === DECODER_SPECIFIC_INFO) return { codec: AAC, audioSpecificConfig: outer.data };
  const decoder = outer?.tag === DECODER_CONFIG ? outer : outer?.findDescriptor(DECODER_CONFIG);
  return {
    codec: OBJECT_CODECS[decoder?.oti] ?? 'unknown',
    audioSpecificConfig: decoder?.findDescriptor(DECODER_SPECIFIC_INFO)?.data,
  };
}

export function averageBitrate(file: RandomAccess, esds: Box): number | undefined {
  return parseBox(file, esds, BOX_TYPE).esd?.findDescriptor(DECODER_CONFIG)?.avgBitrate;
}

/** Returns the config in an esds box, in its body or in one of its descriptors, and undefined for any other bytes. */
export function configInEsds(bytes: Uint8Array): Uint8Array | undefined {
  const body = esdsBody(bytes);
  if (!body) return undefined;
  const { codec, audioSpecificConfig } = looseDecoderConfig(body);
  if (codec !== AAC && codec !== 'unknown')
    throw new AacscopeError('not-aac', `These esds bytes describe ${codec} audio, not AAC.`);
  if (codec === AAC && audioSpecificConfig) return audioSpecificConfig;
  throw new AacscopeError('not-aac', 'These esds bytes hold no AudioSpecificConfig.');
}

function looseDecoderConfig(body: Uint8Array): DecoderConfig {
  try {
    return decoderConfig(inMemory(body), { type: BOX_TYPE, start: 0, body: 0, end: body.length });
  } catch (error) {
    if (!(error instanceof AacscopeError)) throw error;
    // The parser's own message speaks of an MP4 file, which the user does not have here.
    throw new AacscopeError('not-aac', 'These esds bytes end before their descriptors do. Paste the whole box.');
  }
}

function esdsBody(bytes: Uint8Array): Uint8Array | undefined {
  const typeAt = findText(bytes, BOX_TYPE, 0);
  if (typeAt >= 0) return bytes.subarray(typeAt + BOX_TYPE.length);
  if (isDescriptorAt(bytes, 0)) return concat([new Uint8Array(VERSION_AND_FLAGS_BYTES), bytes]);
  const isBody = bigEndian(bytes, 0, VERSION_AND_FLAGS_BYTES) === 0 && isDescriptorAt(bytes, VERSION_AND_FLAGS_BYTES);
  return isBody ? bytes : undefined;
}

/** No config opens with one of these tags, which would be object type 0. In a Windows prefix, a zero follows them. */
function isDescriptorAt(bytes: Uint8Array, at: number): boolean {
  return [ES_DESCRIPTOR, DECODER_CONFIG, DECODER_SPECIFIC_INFO].includes(bytes[at] ?? 0) && Boolean(bytes[at + 1]);
}
