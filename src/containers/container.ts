// Every container stands behind this interface. It finds tracks and packets, and leaves the audio to a framing.

import type { ByteWindow, Reader } from '../items/byte-window.js';
import type { Excerpt } from '../items/excerpt.js';
import type { FileType } from '../items/file-type.js';
import type { FrameContent } from '../items/item.js';
import type { Metadata } from '../items/metadata.js';
import type { Patch } from '../items/patch.js';
import type { ReadOptions } from '../items/read-options.js';
import type { RandomAccess } from '../items/source.js';
import type { MeasureAppended } from './appended-stream.js';
import type { Describe } from './outline/part.js';
import type { TrackList } from './tracks.js';

/** This is what a container needs to open an input. */
export interface ContainerInput {
  input: ByteWindow;
  /** These are the first bytes of `input`. */
  head: Uint8Array;
  /** The user asked for this audio track. */
  track: number | undefined;
  options: ReadOptions;
  /** Names the codec of some payload, where the payload shows it. */
  identifyCodec(payload: Uint8Array): string | undefined;
  /** Names the framing of a payload that is AAC. */
  identifyFraming(payload: Uint8Array): 'ADTS' | 'LOAS' | undefined;
  /** Returns the frames of ADTS that fill a payload, or undefined if it is anything else. */
  framesIn(payload: Uint8Array): FrameContent[] | undefined;
  measureAppended: MeasureAppended;
  /** Gives random access to the whole input. From then on, no more bytes come into `input`. */
  randomAccess(): Reader<RandomAccess>;
}

/** A `unit` packet is one bare access unit. The `stream` packets of a track join into ADTS or LOAS. */
export type PacketKind = 'unit' | 'stream';

/** A capture carries the access units of RTP, or the bytes of a file, in which `track` is the one to read. */
export type Carried = { kind: 'units' } | { kind: 'file'; track: number | undefined; station: string | undefined };

export interface Demuxer extends TrackList {
  /** Only a capture of packets has this. */
  capture?: Excerpt & { carried: Carried };
  metadata?: Metadata;
  /** A container that can have `either` kind of packets says here which this track has. */
  packets?: PacketKind;
  /** Writes the bytes of the selected track to `output`, and marks each packet there. */
  demux(input: ByteWindow, output: ByteWindow): Reader;
}

/** This is the damage of one track that a repair means to mend without moving a byte. */
export interface InPlaceDamage {
  trackId: number | undefined;
  /** All samples lie this many bytes after the offsets that the index gives. */
  shift: number;
  /** These samples are to be overwritten. Their offsets are the true ones. */
  samples: readonly { offset: number; length: number }[];
}

export interface Container<Id extends string = string, Kind = PacketKind | 'either'> extends FileType<Id> {
  packets: Kind;
  /**
   * The container's index counts from the file's first byte, so it is probed before any wrapper or tag is taken off.
   */
  isIndexed: boolean;
  /** Says whether a short head is already enough to recognise the container. */
  showsIn(head: Uint8Array): boolean;
  /** Returns undefined if the input is not of this container, and throws if it is but has no AAC to read. */
  open(input: ContainerInput): Reader<Demuxer | undefined>;
  /** Opens a file that has lost its start, by an index at its end. Returns undefined if it has none of this container. */
  openByEnd?(input: ContainerInput): Reader<Demuxer | undefined>;
  /**
   * Returns the patches that put the index right, in a container that can be mended where it lies. It throws if that, or
   * overwriting the samples, could harm anything else.
   */
  indexPatches?(file: RandomAccess, damage: InPlaceDamage): Reader<Patch[]>;
  /** Loads the code that describes a file of this container as a tree, which no reading needs. */
  loadDescription?(): Promise<{ describe: Describe }>;
}
