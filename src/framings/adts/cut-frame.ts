import { channelConfigurationName } from '../../aac/channels.js';
import { PROFILE_NAMES, sampleRateName } from '../../aac/names.js';
import { BitReader } from '../../bits/bit-reader.js';
import { adtsHeader, HEADER_BYTES, isSync } from './header.js';

/** Decodes the header of an input of `size` bytes that is one frame without its end. */
export function cutFrameWords(head: Uint8Array, size: number): string | undefined {
  if (head.length < HEADER_BYTES || !isSync(head, 0)) return undefined;
  const header = adtsHeader(new BitReader(head));
  if (header.frameLength <= size) return undefined;
  const facts = [
    PROFILE_NAMES[header.profile],
    sampleRateName(header.samplingFrequencyIndex),
    channelConfigurationName(header.channelConfiguration),
    header.protectionAbsent ? 'no CRC' : 'with a CRC',
  ];
  const lengths = `the header says ${header.frameLength} bytes; ${size} are here`;
  return `This ADTS frame (${facts.join(', ')}) lacks its end: ${lengths}. Copy or capture the whole frame.`;
}
