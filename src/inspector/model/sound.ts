import { Decoder, isSameCore } from '../../aac/decode/decoder.js';
import { type DecoderFormat, decoderFormat, decodingObstacle } from '../../aac/decode/format.js';
import { FULL_SCALE } from '../../aac/spectrum/scaling.js';
import { audioPropertiesOf } from '../../items/frame-audio.js';
import { type Frame, walksCleanly } from '../../items/item.js';

// This model decodes the frames near the cursor as they are, so that damage shows in their samples.

/** SBR's values build on each other, so a decoder follows them from this many frames back. Encoders start afresh sooner. */
const PASSED_FRAMES = 40;
/** A decoder that starts anew also decodes these frames before the wanted one, so that steps back find them ready. */
const FRAMES_AHEAD = 6;
const KEPT_FRAMES = 64;

export interface FrameSound {
  format: DecoderFormat;
  /** These are the samples of each speaker, where full scale is 1. */
  channels: Float32Array[];
}

export class Sound {
  readonly #frame: (index: number) => Frame | undefined;
  readonly #kept = new Map<number, FrameSound>();
  /** The decoder is ready for the frame `next`. */
  #running: { decoder: Decoder; next: number } | undefined;

  constructor(frame: (index: number) => Frame | undefined) {
    this.#frame = frame;
  }

  /** Returns undefined past the ends of the stream, and for audio that cannot be decoded. */
  of(index: number): FrameSound | undefined {
    const known = this.#kept.get(index);
    const frame = known ? undefined : this.#frame(index);
    if (!frame) return known;
    if (!frame.config.sampleRate || decodingObstacle(frame.config, frame.blocks?.[0])) return undefined;
    const isRunning = this.#running?.next === index && goesOnWith(this.#running.decoder.format, frame);
    const decoder = (isRunning && this.#running?.decoder) || this.#startBefore(frame);
    this.#running = { decoder, next: index + 1 };
    return this.#decode(decoder, frame);
  }

  #startBefore(frame: Frame): Decoder {
    const audio = audioPropertiesOf(frame);
    const before = Array.from({ length: audio.sbr === false ? FRAMES_AHEAD + 1 : PASSED_FRAMES }, (_, back) =>
      this.#frame(frame.index - back - 1),
    ).filter((earlier) => earlier !== undefined);
    // A damaged or silent frame does not show its own format.
    const like = [frame, ...before].find((one) => walksCleanly(one) && one.blocks?.[0]?.hasSpectrum) ?? frame;
    const decoder = new Decoder(decoderFormat(audioPropertiesOf(like)));
    for (const earlier of before.reverse()) {
      const back = frame.index - earlier.index;
      if (back > FRAMES_AHEAD + 1) for (const block of earlier.blocks ?? []) decoder.pass(earlier, block);
      else this.#decode(decoder, earlier, back <= FRAMES_AHEAD && goesOnWith(decoder.format, earlier));
    }
    return decoder;
  }

  #decode(decoder: Decoder, frame: Frame, isKept = true): FrameSound {
    const { format } = decoder;
    const channels = format.speakers.map(() => new Float32Array(frame.blockCount * format.samplesPerBlock));
    for (let block = 0; block < frame.blockCount; block++) {
      decoder.decode(frame, frame.blocks?.[block], frame.index * frame.blockCount + block);
      for (const [at, samples] of decoder.samples.entries())
        channels[at]?.set(
          samples.subarray(0, format.samplesPerBlock).map((sample) => sample / FULL_SCALE),
          block * format.samplesPerBlock,
        );
    }
    const sound = { format, channels };
    if (isKept) this.#kept.set(frame.index, sound);
    for (const index of this.#kept.keys()) if (this.#kept.size > KEPT_FRAMES) this.#kept.delete(index);
    return sound;
  }
}

function goesOnWith(format: DecoderFormat, frame: Frame): boolean {
  if (!walksCleanly(frame)) return true;
  const { config, coreChannels, sbr = format.hasSbr, ps = format.hasPs } = audioPropertiesOf(frame);
  return (
    isSameCore(config, format.config) &&
    coreChannels === format.coreChannels &&
    sbr === format.hasSbr &&
    ps === format.hasPs
  );
}
