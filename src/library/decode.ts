import { FULL_SCALE } from '../aac/spectrum/scaling.js';
import { Task } from '../read/task.js';
import type { Samples } from '../sound/sound-writer.js';
import type { DecodeSummary } from '../sound/summary.js';
import type { Range } from '../text/ranges.js';
import { isRereadable, openInput } from './input.js';
import { checkedOptions, RANGE, READ_RULES } from './options.js';
import { selectionOf } from './rewrites.js';
import type { AnyInput, InputOptions } from './types.js';

export interface DecodeOptions extends InputOptions {
  /** Only the frames with these numbers are decoded, both ends included. */
  frames?: Partial<Range> | undefined;
  /** Only the samples between these times, in seconds, are given. */
  time?: Partial<Range> | undefined;
}

/** These are the samples of one block, or of the part of it that is not trimmed away. They are the caller's to keep. */
export interface DecodedAudio {
  /** Full scale is 1, and louder samples are not clipped. */
  channels: ReturnType<Float32Array['slice']>[];
  /** Each channel has a name such as "front-left". The order is WAV's. */
  speakers: readonly string[];
  sampleRate: number;
  /** The first sample plays at this time, in seconds. */
  time: number;
  /** The samples stand in for audio that is damaged or missing. */
  concealed: boolean;
}

const RULES = { ...READ_RULES, frames: RANGE, time: RANGE };

/**
 * Yields the samples of a stream in constant memory, as `aacscope decode` writes them, and returns what was lost. Rate
 * and channels may change from one block to the next.
 */
export async function* decode(input: AnyInput, given: DecodeOptions = {}): AsyncGenerator<DecodedAudio, DecodeSummary> {
  const options = checkedOptions(given, RULES);
  const task = new Task(options);
  const source = openInput(input, options, task);
  const { Decoding } = await import('../sound/decoding.js');
  const decoding = new Decoding(source, task, { ...selectionOf(options), isRereadable: isRereadable(input) });
  for await (const batch of decoding.batches()) {
    for (const samples of batch) {
      await task.pause();
      yield decodedAudio(samples);
    }
  }
  task.finish();
  return decoding.summary();
}

export function decodedAudio({
  format: { speakers, sampleRate },
  channels,
  from,
  to,
  time,
  outcome,
}: Samples): DecodedAudio {
  const floats = channels.map((samples) => {
    const own = new Float32Array(to - from);
    for (let n = from; n < to; n++) own[n - from] = (samples[n] ?? 0) / FULL_SCALE;
    return own;
  });
  const concealed = outcome === 'concealed' || outcome === 'silenced';
  return { channels: floats, speakers: [...speakers], sampleRate, time, concealed };
}
