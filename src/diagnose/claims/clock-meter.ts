import { type Frame, hasProblem } from '../../items/item.js';
import { elapsed } from '../../read/stages/clock-steps.js';

/** A clock that goes back by more seconds than these has its frames out of order, and no span. */
const MAX_STEP_BACK = 1;

/** This measures how far the timestamps gain on the samples, apart from the jumps and holes that have their own findings. */
export class ClockMeter {
  /** This is the first frame's timestamp. */
  start: number | undefined;
  #gain: number | undefined;
  #isInOrder = true;
  /** A muxer that knows no times writes the same one throughout, and so claims nothing. */
  #hasMoved = false;
  #timestamp: number | undefined;
  #time = 0;

  /** The gain is in seconds, and undefined if no two timestamps could be compared. */
  get gain(): number | undefined {
    return this.#isInOrder && this.#hasMoved ? this.#gain : undefined;
  }

  add(frame: Frame): void {
    const { timestamp, time, index } = frame;
    if (index === 0) this.start = timestamp;
    if (frame.continuity || frame.isRepeat || hasProblem(frame, 'damaged-frame')) this.interrupt();
    // Muxers stretch or shorten the first sample to bring the audio into step with the video.
    else if (timestamp !== undefined && index > 0) {
      if (this.#timestamp !== undefined) {
        const passed = elapsed(this.#timestamp, timestamp);
        this.#isInOrder &&= passed > -MAX_STEP_BACK;
        this.#hasMoved ||= passed !== 0;
        this.#gain = (this.#gain ?? 0) + passed - (time - this.#time);
      }
      this.#timestamp = timestamp;
      this.#time = time;
    }
  }

  /** Leaves out the time up to the next timestamp. */
  interrupt(): void {
    this.#timestamp = undefined;
  }
}
