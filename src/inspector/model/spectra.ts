// These functions measure a frame for the Spectrum tab, the spectrogram and the timeline's level.
import { frameSpectra } from '../../aac/spectrum/block-spectrum.js';
import type { BlockSpectrum } from '../../aac/spectrum/spectrum.js';
import { type Frame, walksCleanly } from '../../items/item.js';

/** A damaged frame has no spectra, since a walk that went astray gives levels of no sound. */
export function spectraOf(frame: Frame | undefined): BlockSpectrum[] {
  return frame && walksCleanly(frame) ? frameSpectra(frame).filter((spectrum) => spectrum !== undefined) : [];
}

/** Returns the highest frequency of the decoded sound, which SBR takes to twice that of the core. */
export function topFrequency({ block, channels }: BlockSpectrum): number {
  return (channels[0]?.nyquist ?? 0) * (block.sbr ? 2 : 1);
}

const powerOf = (level: number): number => 10 ** (level / 10);
export const levelOf = (power: number): number => 10 * Math.log10(power);

export function meanPower(levels: readonly number[]): number {
  return levels.reduce((sum, level) => sum + powerOf(level) / levels.length, 0);
}
