import { PS, SBR } from '../../aac/config/audio-specific-config.js';
import { AAC_LC, AAC_MAIN, AAC_SSR } from '../../aac/config.js';
import type { ClaimName, StatedClaim } from '../../items/claim.js';
import { rounded } from '../../text/numbers.js';
import type { Segment, TestedClaim } from '../report.js';

// This table says when each kind of claim holds. The tolerances let pass all that common muxers write.

/** This is what the audio itself shows. Whatever it cannot show is undefined. */
export interface Truth {
  segments: readonly Segment[];
  /** All blocks last this long, and each of them `blockSeconds`. */
  seconds: number;
  blockSeconds: number;
  /** These are the counted and the played length, each with and without a late start, if all the audio was read. */
  lengths: number[] | undefined;
  /** This is the mean bitrate of the blocks, without their headers. */
  bitrate: number;
  /** The longest media segment lasts this long. */
  longestSegment: number | undefined;
}

export type Outcome = Pick<TestedClaim, 'actual' | 'holds'>;

interface Rule {
  /** Messages call the claim by these words, and put the unit after its values. */
  words: string;
  unit: string;
  /** Returns undefined if the claim cannot be judged. A claim about one media segment comes with its `measured` value. */
  test(claim: StatedClaim, truth: Truth, measured?: number): Outcome | undefined;
}

const MIN_SLACK_SECONDS = 0.1;
const SLACK_BLOCKS = 2;
const MAX_CLOCK_DRIFT = 0.0005;
const MAX_BITRATE_EXCESS = 1.25;
/** These `objectTypeIndication` values are MPEG-2's profiles, which stand for the object types Main, LC and SSR. */
const MPEG2_TYPES: Readonly<Record<string, number>> = { 66: AAC_MAIN, 67: AAC_LC, 68: AAC_SSR };

export const RULES: Readonly<Record<ClaimName, Rule>> = {
  duration: {
    words: 'duration',
    unit: ' s',
    test({ declared, covers }, truth) {
      const slack = slackFor(Number(declared), truth);
      const fits = (length: number): boolean =>
        (covers === 'more' || Number(declared) <= length + slack) &&
        (covers === 'less' || Number(declared) >= length - slack);
      return truth.lengths && { actual: truth.seconds, holds: truth.lengths.some(fits) };
    },
  },
  clock: {
    words: 'length',
    unit: ' s',
    test: ({ declared }, truth) => ({
      actual: truth.seconds,
      holds: Math.abs(Number(declared) - truth.seconds) <= Math.max(slackOf(truth), MAX_CLOCK_DRIFT * truth.seconds),
    }),
  },
  sampleRate: {
    words: 'sample rate',
    unit: ' Hz',
    test: ({ declared, limit = Number.POSITIVE_INFINITY }, { segments }) =>
      inSome(segments, ({ sampleRate, coreSampleRate }) =>
        sampleRate && sampleRate <= limit
          ? { actual: sampleRate, holds: declared === sampleRate || declared === coreSampleRate }
          : undefined,
      ),
  },
  channels: {
    words: 'number of channels',
    unit: '',
    test: ({ declared, isDefault = false }, { segments }) =>
      inSome(segments, ({ channels, coreChannels, signalling }) => {
        // A decoder makes stereo of mono with SBR, in case parametric stereo comes.
        const counts = [channels, coreChannels, channels === 1 && signalling !== 'none' ? 2 : channels];
        return channels ? { actual: channels, holds: isDefault || counts.includes(Number(declared)) } : undefined;
      }),
  },
  codecString: {
    words: 'codec',
    unit: '',
    test({ declared }, { segments }) {
      const types = String(declared).split(',').map(objectTypeIn);
      if (types.includes(undefined)) return undefined;
      return inSome(segments, (segment) => ({
        actual: segment.codecString,
        holds: fittingTypes(segment).some((type) => types.includes(type)),
      }));
    },
  },
  bitrate: {
    words: 'bitrate',
    unit: ' bit/s',
    // A part of the audio need not keep to the mean of the whole.
    test: ({ declared, covers }, { bitrate, lengths }) =>
      lengths || covers === 'more'
        ? { actual: bitrate, holds: bitrate <= MAX_BITRATE_EXCESS * Number(declared) }
        : undefined,
  },
  segmentDuration: {
    words: 'length',
    unit: ' s',
    test({ declared, source }, truth, actual = 0) {
      // DASH-IF lets a segment depart from the nominal length by half.
      const slack = slackFor(Number(declared), truth) + (source === '@duration' ? Number(declared) / 2 : 0);
      return { actual, holds: Math.abs(Number(declared) - actual) <= slack };
    },
  },
  targetDuration: {
    words: 'longest segment',
    unit: ' s',
    test: ({ declared }, { longestSegment: actual }) =>
      actual === undefined ? undefined : { actual, holds: Math.round(actual) <= Number(declared) },
  },
};

export function slackOf({ blockSeconds }: Pick<Truth, 'blockSeconds'>): number {
  return Math.max(MIN_SLACK_SECONDS, SLACK_BLOCKS * blockSeconds);
}

/** A length in whole seconds or in tenths may have been rounded to them. */
function slackFor(declared: number, truth: Truth): number {
  const step = [0, 1].find((decimals) => rounded(declared, decimals) === rounded(declared, 6));
  return slackOf(truth) + (step === undefined ? 0 : 10 ** -step);
}

/** A change of the configuration is a finding of its own, so a claim holds if it is true of any segment. */
function inSome(segments: readonly Segment[], test: (segment: Segment) => Outcome | undefined): Outcome | undefined {
  const outcomes = segments.flatMap((segment) => test(segment) ?? []);
  return outcomes.find(({ holds }) => holds) ?? outcomes[0];
}

function objectTypeIn(codecString: string): number | undefined {
  const [, indication = '', type] = codecString.split('.');
  return indication === '40' ? Number(type) || undefined : MPEG2_TYPES[indication];
}

/** Both names of HE-AAC fit any audio with SBR, and that of LC fits unless a decoder without SBR would refuse the config. */
function fittingTypes({ codecString, signalling }: Segment): (number | undefined)[] {
  if (signalling === 'none') return [objectTypeIn(codecString)];
  return signalling === 'explicit-hierarchical' ? [SBR, PS] : [SBR, PS, AAC_LC];
}
