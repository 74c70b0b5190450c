import { decodingObstacle } from '../aac/decode/format.js';
import type { Item } from '../items/item.js';
import { playout } from '../playout/playout.js';
import { playableTarget } from '../read/formats.js';
import { listening } from '../rewrite/listening.js';
import { ListeningPolicy } from '../sound/listening-policy.js';
import { type Samples, SoundWriter } from '../sound/sound-writer.js';
import { packSamples, soundsAlike, type WavFormat, wavHeader, wavStep } from '../sound/wav.js';
import type { OpenStream } from './model/open-stream.js';

// This file makes what a player gets: our own decode as WAV or, for audio that we cannot decode, the frames themselves.

/** Returns the bytes to play from a row on, and FFmpeg's name for their format. */
export function playedFrom(stream: OpenStream, row: number): { bytes: Iterable<Uint8Array>; format: string } {
  const first = stream.framesFrom(row).next().value;
  if (!first || !decodingObstacle(first.config, first.blocks?.[0]))
    return { bytes: wavOf(stream.itemsFrom(row)), format: 'wav' };
  const target = playableTarget(first.config);
  return { bytes: listening(stream.framesFrom(row), target), format: target.writer.ffmpegName ?? target.id };
}

/** A pipe has only one header, so the sound ends where the rate or the channels change. */
function* wavOf(items: Iterable<Item>): Generator<Uint8Array> {
  let format: WavFormat | undefined;
  for (const samples of samplesOf(items)) {
    if (!format) yield wavHeader(samples.format, 's16');
    format ??= samples.format;
    if (!soundsAlike(format, samples.format)) return;
    const bytes = new Uint8Array((samples.to - samples.from) * wavStep(format, 's16'));
    packSamples(new DataView(bytes.buffer), 0, samples, 's16');
    yield bytes;
  }
}

export function* samplesOf(items: Iterable<Item>): Generator<Samples> {
  const [policy, writer] = [new ListeningPolicy(), new SoundWriter({})];
  const stage = playout(policy, (played) => writer.add(played));
  function* ready(): Generator<Samples> {
    for (let samples = writer.take(); samples; samples = writer.take()) yield samples;
  }
  for (const item of items) {
    if (item.kind === 'frame') policy.note(item);
    stage.add(item);
    yield* ready();
  }
  stage.flush();
  writer.flush();
  yield* ready();
}
