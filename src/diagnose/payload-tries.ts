// Payloads that do not decode as their headers say are tried here for what else they can be. A new kind is one function
// and one entry in `TRIES`.

import { inferObjectType } from '../aac/config/infer-object-type.js';
import { AAC_LC, type AudioConfig, PROFILES, type Profile, plainConfig, SAMPLE_RATES } from '../aac/config.js';
import { rawDataBlock } from '../aac/syntax/raw-data-block.js';
import { BitReader } from '../bits/bit-reader.js';
import { copyOf } from '../bits/bytes.js';
import { parseAdtsFrame } from '../framings/adts/frame.js';
import { HEADER_BYTES, setField } from '../framings/adts/header.js';
import { payloadOf } from '../framings/adts/object-type.js';
import { type FrameContent, walksCleanly } from '../items/item.js';
import { count } from '../text/words.js';

type WrongHeader =
  | { kind: 'wrong-sample-rate'; declaredIndex: number; sampleRates: number[] }
  | { kind: 'wrong-profile'; profile: Profile };

export type PayloadVerdict =
  | WrongHeader
  /** The payloads are of the low-delay family, and need a config that they do not show. */
  | { kind: 'wrong-object-type'; objectType: number }
  | { kind: 'encrypted' }
  /** The clue says what the payloads seem to be, where a try shows it and no repair exists. */
  | { kind: 'unreadable-payload'; clue?: string };

/** A try is given some of the frames that fail, and the config that the first of them declares. */
type Try = (sample: readonly FrameContent[], declared: AudioConfig) => PayloadVerdict | undefined;

const TRIES: readonly Try[] = [anotherRate, anotherProfile, anotherObjectType, bytesBeforeBlocks, bytesAfterBlocks];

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

function anotherRate(sample: readonly FrameContent[], declared: AudioConfig): PayloadVerdict | undefined {
  const { objectType, samplingFrequencyIndex: declaredIndex } = declared;
  const sampleRates = SAMPLE_RATES.filter((_, index) => index !== declaredIndex && decodeAs(sample, objectType, index));
  return sampleRates.length ? { kind: 'wrong-sample-rate', declaredIndex, sampleRates } : undefined;
}

function anotherProfile(sample: readonly FrameContent[], declared: AudioConfig): PayloadVerdict | undefined {
  const profile = (Object.keys(PROFILES) as Profile[]).find(
    (name) =>
      PROFILES[name] !== declared.objectType && decodeAs(sample, PROFILES[name], declared.samplingFrequencyIndex),
  );
  return profile && { kind: 'wrong-profile', profile };
}

/** The header may name the rate of the output, which with SBR can be twice that of the core. */
function anotherObjectType(sample: readonly FrameContent[], declared: AudioConfig): PayloadVerdict | undefined {
  const units = sample.map(({ bytes }) => payloadOf(bytes));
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

function decodeAs(sample: readonly FrameContent[], objectType: number, samplingFrequencyIndex: number): boolean {
  const decoded = sample.filter((frame) => decodesAs(frame, objectType, samplingFrequencyIndex));
  return decoded.length >= MIN_SHARE * sample.length;
}

function decodesAs(frame: FrameContent, objectType: number, samplingFrequencyIndex: number): boolean {
  const bytes = copyOf(frame.bytes);
  setField(bytes, 'profile', objectType - 1);
  setField(bytes, 'sampling_frequency_index', samplingFrequencyIndex);
  return walksCleanly(parseAdtsFrame(bytes, frame.context));
}

export function isWrongHeader(verdict: PayloadVerdict | undefined): verdict is WrongHeader {
  return verdict?.kind === 'wrong-sample-rate' || verdict?.kind === 'wrong-profile';
}

/** Says whether a frame decodes once its header is put right. One that does not has damage of its own. */
export function decodesUnderTrueHeader(frame: FrameContent, verdict: WrongHeader): boolean {
  const { objectType, samplingFrequencyIndex } = frame.config;
  return verdict.kind === 'wrong-profile'
    ? decodesAs(frame, PROFILES[verdict.profile], samplingFrequencyIndex)
    : SAMPLE_RATES.some((rate, index) => verdict.sampleRates.includes(rate) && decodesAs(frame, objectType, index));
}
