import type { Fix } from '../../framings/mending.js';
import type { Metadata } from '../../items/metadata.js';
import type { Played, Policy } from '../../playout/played.js';
import { playout } from '../../playout/playout.js';
import { type Reading, readEach } from '../../read/open.js';
import type { Write } from '../sink.js';
import type { Lack } from './lacks.js';

// A writer puts what plays into one kind of output. It never judges a frame, and it says what it could not keep.

export interface Writer {
  /** Returns the fixes that only this output needs, if there are any. */
  add(played: Played): readonly Fix[] | undefined;
  room?: Policy['room'];
  finish(metadata: Metadata): Promise<Written>;
}

export interface Written {
  /** These sentences say what the input has and the output has no place for. */
  leftOut: string[];
  /** These are the parts of the metadata that the output does not have. */
  lacks?: Lack[];
  /** These say why players may fail on the output, as far as the writer sees that. */
  caveats?: string[];
  /** This many frames played and could not be written, since their units or their config are not known. */
  framesLeftOut?: number;
}

/** Plays a reading out into a writer. `onPlayed` sees each record after the writer has, with the writer's fixes. */
export async function writeOut(
  reading: Reading,
  policy: Policy,
  writer: Writer,
  onPlayed: (played: Played) => void,
): Promise<void> {
  const stage = playout({ ...policy, room: writer.room }, (played) => {
    const fixes = writer.add(played);
    onPlayed(fixes ? { ...played, fixes: [...played.fixes, ...fixes] } : played);
  });
  await readEach(reading, (item) => stage.add(item));
  stage.flush();
}

/** Returns a writer for a framing that cannot be written anew, but whose frames and headers can be copied. */
export function copyWriter(write: Write): Writer {
  return {
    add({ item, fate, frames }) {
      if (fate === 'kept' && (item.kind === 'tag' || item.kind === 'group')) write(item.bytes);
      for (const { bytes } of frames) write(bytes);
      return undefined;
    },
    finish: async () => ({ leftOut: [] }),
  };
}
