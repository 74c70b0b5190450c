import type { TransportEvent } from '../items/transport-event.js';

// A quirk of a container leaves the audio whole, and yet stops a known player.

const QUIRKS = {
  'empty-chunk': 'an stsc entry has no samples, at which FFmpeg stops early',
  'surplus-chunk': 'there are more chunk offsets than chunks, for which Firefox refuses the file',
  'no-sync-samples': 'no audio sample is flagged as a sync sample, so ExoPlayer stays silent',
  'denied-audio': 'the FLV header says that there is no audio, so ExoPlayer stays silent',
};

export type ContainerQuirk = keyof typeof QUIRKS;

export function quirkEvent(quirk: ContainerQuirk, offset: number): TransportEvent {
  return { code: 'container-quirk', offset, length: 0, detail: QUIRKS[quirk] };
}
