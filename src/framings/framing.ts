// Every framing stands behind this interface. An optional member that is absent is something that the framing cannot do.

import type { AudioConfig } from '../aac/config.js';
import type { ProgramConfig } from '../aac/program.js';
import type { FieldTree } from '../bits/field-tree.js';
import type { ByteWindow, Reader } from '../items/byte-window.js';
import type { FileType } from '../items/file-type.js';
import type { FrameContent, FrameContext } from '../items/item.js';
import type { ReadMode } from '../items/read-options.js';
import type { Sequence } from '../items/sequence.js';
import type { GroupMending, Mending, MendRequest } from './mending.js';

/** A frame reader turns a byte stream into frames, tags and gaps. */
export type FrameReader = (input: ByteWindow, output: Sequence, mode: ReadMode) => Reader;

/** A probe returns a reader if the first bytes show its framing. It throws if they do, but cannot be read. */
export type Probe = (head: Uint8Array, trueConfig?: AudioConfig) => FrameReader | undefined;

/** A unit writer puts one access unit, which stems from the frame `source`, into a frame of its own. */
export type UnitWriter = (unit: Uint8Array, withCrc: boolean, source: FrameContent) => Uint8Array;

export interface FramingWriter {
  /** Says why the framing cannot signal this configuration, or returns undefined if it can. */
  obstacle(config: AudioConfig): string | undefined;
  /** Prepares to write units like those of `first`. `program` is the last PCE that came among the blocks. */
  open(config: AudioConfig, first: FrameContent, program: ProgramConfig | undefined): UnitWriter;
  /** The framing's frames can be given a CRC. */
  canProtect: boolean;
  /** The framing's frames can hold several of an encoder's blocks, and tell of its bit reservoir. */
  packing?: {
    maxBlocks: number;
    maxBytes: number;
    /** `reserve` is the bits in the reservoir after these blocks. A variable bit rate has none. */
    pack(config: AudioConfig, blocks: readonly Uint8Array[], withCrc: boolean, reserve?: number): Uint8Array;
  };
  /** FFmpeg and its player call the framing by this name, if they can read it. */
  ffmpegName?: string;
}

export interface Framing<Id extends string = string> extends FileType<Id> {
  /** Detection asks every framing for strong evidence, then for weak evidence, and last for a slow search. */
  probes: { strong?: Probe; weak?: Probe; slow?: Probe };
  /** The next frame can be found after a fault, and so a stream can also be joined at any byte. */
  canResync: boolean;
  /** The headers alone give the frames, so `ReadMode.skipWalk` has an effect. */
  canSkipWalk?: boolean;
  /** Players expect tags among its frames, so a conversion within the framing keeps them. */
  keepsTags?: boolean;
  /** Frames lie on a fixed grid and under error correction, so their bytes may differ from those of the input. */
  hasErrorCorrection?: boolean;
  /** These keys of a frame's header, such as its length, follow from the rest of the frame. */
  derivedFields?: readonly string[];

  /** Parses one frame again, in the context that it was first read in. */
  parse(bytes: Uint8Array, context: FrameContext, tree?: FieldTree): FrameContent;
  /** Reads the header that many frames share into `tree`, and returns its bytes. */
  sharedHeader?(context: FrameContext, tree: FieldTree): Uint8Array;
  /** Says where a frame's config is, in a framing whose frames need not each have one. */
  configSource?(frame: FrameContent): 'own' | 'earlier' | 'later';
  /** Returns the frame's access units, or undefined if they cannot be told apart. */
  accessUnits(frame: FrameContent): Uint8Array[] | undefined;
  /** Adjusts a configuration for use in another framing. */
  exportConfig?(config: AudioConfig): AudioConfig;

  writer?: FramingWriter;
  /** Builds a frame with the header of `model` and other units. Returns undefined if one frame cannot hold them. */
  rebuild?(model: FrameContent, units: readonly Uint8Array[], withCrc: boolean): Uint8Array | undefined;
  /** Builds a frame of `block` in the manner of `model`, to stand in for a lost one of `blockCount` blocks. */
  standIn?(model: FrameContent, block: Uint8Array, blockCount: number): FrameContent;
  /** Says how the faults of a frame's own header and CRC are cured, or returns undefined if it has none that can be. */
  mend?(frame: FrameContent, request: MendRequest): Mending | undefined;
  groupMending?: GroupMending;
}

/** A framing that has a writer can be the target of a conversion. */
export type Target<Id extends string = string> = Framing<Id> & { writer: FramingWriter };
