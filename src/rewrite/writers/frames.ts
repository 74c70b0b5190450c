import { BitWriter } from '../../bits/bit-writer.js';
import { contradiction, hasWrongConfig } from '../../framings/config-claims.js';
import type { Fix } from '../../framings/mending.js';
import { type FrameContent, hasProblem } from '../../items/item.js';
import type { Metadata } from '../../items/metadata.js';
import type { Played } from '../../playout/played.js';
import { framingOf } from '../../read/formats.js';
import { AacscopeError } from '../../text/error.js';
import { plainLacks, TAGS_LEFT_OUT } from './lacks.js';
import type { Reframer } from './reframer.js';
import type { Writer, Written } from './writer.js';

// This writer makes a plain stream. It copies the frames that are in the target's framing, and gives all others a header.

export interface FrameOptions {
  crc?: 'add' | 'strip' | undefined;
  splitBlocks?: boolean | undefined;
  /** The tags among the frames are copied. */
  keepsTags?: boolean | undefined;
  /** The metadata is to be written as a tag. */
  writesTag?: boolean | undefined;
  /** Every frame is to play by itself: it gets its own config, and loses any trailing bytes. */
  isTidy?: boolean;
}

const LACKS_CONFIG =
  'The output starts without its layout or config, so players may refuse it. Start at a frame that has one, or use --to loas.';

export class FrameWriter implements Writer {
  /** This many frames have been written. */
  frameCount = 0;
  /** This many tags have come among the frames. */
  tagCount = 0;
  readonly #reframer: Reframer;
  readonly #options: FrameOptions;
  readonly #write: (bytes: Uint8Array, frame?: FrameContent) => void;
  readonly #written: Required<Omit<Written, 'lacks'>> = { leftOut: [], caveats: [], framesLeftOut: 0 };
  /** A frame without a config of its own is read under the last that was written, which says this. */
  #inForce: Pick<FrameContent, 'config' | 'blockCount'> | undefined;

  /** `write` is given each frame of the output with the one that it stems from, and each tag alone. */
  constructor(reframer: Reframer, options: FrameOptions, write: (bytes: Uint8Array, frame?: FrameContent) => void) {
    this.#reframer = reframer;
    this.#options = options;
    this.#write = write;
  }

  add({ item, fate, frames }: Played): Fix[] | undefined {
    const written = this.#written;
    if (item.kind === 'tag' && fate === 'kept') {
      this.tagCount++;
      if (this.#options.keepsTags) this.#write(item.bytes);
      else written.leftOut = [TAGS_LEFT_OUT];
    }
    if (item.kind === 'frame' && item !== frames[0]) this.#reframer.observe(item);
    let fixes: Fix[] | undefined;
    for (const frame of frames) {
      this.#reframer.observe(frame);
      const isLate = this.#lacksConfig(frame) && frame.units !== undefined && !this.#options.isTidy;
      const output = this.#reframe(frame);
      if (isLate) fixes = [{ code: 'late-config', action: 'config-added' }];
      if (output.length === 0) written.framesLeftOut++;
      if (this.frameCount === 0 && output[0] === frame.bytes && !canStart(frame)) written.caveats.push(LACKS_CONFIG);
      this.frameCount += output.length;
      for (const bytes of output) this.#write(bytes, frame);
    }
    return fixes;
  }

  /** Writes a frame of the target's framing as it is, with whatever is wrong with it. */
  copy(frame: FrameContent): void {
    this.#reframer.observe(frame);
    this.#write(frame.bytes, frame);
    this.frameCount++;
  }

  async finish(metadata: Metadata): Promise<Written> {
    const lacks = metadata.isInStream ? [] : plainLacks(metadata, this.#reframer.target.keepsTags ? 'id3v2' : 'm4a');
    return { ...this.#written, lacks };
  }

  /** Returns the frames of the output, of which there are none if the frame cannot be carried over. */
  #reframe(frame: FrameContent): Uint8Array[] {
    const { crc, splitBlocks, isTidy } = this.#options;
    const framing = framingOf(frame);
    const isOwn = framing === this.#reframer.target;
    const source = framing.configSource?.(frame);
    const needsConfig =
      source !== undefined &&
      (isTidy || (source !== 'own' && (this.#lacksConfig(frame) || this.#inForce?.blockCount !== frame.blockCount)));
    const keepsFraming = isOwn && !needsConfig && !(splitBlocks && frame.blockCount > 1) && !hasWrongConfig(frame);
    const isCut = isTidy && hasProblem(frame, 'trailing-bytes');
    if (keepsFraming && !crc && !isCut) {
      if (source === 'own') this.#inForce = frame;
      return [frame.bytes];
    }

    const units = isCut ? bareBlocks(frame) : framing.accessUnits(frame);
    if (!units && isOwn && !crc) return [frame.bytes];
    if (!units && frame.config.objectType === 0) return [];
    if (!units)
      throw new AacscopeError('unsupported', 'The units of this LATM multiplex cannot be found. Try FFmpeg on it.');
    const isProtected = crc ? crc === 'add' : isOwn && frame.crcChecks.length > 0;
    const rebuilt = keepsFraming ? framing.rebuild?.(frame, units, isProtected) : undefined;
    this.#inForce = { config: frame.config, blockCount: 1 };
    return rebuilt ? [rebuilt] : this.#reframer.wrap(frame, units, isProtected);
  }

  /** Says whether a frame that is to be copied relies on a config that the output does not have. */
  #lacksConfig(frame: FrameContent): boolean {
    const [framing, config] = [framingOf(frame), this.#inForce?.config];
    if (framing !== this.#reframer.target || (framing.configSource?.(frame) ?? 'own') === 'own') return false;
    return !config || (config !== frame.config && contradiction(config, frame.config) !== undefined);
  }
}

/** Says whether a frame needs no config and no PCE from an earlier one. */
function canStart(frame: FrameContent): boolean {
  const { config, blocks } = frame;
  const hasOwnConfig = (framingOf(frame).configSource?.(frame) ?? 'own') === 'own';
  return hasOwnConfig && Boolean(config.channelConfiguration !== 0 || config.program || blocks?.[0]?.program);
}

function bareBlocks({ bytes, blocks }: FrameContent): Uint8Array[] | undefined {
  return blocks?.map(({ start, end }) => new BitWriter().copy(bytes, start, end - start).finish());
}
