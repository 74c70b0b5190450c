// Payloads that decode under no config that the judge could find are tried here for what else they can be. A new kind is one function
// and one entry in `TRIES`.

import { inferObjectType } from '../aac/config/infer-object-type.js';
import { AAC_LC, type AudioConfig, plainConfig, SAMPLE_RATES } from '../aac/config.js';
import { rawDataBlock } from '../aac/syntax/raw-data-block.js';
import { BitReader } from '../bits/bit-reader.js';
import { HEADER_BYTES } from '../framings/adts/header.js';
import { firstUnitOf } from '../framings/adts/sample.js';
import type { FrameContent } from '../items/item.js';
import { count } from '../text/words.js';

export type PayloadVerdict =
  /** The payloads are of the low-delay family, and need a config that they do not show. */
  | { kind: 'wrong-object-type'; objectType: number }
  | { kind: 'encrypted' }
  /** The clue says what the payloads seem to be, where a try shows it and no repair exists. */
  | { kind: 'unreadable-payload'; clue?: string };

/** A try is given some of the frames that fail, and the config that the first of them declares. */
type Try = (sample: readonly FrameContent[], declared: AudioConfig) => PayloadVerdict | undefined;

const TRIES: readonly Try[] = [anotherObjectType, bytesBeforeBlocks, bytesAfterBlocks];

/** This share of the sample must fit a try. */
const MIN_SHARE = 0.8;
/** A second header and two CRCs take fewer bytes than this. */
const MAX_EXTRA_BYTES = 16;
const FEW_FRAMES = 4;

/** Returns the verdict of the first try that fits. */
export function triedVerdict(sample: readonly FrameContent[]): PayloadVerdict | undefined {
  const declared = sample[0]?.config;
  return (
    declared && TRIES.reduce<PayloadVerdict | undefined>((found, next) => found ?? next(sample, declared), undefined)
  );
}

/** The header may name the rate of the output, which with SBR can be twice that of the core. */
function anotherObjectType(sample: readonly FrameContent[], declared: AudioConfig): PayloadVerdict | undefined {
  const units = sample.map(({ bytes }) => firstUnitOf(bytes));
  const core = plainConfig(
    declared.objectType,
    SAMPLE_RATES.indexOf(declared.sampleRate / 2),
    declared.channelConfiguration,
  );
  const inferred = inferObjectType(units, declared) ?? inferObjectType(units, core);
  return inferred?.isIncomplete ? { kind: 'wrong-object-type', objectType: inferred.config.objectType } : undefined;
}

/** The rate may be wrong as well, so each is tried. */
function bytesBeforeBlocks(sample: readonly FrameContent[]): PayloadVerdict | undefined {
  const few = sample.slice(-FEW_FRAMES);
  for (let start = HEADER_BYTES; start <= HEADER_BYTES + MAX_EXTRA_BYTES; start++) {
    const fits = (_: number, index: number): boolean =>
      few.every(({ bytes }) => {
        const bits = new BitReader(bytes.subarray(start));
        return !rawDataBlock(bits, plainConfig(AAC_LC, index, 0)).fault && bits.remaining === 0;
      });
    if (SAMPLE_RATES.some(fits))
      return { kind: 'unreadable-payload', clue: `a whole block starts at byte ${start} of each frame` };
  }
  return undefined;
}

function bytesAfterBlocks(sample: readonly FrameContent[]): PayloadVerdict | undefined {
  const spares = sample.map(({ bytes, blocks }) => {
    const last = blocks?.at(-1);
    return last && !last.fault ? bytes.length - last.end / 8 : 0;
  });
  const spare = spares.find(
    (bytes) => bytes && spares.filter((other) => other === bytes).length >= MIN_SHARE * sample.length,
  );
  return spare
    ? { kind: 'unreadable-payload', clue: `each block is whole, with ${count(spare, 'stray byte')} after it` }
    : undefined;
}
