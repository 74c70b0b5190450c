import { AAC_LC, plainConfig, SAMPLE_RATES } from '../../aac/config.js';
import { PLAIN_ADTS } from '../../framings/adts/context.js';
import { withFields } from '../../framings/adts/dialects/dialect.js';
import { parseAdtsFrame } from '../../framings/adts/frame.js';
import type { HeaderField } from '../../framings/adts/header.js';
import { buildAdts, headerFor } from '../../framings/adts/write.js';
import type { CrcScope } from '../../items/item.js';
import { parseHex } from '../../text/hex-input.js';
import { hexBytes } from '../../text/numbers.js';
import { type WorkedRegion, workedCheck } from './worked-frame.js';

// These short frames let someone test CRC code with nothing else. Each shows one rule of what the CRC covers.

/** These are the keys of `crc vectors --json`, which are a public contract. */
export interface CrcVector {
  name: string;
  description: string;
  hex: string;
  checks: VectorCheck[];
}

export interface VectorCheck {
  scope: CrcScope;
  /** The CRC is stored from this bit of the frame on. */
  bit: number;
  crc: string;
  regions: WorkedRegion[];
}

interface Recipe {
  name: string;
  description: string;
  channelConfiguration: number;
  /** These raw data blocks are in hex. */
  blocks: readonly string[];
  fields?: Partial<Record<HeaderField, number>>;
}

const RATE_INDEX = SAMPLE_RATES.indexOf(48000);

// The blocks are tones from the encoder, and are kept as data so that the vectors stay the same from release to release.
const MONO = '012C0AA4A056587FF1FFE3D49724B81963962197E56CECF348CECECECECECECECECECECECECECECECECECECECECECECFC0';
const SHORT_MONO = '015402148000F170';
const PAIR =
  '2105C8003C098928159A1FF8FFEFF4E2CC9720658E58865FDCD9D87C30C649A499E9AE9AE9AE9AE9AE976767676767676767676767676767676767676767676791740148E032FD1FFD5FFFEE5DA4055EEDF560F5F84A28A28A28A2879E79E79E79E7B8';
const OVERLAPPING_PAIR = '210484EC8C1E4035BF2798E940148A3C1FFA73FFF25DC80ABADF560F9BE11E79E79E79E79E79EE';
const SHORT_PAIR = '21010523900076E29948000F17';
const SURROUND = '014A02808A10F010808291C8003B714CA40007888C0414A64007A4A954800079B0A6004A1078F0';
/** This DSE has 26 bytes of text, and this PCE one channel in front. Both end on a byte, and so can stand before a block. */
const DSE = '811A6162636465666768696A6B6C6D6E6F707172737475767778797A';
const PCE = 'A0988000000000';
/** This is the short mono block with a fill element before its END. */
const FILLED_MONO = '015402148000F16410A5A5A5E0';

const mono = (...blocks: string[]) => ({ channelConfiguration: 1, blocks });
const stereo = (...blocks: string[]) => ({ channelConfiguration: 2, blocks });

const RECIPES: readonly Recipe[] = [
  {
    name: 'mono',
    description: 'The CRC covers the header, and the first 192 bits after the id of an SCE.',
    ...mono(MONO),
  },
  { name: 'mono-padded', description: 'An element of fewer than 192 bits is padded with zeros.', ...mono(SHORT_MONO) },
  {
    name: 'mpeg-2',
    description: 'All 56 bits of the header go in, here with the id of MPEG-2 and a buffer_fullness.',
    ...mono(SHORT_MONO),
    fields: { id: 1, original_copy: 1, buffer_fullness: 100 },
  },
  { name: 'pair', description: 'A CPE adds the first 128 bits of its second channel.', ...stereo(PAIR) },
  {
    name: 'pair-overlapping',
    description: 'Bits that lie in both regions of a CPE go in twice.',
    ...stereo(OVERLAPPING_PAIR),
  },
  { name: 'pair-padded', description: 'Each region of a short CPE is padded by itself.', ...stereo(SHORT_PAIR) },
  {
    name: '5.1',
    description: 'One register runs through all elements, the LFE too.',
    channelConfiguration: 6,
    blocks: [SURROUND],
  },
  { name: 'dse', description: 'A DSE is covered whole, however long it is.', ...mono(DSE + SHORT_MONO) },
  {
    name: 'pce',
    description: 'A PCE is covered whole, and is not padded.',
    channelConfiguration: 0,
    blocks: [PCE + SHORT_MONO],
  },
  {
    name: 'fill',
    description: 'A fill element is not covered, and does not stand in for the padding.',
    ...mono(FILLED_MONO),
  },
  {
    name: 'two-blocks',
    description: 'The header and the position of the second block have one CRC, and each block has its own.',
    ...mono(SHORT_MONO, MONO),
  },
  {
    name: 'four-blocks',
    description: 'Three positions follow the header, and the register starts anew for each block.',
    ...stereo(SHORT_PAIR, OVERLAPPING_PAIR, SHORT_PAIR, SHORT_PAIR),
  },
];

export function crcVectors(): CrcVector[] {
  return RECIPES.map(({ name, description, channelConfiguration, blocks, fields }) => {
    const header = withFields(headerFor(plainConfig(AAC_LC, RATE_INDEX, channelConfiguration)), fields);
    const bytes = buildAdts(
      header,
      blocks.map((block) => parseHex(block)),
      true,
    );
    const checks = parseAdtsFrame(bytes, PLAIN_ADTS).crcChecks.map((check) => {
      const { scope, stored, regions } = workedCheck(bytes, check);
      return { scope, bit: check.bit, crc: stored, regions };
    });
    return { name, description, hex: hexBytes(bytes), checks };
  });
}
