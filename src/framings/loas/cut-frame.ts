import { channelConfigurationName } from '../../aac/channels.js';
import { streamMuxConfig } from '../../aac/latm/mux-config.js';
import { objectTypeName } from '../../aac/names.js';
import { BitReader } from '../../bits/bit-reader.js';
import { isLoasSync, LOAS_HEADER_BYTES, loasLengthAt } from './frame.js';

/** Decodes the header of an input of `size` bytes that is one LOAS frame without its end. */
export function cutLoasWords(head: Uint8Array, size: number): string | undefined {
  if (head.length < LOAS_HEADER_BYTES || !isLoasSync(head, 0)) return undefined;
  const length = loasLengthAt(head, 0);
  if (length <= size) return undefined;
  const lengths = `the header says ${length} bytes; ${size} are here`;
  return `This LOAS frame${configWords(head)} lacks its end: ${lengths}. Copy or capture the whole frame.`;
}

function configWords(head: Uint8Array): string {
  const bits = new BitReader(head.subarray(LOAS_HEADER_BYTES));
  const usesSameMux = bits.read(1) === 1;
  const mux = usesSameMux ? undefined : streamMuxConfig(bits);
  if (!mux?.isSupported || bits.fault) return '';
  const { objectType, sampleRate, channelConfiguration } = mux.config;
  return ` (${objectTypeName(objectType)}, ${sampleRate} Hz, ${channelConfigurationName(channelConfiguration)})`;
}
