import type { AudioProperties } from '../aac/audio-properties.js';
import { type DecoderFormat, decoderFormat } from '../aac/decode/format.js';
import { Segments } from '../diagnose/checks/segments.js';
import type { FrameContent, Item } from '../items/item.js';

// Rate and channels must be known before the first sample, yet SBR and parametric stereo may show only some frames on.
// So frames wait here until their segment is settled, by the same rules that divide a report into segments.

/** Encoders send an SBR header at least once a second, which is well within this many frames. */
const MAX_WAITING = 128;

/** This is one frame of what plays, with the item of the input that it stems from or stands in for. */
export interface PlayingFrame {
  frame: FrameContent;
  item: Item;
  isStandIn: boolean;
}

export class FormatFinder {
  readonly #emit: (playing: PlayingFrame, format: DecoderFormat | undefined) => void;
  readonly #segments: Segments = new Segments(0, () => this.#release(this.#segments.differingFrames));
  readonly #waiting: PlayingFrame[] = [];
  /** The format stems from these properties, as they were then. */
  #known: { audio: AudioProperties; format: DecoderFormat } | undefined;

  /** The format is the same object as long as one decoder can go on. It is undefined while no frame has had a config. */
  constructor(emit: (playing: PlayingFrame, format: DecoderFormat | undefined) => void) {
    this.#emit = emit;
  }

  add(playing: PlayingFrame): void {
    const segments = this.#segments;
    this.#waiting.push(playing);
    segments.add(playing.frame, playing.item);
    if (segments.isSettled) this.#release(0);
    else if (this.#waiting.length > MAX_WAITING) this.#release(Math.min(segments.differingFrames, MAX_WAITING / 2));
  }

  flush(): void {
    this.#release(0);
  }

  /** Hands on the waiting frames, but for the last `kept`, as part of the current segment. */
  #release(kept: number): void {
    const { audio } = this.#segments;
    const format = audio && this.#formatOf(audio);
    while (this.#waiting.length > kept) this.#emit(this.#waiting.shift()!, format);
  }

  #formatOf(audio: AudioProperties): DecoderFormat {
    if (!this.#known || !decodesAlike(this.#known.audio, audio))
      this.#known = { audio: { ...audio }, format: decoderFormat(audio) };
    return this.#known.format;
  }
}

function decodesAlike(a: AudioProperties, b: AudioProperties): boolean {
  return a.config === b.config && a.coreChannels === b.coreChannels && !a.sbr === !b.sbr && !a.ps === !b.ps;
}
