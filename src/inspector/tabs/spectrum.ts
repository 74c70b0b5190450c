// The Spectrum tab has a line for each channel and each of its bands. It shows them as charts, above a spectrogram.
import type { Band } from '../../aac/spectrum/spectrum.js';
import { WINDOW_SEQUENCES } from '../../aac/syntax/ics-info.js';
import { walksCleanly } from '../../items/item.js';
import { count } from '../../text/words.js';
import { kilohertz } from '../model/frequency-scale.js';
import type { LoadedItem } from '../model/item-store.js';
import type { Sound } from '../model/sound.js';
import { spectraOf } from '../model/spectra.js';
import { decodedPowers } from '../model/treble.js';
import { budgetRanges } from './bit-budget.js';
import { type BitRange, type Line, type Pane, text } from './pane.js';
import { type BandChoice, keyOf, type NamedChannel } from './spectrum-figure.js';
import { flipRanges, problemRows } from './status.js';

/** Keys, the tab and the hex dump all ask for the pane of the same frame. */
const MEASURED = new WeakMap<LoadedItem, { channels: NamedChannel[]; lines: Line[] }>();

/** Without `sound`, the treble of SBR is left out. */
export function spectrumPane(loaded: LoadedItem, sound?: Sound): Pane {
  const { channels, lines } = MEASURED.get(loaded) ?? measured(loaded, sound);
  MEASURED.set(loaded, { channels, lines });
  const excuse = channels.length > 0 ? undefined : excuseFor(loaded);
  return {
    top: [],
    lines,
    colouredRanges: [...budgetRanges(loaded.syntax), ...flipRanges(loaded)],
    figure: { channels, problem: problemRows(loaded)[0], excuse },
  };
}

function measured({ item }: LoadedItem, sound: Sound | undefined): { channels: NamedChannel[]; lines: Line[] } {
  const spectra = spectraOf(item.kind === 'frame' ? item : undefined);
  const channels = spectra.flatMap((spectrum, block) =>
    spectrum.channels.map((channel, at) => {
      const name = channel.speaker ?? `channel ${at}`;
      const hasTreble = sound && item.kind === 'frame' && spectrum.sbrCrossover;
      const decoded = hasTreble ? decodedPowers(sound, item, block, at) : undefined;
      return { name: spectra.length > 1 ? `block ${block} ${name}` : name, channel, spectrum, decoded };
    }),
  );
  const lines = channels.flatMap((named, channel): Line[] => [
    { key: keyOf({ channel }), content: text([]), note: channelNote(named) },
    ...named.channel.bands.map((band, at) => bandLine(band, { channel, band: at })),
  ]);
  return { channels, lines };
}

function bandLine(band: Band, choice: BandChoice): Line {
  const { low, high, level, codebook, tool, scaleFactorBits, spectralBits } = band;
  const [field, ...otherFields] = [...spectralBits, ...scaleFactorBits].filter(({ bits }) => bits > 0);
  const bitsOf = (ranges: readonly BitRange[]): number => ranges.reduce((sum, { bits }) => sum + bits, 0);
  const size = `${count(bitsOf(spectralBits), 'bit')} + ${bitsOf(scaleFactorBits)} for scale`;
  const coding = codebook === undefined ? ['not coded'] : [`codebook ${codebook}`, ...(tool ? [tool] : []), size];
  const note = `Band ${choice.band}, ${Math.round(low)} to ${Math.round(high)} Hz: ${[decibels(level), ...coding].join(', ')}.`;
  return { key: keyOf(choice), content: text([]), field, otherFields, note };
}

function channelNote({ channel, spectrum: { block, sbrCrossover, isApproximate } }: NamedChannel): string {
  const window = WINDOW_SEQUENCES[channel.coded.info.windowSequence];
  const sbr = sbrCrossover
    ? `SBR takes over at ${kilohertz(sbrCrossover)}, and makes the rest.`
    : 'SBR is not drawn; no header has given its start.';
  return [
    block.sbr && sbr,
    isApproximate && 'Prediction, gain control and coupling are left out.',
    `Window: ${window}, with ${count(channel.bands.length, 'band')}.`,
  ]
    .filter(Boolean)
    .join(' ');
}

export function decibels(level: number): string {
  return Number.isFinite(level) ? `${level.toFixed(1)} dB` : 'silent';
}

function excuseFor({ item }: LoadedItem): string {
  if (item.kind !== 'frame')
    return item.missing
      ? `Audio is missing here: ${item.missing.estimated ? 'about ' : ''}${count(item.missing.frames, 'frame')}.`
      : 'This row is no frame, so it has no spectrum.';
  if (walksCleanly(item)) return 'This frame has no channels.';
  return item.blocks
    ? 'This frame is damaged, so it has no spectrum. The Syntax tab shows how far it can be read.'
    : 'The payload of this frame is not read, so it has no spectrum.';
}
