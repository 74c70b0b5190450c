import { plainConfig } from '../../aac/config.js';
import type { ProgramConfig } from '../../aac/program.js';
import { programConfigElement } from '../../aac/syntax/program-config-element.js';
import type { BitReader } from '../../bits/bit-reader.js';
import type { UnitContext } from '../raw/unit.js';

/** These are the fields of the header that opens the stream, as stored. */
export type AdifHeader = Record<
  'copyrightIdPresent' | 'originalCopy' | 'home' | 'bitstreamType' | 'bitrate' | 'numProgramConfigElements',
  number
>;

const BITSTREAM_TYPES = ['constant bitrate', 'variable bitrate'];

/**
 * Reads the header, and takes the configuration from its first program. Returns undefined if the header is cut short.
 */
export function adifHeader(bits: BitReader): UnitContext | undefined {
  bits.open('adif_header');
  bits.skip('adif_id', 32, 'ADIF');
  const copyrightIdPresent = bits.field('copyright_id_present', 1);
  if (copyrightIdPresent) bits.skip('copyright_id', 72);
  const header: AdifHeader = {
    copyrightIdPresent,
    originalCopy: bits.field('original_copy', 1),
    home: bits.field('home', 1),
    bitstreamType: bits.field('bitstream_type', 1, BITSTREAM_TYPES),
    bitrate: bits.field('bitrate', 23, (rate) => `${rate} bit/s`),
    numProgramConfigElements: bits.field('num_program_config_elements', 4, (value) => `${value + 1} in all`),
  };
  const programs: ProgramConfig[] = [];
  while (programs.length <= header.numProgramConfigElements) {
    if (header.bitstreamType === 0) bits.field('adif_buffer_fullness', 20);
    bits.open('program_config_element');
    programs.push(programConfigElement(bits, 0));
    bits.close();
  }
  bits.close();
  const [program] = programs;
  if (!program || bits.fault) return undefined;
  const config = { ...plainConfig(program.profile + 1, program.samplingFrequencyIndex, 0), program };
  return { framing: 'adif', config, header, headerBytes: Array.from(bits.bytes.subarray(0, bits.position >>> 3)) };
}
