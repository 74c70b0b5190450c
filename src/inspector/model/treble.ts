import type { ChannelSpectrum } from '../../aac/spectrum/spectrum.js';
import { Fft } from '../../aac/transform/fft.js';
import type { Frame } from '../../items/item.js';
import type { Sound } from './sound.js';

// SBR makes its treble from the core's samples, so it is in no frame's lines and must be measured in the decoded sound.

/** The squares of a Hann window have this mean. */
const HANN_POWER = 3 / 8;

/**
 * Returns the powers of one coded channel of a block, on the scale of its lines. SBR's delay puts the middle of a block's
 * sound near that of the next block's samples. Under parametric stereo, it is the mean of the two speakers.
 */
export function decodedPowers(
  sound: Sound,
  frame: Frame,
  block: number,
  channel: number,
): Pick<ChannelSpectrum, 'powers' | 'nyquist'> | undefined {
  const own = sound.of(frame.index);
  const next = block + 1 < frame.blockCount ? undefined : sound.of(frame.index + 1);
  if (!own?.format.hasSbr) return undefined;
  const { samplesPerBlock: size, sampleRate, order, hasPs } = own.format;
  const hasNext = next?.format.samplesPerBlock === size;
  const start = hasNext ? 0 : Math.min(block + 1, frame.blockCount - 1) * size;
  const speakers = (hasNext ? next : own).channels.filter((_, at) => hasPs || order[at] === channel);
  const fft = new Fft(size);
  const powers = new Float64Array(size / 2);
  const scale = 4 / (size * size * HANN_POWER * speakers.length);
  for (const samples of speakers) {
    fft.data.fill(0);
    for (const [n, place] of fft.places.entries())
      fft.data[place] = (samples[start + n] ?? 0) * Math.sin((Math.PI * n) / size) ** 2;
    fft.run();
    for (const [line, power] of powers.entries())
      powers[line] = power + scale * ((fft.data[2 * line] ?? 0) ** 2 + (fft.data[2 * line + 1] ?? 0) ** 2);
  }
  return { powers, nyquist: sampleRate / 2 };
}
