import { AAC } from '../containers/tracks.js';
import type { OpenStream } from './model/open-stream.js';

/** Returns the number of the AAC track after the open one, or says why there is none to change to. */
export function nextTrack({ report, input }: OpenStream): number | string {
  const tracks = report.tracks?.filter(({ codec }) => codec === AAC) ?? [];
  const next = tracks[(tracks.findIndex(({ selected }) => selected) + 1) % tracks.length];
  if (!next || next.selected) return 'There is no other AAC track.';
  return input.size === undefined && !input.broadcast
    ? 'A pipe cannot be read again. Choose its track with --track.'
    : next.track;
}

export function trackWords({ report }: OpenStream): string | undefined {
  const track = report.tracks?.find(({ selected }) => selected);
  return track && `This is track ${track.track} (${track.name ?? `id ${track.id}`}), one of ${report.tracks?.length}.`;
}
