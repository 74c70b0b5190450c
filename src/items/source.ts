import { concat, copyOf } from '../bits/bytes.js';
import type { Playlist } from './playlist.js';
import type { ReadOptions } from './read-options.js';
import type { TransportEvent } from './transport-event.js';

export type Chunks = AsyncIterable<Uint8Array> | Iterable<Uint8Array>;

export interface RandomAccess {
  size: number;
  /** Returns `length` bytes from `position`, or fewer if the input ends first. Call it only within `fetching`. */
  read(position: number, length: number): Uint8Array;
  close?(): void;
}

/** A broadcast describes a stream that is received as it is sent. It is filled in before the first chunk comes. */
export interface Broadcast {
  /** The stream has no beginning and no end, so a cut frame at either edge of the capture is no damage. */
  isLive: boolean;
  /**
   * The server has not said whether this is a file or a live stream. It is read as a file is, but its edges are those of
   * a live stream for as long as this holds. It is cleared if the stream comes to a proper end.
   */
  mayBeLive?: boolean;
  hasIcy: boolean;
  station?: string | undefined;
  /** The chunks are the segments of this playlist or manifest, which may also be a saved one. */
  playlist?: Playlist | undefined;
}

/** Says whether the stream is live, for all that is known of it so far. */
export function seemsLive(broadcast: Broadcast | undefined): boolean {
  return broadcast?.isLive === true || broadcast?.mayBeLive === true;
}

export type OnTransportEvent = (event: Omit<TransportEvent, 'offset' | 'length'>) => void;

/** A source supplies the bytes of one input. */
export interface Source {
  /** Returns the chunks, each valid only until the next is asked for. `event` records an event before the next byte. */
  chunks(event?: OnTransportEvent): Chunks;
  /**
   * Gives random access, for a format that cannot be read in one pass. `all` holds every chunk from the first on.
   * Without this method, the input is held in memory.
   */
  seekable?(all: Chunks): Promise<RandomAccess>;
  options?: ReadOptions | undefined;
  broadcast?: Broadcast | undefined;
  /** The chunks are passed on by someone else, and may come no faster than they play. */
  mayBeSlow?: boolean | undefined;
  /** This is called if the audio ends after these seconds, which are less than the `duration` of the options. */
  onEarlyEnd?: ((seconds: number) => void) | undefined;
}

/** Chunks are this small so that the objects made from one are freed while garbage collection is still cheap. */
export const CHUNK_BYTES = 64 * 1024;

export function sourceOf(input: Uint8Array | Chunks, options?: ReadOptions): Source {
  if (!ArrayBuffer.isView(input)) return { chunks: () => input, options };
  return { chunks: () => [input], seekable: async () => inMemory(input), options };
}

/** Opens a source that can be read again for random access. */
export function randomAccessTo(source: Source): Promise<RandomAccess> {
  return source.seekable?.(source.chunks()) ?? heldInMemory(source.chunks());
}

export async function heldInMemory(all: Chunks): Promise<RandomAccess> {
  const chunks: Uint8Array[] = [];
  for await (const chunk of all) chunks.push(copyOf(chunk));
  return inMemory(concat(chunks));
}

export function inMemory(bytes: Uint8Array): RandomAccess {
  return { size: bytes.length, read: (position, length) => bytes.subarray(position, position + length) };
}

/** A kept input can be read twice, and at any position. */
export interface KeptInput extends Source {
  /** The size is undefined for a pipe or an address. */
  readonly size: number | undefined;
  read(position: number, length: number): Uint8Array;
  /** Throws if the file is no longer what was opened. */
  assertIntact(): void;
  close(): void;
}
