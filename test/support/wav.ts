// Builds WAV files byte by byte, and has FFmpeg turn any audio into samples.
import { spawnSync } from 'node:child_process';
import { extname } from 'node:path';
import { join } from './streams.js';

export function little(value, bytes) {
  const buffer = Buffer.alloc(8);
  buffer.writeBigInt64LE(BigInt(value));
  return buffer.subarray(0, bytes);
}

export const chunk = (id, body, size = body.length) => join(id, little(size, 4), body, Buffer.alloc(body.length % 2));

export function formatChunk({ tag = 3, channels = 1, rate = 48000, bytes = 4, mask }) {
  const fields = [
    little(channels, 2),
    little(rate, 4),
    little(rate * channels * bytes, 4),
    little(channels * bytes, 2),
    little(8 * bytes, 2),
  ];
  if (mask === undefined) return chunk('fmt ', join(little(tag, 2), fields));
  const extension = [
    little(22, 2),
    little(8 * bytes, 2),
    little(mask, 4),
    little(tag, 2),
    '\0\0\0\0\x10\0\x80\0\0\xaa\0\x38\x9b\x71',
  ];
  return chunk('fmt ', join(little(0xfffe, 2), fields, extension));
}

export const riff = (...chunks) => chunk('RIFF', join('WAVE', chunks));

export function interleaved(channels) {
  const { length } = channels;
  return Buffer.from(
    Float32Array.from(
      { length: length * channels[0].length },
      (_, at) => channels[at % length][Math.floor(at / length)],
    ).buffer,
  );
}

export const floatWav = (channels, format = {}) =>
  riff(formatChunk({ channels: channels.length, ...format }), chunk('data', interleaved(channels)));

export const sine = (length, cycles, level = 0.25) =>
  Float32Array.from({ length }, (_, n) => level * Math.sin(2 * Math.PI * cycles * n));

/** FFmpeg cannot tell the format of a file of two or three frames. */
const DEMUXERS = { '.aac': 'aac', '.loas': 'loas', '.m4a': 'mov' };

export function ffmpegChannels(path, count) {
  const { stdout, stderr } = spawnSync(
    'ffmpeg',
    ['-v', 'error', '-f', DEMUXERS[extname(path)], '-i', path, '-f', 'f32le', '-'],
    {
      maxBuffer: 1 << 28,
    },
  );
  const all = new Float32Array(new Uint8Array(stdout).buffer);
  const channels = Array.from({ length: count }, (_, channel) => all.filter((_, at) => at % count === channel));
  return { channels, messages: stderr.toString() };
}

/** How far the error lies below the original, in dB. */
export function signalToNoise(original, decoded) {
  const power = (valueAt) => original.reduce((sum, _, n) => sum + valueAt(n) ** 2, 0);
  return 10 * Math.log10(power((n) => original[n]) / power((n) => decoded[n] - original[n]));
}
