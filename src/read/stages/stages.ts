import type { Frame, Gap, Item, ItemStage } from '../../items/item.js';
import type { ReadMode } from '../../items/read-options.js';
import { type Broadcast, seemsLive } from '../../items/source.js';
import { framingOf } from '../formats.js';
import { HabitFinder } from './habit-finder.js';
import { Ledger } from './ledger.js';
import { RepeatFinder } from './repeats.js';
import { LastSegment, labelItem } from './segment-labels.js';
import { Timekeeper } from './timekeeper.js';

// Every item passes through these stages, which find what no frame shows by itself.

/** Habits settle which frames are damaged. Repeats come next, since they set the clock back, and the ledger comes last. */
export class Stages {
  readonly #broadcast: Broadcast | undefined;
  readonly #chain: readonly [ItemStage, ...ItemStage[]];
  readonly #ledger: Ledger;
  readonly #lastSegment = new LastSegment();
  /** These gaps passed as the edges of a capture, while the input might still have been live. */
  readonly #edges: Gap[] = [];

  /** What `broadcast` says is known only once the first chunk has come. */
  constructor(emit: (item: Item) => void, broadcast: Broadcast | undefined, { isHeadersOnly, isWatched }: ReadMode) {
    const send = (item: Item): void => {
      if (broadcast?.playlist) this.#lastSegment.add(item, broadcast.playlist);
      if (broadcast?.mayBeLive && item.kind === 'gap' && item.causedBy === 'capture-edge') this.#edges.push(item);
      emit(isHeadersOnly && item.kind === 'frame' ? unwalked(item) : item);
    };
    const ledger = new Ledger(send, () => broadcast?.isLive ?? false);
    const timekeeper = new Timekeeper(
      (item) => {
        if (broadcast?.playlist) labelItem(item, broadcast.playlist);
        ledger.add(item);
      },
      () => !isWatched && !seemsLive(broadcast),
    );
    const repeats = new RepeatFinder((item) => timekeeper.add(item));
    this.#broadcast = broadcast;
    this.#ledger = ledger;
    this.#chain = [new HabitFinder((item) => repeats.add(item)), repeats, timekeeper, ledger];
  }

  add(item: Item): void {
    this.#chain[0].add(item);
  }

  /** Hands on all that waits, and then what only the end shows. `isWhole` says that no audio was to follow. */
  finish(isWhole: boolean): void {
    for (const stage of this.#chain) stage.flush();
    const { playlist, mayBeLive } = this.#broadcast ?? {};
    const shortfall = isWhole && playlist && this.#lastSegment.shortfall(playlist);
    const cutEdges = mayBeLive ? [] : this.#edges.map(({ causedBy: _, ...gap }): Gap => ({ ...gap, isRevised: true }));
    for (const item of [...(shortfall ? [shortfall] : []), ...cutEdges]) {
      this.#ledger.add(item);
      this.#ledger.flush();
    }
  }
}

/** Cuts back a frame that was parsed in full to find its place, so that all frames have one shape. */
function unwalked(frame: Frame): Frame {
  if (!frame.blocks || frame.problems.length || !framingOf(frame).canSkipWalk) return frame;
  const crcStatus = frame.crcStatus === 'absent' ? 'absent' : 'unchecked';
  return { ...frame, blocks: undefined, crcChecks: [], crcStatus };
}
