// This action chooses a band and a channel in the Spectrum tab.

import { clamp } from '../../text/numbers.js';
import type { State, ViewContext } from '../state.js';
import { type BandChoice, choiceOf, keyOf } from '../tabs/spectrum-figure.js';
import { chosenLine, paneOf } from '../tabs/tabs.js';

/** Moves by bands and channels. Left of the first band, the channel is chosen as a whole. */
export function stepSpectrum(state: State, context: ViewContext, steps: { bands?: number; channels?: number }): State {
  const pane = paneOf(state, context);
  const channels = pane.figure?.channels ?? [];
  if (channels.length === 0) return state;
  const before = choiceOf(chosenLine(state, pane));
  const channel = clamp(before.channel + (steps.channels ?? 0), 0, channels.length - 1);
  const band = Math.min((before.band ?? -1) + (steps.bands ?? 0), (channels[channel]?.channel.bands.length ?? 0) - 1);
  const choice: BandChoice = { channel, band: band < 0 ? undefined : band };
  return { ...state, chosen: { ...state.chosen, Spectrum: keyOf(choice) } };
}
