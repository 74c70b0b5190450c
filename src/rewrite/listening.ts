import type { Target } from '../framings/framing.js';
import type { Frame } from '../items/item.js';
import { AS_IT_DECODES } from '../playout/played.js';
import { playout } from '../playout/playout.js';
import { FrameWriter } from './writers/frames.js';
import { Reframer } from './writers/reframer.js';

/** Yields what plays of these frames in the target's framing, as fast as a player takes it. */
export function* listening(frames: Iterable<Frame>, target: Target): Generator<Uint8Array> {
  const ready: Uint8Array[] = [];

  const writer = new FrameWriter(new Reframer(target), { isTidy: true }, (bytes) => ready.push(bytes));
  const stage = playout(AS_IT_DECODES, (played) => writer.add(played));
  for (const frame of frames) {
    stage.add(frame);
    yield* ready.splice(0);
  }
  stage.flush();
  yield* ready;
}
