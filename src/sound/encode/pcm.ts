import { MAX_ENCODED_CHANNELS } from '../../aac/encode/layout.js';
import { AacscopeError } from '../../text/error.js';

/** This is sound that is to be encoded. */
export interface Pcm {
  sampleRate: number;
  /** The channels are for these speakers, which are in WAV's order. */
  speakers: readonly string[];
  /** Each chunk has the samples of every channel, with a full scale of 1. It is valid until the next is asked for. */
  chunks: AsyncIterable<readonly Float32Array[]> | Iterable<readonly Float32Array[]>;
  /** These sentences say what is wrong with the input. They are complete once the chunks have ended. */
  warnings?: readonly string[];
  /** Returns the command that converts the input by these options of FFmpeg, if there is a file to convert. */
  conversion?(options: string): string;
}

/** Chunks are this long, so that handing one on takes little time beside encoding it. */
export const SAMPLES_PER_CHUNK = 4096;

export function checkChannelCount(channels: number, pcm: Pick<Pcm, 'conversion'> = {}): void {
  if (channels >= 1 && channels <= MAX_ENCODED_CHANNELS) return;
  const cause = `aacscope encodes 1 to ${MAX_ENCODED_CHANNELS} channels, not ${channels}.`;
  throw needsConversion(pcm, cause, `-ac ${MAX_ENCODED_CHANNELS}`);
}

/** Returns the error for sound that must first be converted by these options of FFmpeg. */
export function needsConversion(
  { conversion }: Pick<Pcm, 'conversion'>,
  cause: string,
  options: string,
): AacscopeError {
  return new AacscopeError('unsupported', conversion ? `${cause} Convert it first: ${conversion(options)}` : cause);
}
