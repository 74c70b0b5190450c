import { AAC_TYPES } from './probe.js';
import type { ElementaryStream, Tables } from './tables.js';

// New tables may move a track to another PID, or replace its program. This file says where the track then is.

/** This is where the tables last had the track. */
export interface TrackPlace {
  pid: number;
  program?: number;
  streamType?: number;
  /** These are the PIDs of the program's tracks of that kind, in the order of its map. */
  siblings?: readonly number[];
}

/** Returns the track's place under the tables as they are now. While they do not list it, it is awaited where it was. */
export function followTrack(tables: Tables, place: TrackPlace): TrackPlace {
  const { pid, siblings = [] } = place;
  const own = tables.streams.get(pid);
  const known = place.program ?? own?.program;
  if (known === undefined) return place;
  const [program, streamType] = [tables.successors.get(known) ?? known, place.streamType ?? own?.streamType ?? 0];
  const listed = [...tables.streams]
    .filter(([other, stream]) => stream.program === program && (other === pid || isLike(stream, streamType)))
    .map(([other]) => other);
  const fresh = listed.filter((other) => !siblings.includes(other));
  const rank = siblings.indexOf(pid);
  const haveAllMoved =
    listed.length === siblings.length &&
    fresh.length > 0 &&
    fresh.length >= listed.length - 1 &&
    listed.indexOf(pid) !== rank;
  // A PID that another track has had is that track's, unless all have moved up.
  const next = haveAllMoved ? listed[rank] : listed.includes(pid) ? pid : fresh.find((other) => other === listed[rank]);
  return next === undefined ? { ...place, program } : { pid: next, program, streamType, siblings: listed };
}

function isLike(stream: ElementaryStream, streamType: number): boolean {
  return stream.streamType === streamType || AAC_TYPES.includes(stream.streamType);
}
