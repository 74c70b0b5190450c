import type { Block } from '../aac/block.js';
import type { AudioConfig } from '../aac/config.js';
import { type BlockOutcome, Decoder } from '../aac/decode/decoder.js';
import { type DecoderFormat, decodingObstacle } from '../aac/decode/format.js';
import type { Item } from '../items/item.js';
import { playedLength } from '../items/metadata.js';
import type { Played } from '../playout/played.js';
import type { StreamInfo } from '../read/info.js';
import { isPastSelection, isSelected, type Selection } from '../records/selection.js';
import { AacscopeError } from '../text/error.js';
import { clamp } from '../text/numbers.js';
import { FormatFinder, type PlayingFrame } from './format-finder.js';

// This writer turns what plays into samples, and cuts them to what the container and the user ask for. It decodes only
// as the samples are taken, so a long hole takes no memory for them.

/** The Main profile resets each predictor once in 240 blocks. All else that a decoder remembers dies away far sooner. */
const PRE_ROLL_BLOCKS = 256;

/** These are the samples from `from` to just below `to` of each channel. They hold until the next are taken. */
export interface Samples {
  format: DecoderFormat;
  channels: readonly Float64Array[];
  from: number;
  to: number;
  /** The first of them plays at this time, counted from the end of the priming. */
  time: number;
  item: Item;
  outcome: BlockOutcome | 'concealed';
}

/** A slot is the place of one block in the output. */
interface Slot {
  playing: PlayingFrame;
  block: Block | undefined;
  format: DecoderFormat;
  number: number;
  /** The block starts this many seconds after the stream's first. */
  start: number;
}

export class SoundWriter {
  /** This many frames came before any config, and so have neither samples nor a duration. */
  framesLeftOut = 0;
  /** No later sample is selected. */
  isPastSelection = false;
  readonly #info: Pick<StreamInfo, 'metadata'>;
  readonly #selection: Selection;
  readonly #formats = new FormatFinder((playing, format) => this.#enqueue(playing, format));
  /** The slots from `#next` on wait to be decoded. */
  #slots: Slot[] = [];
  #next = 0;
  /** These are the last slots that were not selected. */
  readonly #preRoll: Slot[] = [];
  #blockCount = 0;
  /** Times are counted from the start of the current format, so that no rounding adds up. */
  #origin: Pick<Slot, 'format' | 'number' | 'start'> | undefined;
  #seconds = 0;
  #hasEnded = false;
  #decoder: Decoder | undefined;

  constructor(info: Pick<StreamInfo, 'metadata'>, selection: Selection = {}) {
    this.#info = info;
    this.#selection = selection;
  }

  /** This is how long all that has played so far lasts, selected or not. */
  get seconds(): number {
    return Math.max(0, this.#seconds - (this.#info.metadata?.priming ?? 0));
  }

  add({ item, fate, frames }: Played): void {
    for (const frame of frames) this.#formats.add({ frame, item, isStandIn: fate === 'stand-in' });
  }

  flush(): void {
    this.#formats.flush();
    this.#hasEnded = true;
  }

  /** Decodes and returns the next samples, or undefined if none are ready. */
  take(): Samples | undefined {
    const { metadata = {} } = this.#info;
    const { priming = 0 } = metadata;
    const { frames, time } = this.#selection;
    const end = playedLength(metadata, this.#seconds);
    for (let slot = this.#slots[this.#next]; slot && !this.isPastSelection; slot = this.#slots[this.#next]) {
      const { sampleRate, samplesPerBlock } = slot.format;
      const { index } = slot.playing.item;
      const start = slot.start - priming;
      const padding = sampleAt(end - start, slot.format);
      if (padding < samplesPerBlock && !this.#hasEnded) break;
      this.#next++;
      const from = sampleAt((time?.from ?? 0) - start, slot.format);
      const to = time ? Math.min(padding, sampleAt(time.to - start, slot.format)) : padding;
      if (from < to && isSelected({ index, time: start, duration: 0 }, { frames }))
        return this.#samplesOf(slot, from, to, Math.max(0, start + from / sampleRate));
      this.isPastSelection = isPastSelection({ index, time: start }, this.#selection);
      if (this.#preRoll.push(slot) > PRE_ROLL_BLOCKS) this.#pass(this.#preRoll.shift()!);
    }
    this.#slots = this.#slots.slice(this.#next);
    this.#next = 0;
    return undefined;
  }

  #enqueue(playing: PlayingFrame, format: DecoderFormat | undefined): void {
    if (!format?.sampleRate) {
      this.framesLeftOut++;
      return;
    }
    if (this.#origin?.format !== format) this.#origin = { format, number: this.#blockCount, start: this.#seconds };
    for (let at = 0; at < playing.frame.blockCount; at++) {
      const block = playing.frame.blocks?.[at];
      refuseUndecodable(format.config, block);
      this.#slots.push({ playing, block, format, number: this.#blockCount++, start: this.#seconds });
      const samples = (this.#blockCount - this.#origin.number) * format.samplesPerBlock;
      this.#seconds = this.#origin.start + samples / format.sampleRate;
    }
  }

  #samplesOf(slot: Slot, from: number, to: number, time: number): Samples {
    while (this.#preRoll.length > 0) this.#decode(this.#preRoll.shift()!);
    const { format, playing } = slot;
    const decoded = this.#decode(slot);
    const outcome = playing.isStandIn ? 'concealed' : decoded;
    return { format, channels: this.#decoderFor(slot).samples, from, to, time, item: playing.item, outcome };
  }

  #decode(slot: Slot): BlockOutcome {
    return this.#decoderFor(slot).decode(slot.playing.frame, slot.block, slot.number);
  }

  #pass(slot: Slot): void {
    this.#decoderFor(slot).pass(slot.playing.frame, slot.block);
  }

  #decoderFor({ format }: Slot): Decoder {
    if (this.#decoder?.format !== format) this.#decoder = new Decoder(format);
    return this.#decoder;
  }
}

/** Returns the sample of a block that lies so many seconds after its start, or the nearer end of the block. */
function sampleAt(seconds: number, { sampleRate, samplesPerBlock }: DecoderFormat): number {
  return clamp(Math.round(seconds * sampleRate), 0, samplesPerBlock);
}

function refuseUndecodable(config: AudioConfig, block: Block | undefined): void {
  const obstacle = decodingObstacle(config, block);
  if (!obstacle) return;
  throw new AacscopeError(
    'unsupported',
    `The audio is ${obstacle}, which aacscope cannot decode. It can still check, cut and convert the frames.`,
  );
}
