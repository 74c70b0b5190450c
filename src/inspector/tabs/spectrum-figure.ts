// These types hold what the Spectrum tab draws, and what is chosen in it.
import type { BlockSpectrum, ChannelSpectrum } from '../../aac/spectrum/spectrum.js';
import type { Row } from '../../present/rows.js';

export interface NamedChannel {
  name: string;
  channel: ChannelSpectrum;
  spectrum: BlockSpectrum;
  /** For HE-AAC, this is the spectrum of the decoded sound, which shows the treble that SBR makes. */
  decoded?: Pick<ChannelSpectrum, 'powers' | 'nyquist'> | undefined;
}

/** A figure is what the Spectrum tab draws in place of its lines. */
export interface SpectrumFigure {
  channels: NamedChannel[];
  problem: Row | undefined;
  /** These words stand in for the charts where there are no channels. */
  excuse: string | undefined;
}

export interface BandChoice {
  channel: number;
  /** This is undefined while the channel is chosen as a whole. */
  band?: number | undefined;
}

export function keyOf({ channel, band }: BandChoice): string {
  return band === undefined ? `${channel}` : `${channel}/${band}`;
}

export function choiceOf(line: { key: string } | undefined): BandChoice {
  const [channel = 0, band] = line?.key.split('/').map(Number) ?? [];
  return { channel, band };
}
