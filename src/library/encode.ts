import { usualSpeakers } from '../aac/encode/layout.js';
import { OUTPUT_TYPES } from '../read/formats.js';
import { Task, type TaskOptions } from '../read/task.js';
import type { EncodeSummary } from '../sound/encode/encoding.js';
import { checkChannelCount, SAMPLES_PER_CHUNK } from '../sound/encode/pcm.js';
import type { EncodingOptions } from '../sound/encode/settings.js';
import { AacscopeError } from '../text/error.js';
import { classOf, wrongArgument } from './arguments.js';
import { COUNT, checkedOptions, choice, OUTPUT_RULES, TASK_RULES } from './options.js';
import { openOutput } from './output.js';
import type { Bytes, OutputOptions } from './types.js';

export interface EncodeOptions extends EncodingOptions, TaskOptions {
  /** This is one of AAC's standard rates, in Hz. */
  sampleRate: number;
}

export interface EncodeResult {
  bytes: Bytes;
  summary: EncodeSummary;
}

const RULES = {
  ...TASK_RULES,
  ...OUTPUT_RULES,
  sampleRate: COUNT,
  to: choice(OUTPUT_TYPES.map(({ id }) => id)),
  bitrate: COUNT,
  quality: COUNT,
  crc: choice(['add']),
  blocks: COUNT,
};

/** Encodes samples as AAC LC, and writes the result to `output`. */
export function encode(
  channels: readonly Float32Array[],
  options: EncodeOptions & OutputOptions,
): Promise<Omit<EncodeResult, 'bytes'>>;
/** Encodes samples as AAC LC, as `aacscope encode` does. The channels are in WAV's order, and full scale is 1. */
export function encode(channels: readonly Float32Array[], options: EncodeOptions): Promise<EncodeResult>;
export async function encode(
  channels: readonly Float32Array[],
  given: EncodeOptions & Partial<OutputOptions>,
): Promise<{ bytes: Bytes | undefined; summary: EncodeSummary }> {
  const options = checkedOptions(given, RULES);
  const task = new Task(options);
  const { sink, openScratch, commit, abort } = openOutput(options.output, task);
  try {
    const { sampleRate } = options;
    if (sampleRate === undefined) throw new AacscopeError('usage', 'Give the sampleRate of the samples.');
    checkChannels(channels);
    checkChannelCount(channels.length);
    const { Encoding } = await import('../sound/encode/encoding.js');
    const pcm = { sampleRate, speakers: usualSpeakers(channels.length), chunks: slicesOf(channels, task) };
    const summary = await new Encoding(pcm, options, sink.write, openScratch).run(task);
    const bytes = await commit();
    task.finish();
    return { bytes, summary };
  } catch (error) {
    abort(error);
    throw error;
  }
}

function checkChannels(channels: readonly Float32Array[]): void {
  if (!Array.isArray(channels))
    throw wrongArgument('channels', 'an array with a Float32Array for each channel', channels);
  for (const samples of channels) {
    if (classOf(samples) !== 'Float32Array') throw wrongArgument('A channel', 'a Float32Array', samples);
    if (samples.length !== channels[0].length)
      throw new AacscopeError('usage', 'All channels must have the same length.');
  }
}

function* slicesOf(channels: readonly Float32Array[], task: Task): Generator<Float32Array[]> {
  const stepBytes = channels.length * Float32Array.BYTES_PER_ELEMENT;
  const length = channels[0]?.length ?? 0;
  task.expect(length * stepBytes);
  for (let at = 0; at < length; at += SAMPLES_PER_CHUNK) {
    yield channels.map((samples) => samples.subarray(at, at + SAMPLES_PER_CHUNK));
    task.reach(Math.min(length, at + SAMPLES_PER_CHUNK) * stepBytes);
  }
}
