import type { Task } from '../read/task.js';
import type { Decoding } from './decoding.js';
import { packSamples, type SampleFormat, soundsAlike, type WavFormat, wavStep } from './wav.js';

// A WAV file has one rate and one layout, so a stream in which they change is divided into parts.

const BUFFER_BYTES = 1024 * 1024;

export interface WavPart extends WavFormat {
  /** The part starts at this time of the stream. */
  time: number;
  /** This counts the samples of one channel so far. */
  sampleCount: number;
}

/** The bytes hold until the next piece is asked for. All pieces of a part have the same object for it. */
export interface WavPiece {
  part: WavPart;
  bytes: Uint8Array;
}

/** Yields the packed samples of a decoding. Nothing waits for more input, so a live stream goes on without delay. */
export async function* wavPieces(
  decoding: Decoding,
  task: Task,
  sampleFormat: SampleFormat,
): AsyncGenerator<WavPiece, void> {
  const buffer = new Uint8Array(BUFFER_BYTES);
  const view = new DataView(buffer.buffer);
  let part: WavPart | undefined;
  let length = 0;
  for await (const batch of decoding.batches()) {
    for (const samples of batch) {
      const { format, from, to, time } = samples;
      const bytes = (to - from) * wavStep(format, sampleFormat);
      const goesOn = part && soundsAlike(format, part);
      if (part && length > 0 && (!goesOn || length + bytes > BUFFER_BYTES)) {
        yield { part, bytes: buffer.subarray(0, length) };
        length = 0;
        await task.pause();
      }
      if (!part || !goesOn)
        part = { sampleRate: format.sampleRate, speakers: format.speakers, mask: format.mask, time, sampleCount: 0 };
      packSamples(view, length, samples, sampleFormat);
      length += bytes;
      part.sampleCount += to - from;
    }
    if (part && length > 0) yield { part, bytes: buffer.subarray(0, length) };
    length = 0;
  }
}
