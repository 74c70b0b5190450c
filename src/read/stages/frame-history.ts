// A frame history remembers the last frames by a hash each, and finds where a frame has occurred before.

/** This many frames are over an hour and a half of audio, in 2 MiB. */
const CAPACITY = 1 << 18;
const BUCKETS = 1 << 14;
/** A search looks at no more entries than this, however often silence has filled their bucket. */
const MAX_SEARCH = 1024;
/** Coded audio is like noise, so this many of a frame's bytes tell it from others. */
const SAMPLED_BYTES = 24;
const FNV_PRIME = 0x01000193;

export function frameHash(bytes: Uint8Array): number {
  const stride = Math.ceil(bytes.length / SAMPLED_BYTES);
  let hash = Math.imul(bytes.length, FNV_PRIME);
  for (let at = bytes.length - 1; at >= 0; at -= stride) hash = Math.imul(hash ^ (bytes[at] as number), FNV_PRIME);
  return hash ^ (hash >>> 15);
}

export class FrameHistory {
  /** This many frames have been added. A frame's position is the number of those before it. */
  length = 0;
  readonly #hashes = new Int32Array(CAPACITY);
  /** These two hold a position plus 1, or 0 for none: that of each bucket's last frame, and of the one before each. */
  readonly #latest = new Uint32Array(BUCKETS);
  readonly #earlier = new Uint32Array(CAPACITY);

  add(hash: number): void {
    const [slot, bucket] = [this.length % CAPACITY, hash & (BUCKETS - 1)];
    this.#hashes[slot] = hash;
    this.#earlier[slot] = this.#latest[bucket] as number;
    this.#latest[bucket] = ++this.length;
  }

  hashAt(position: number): number | undefined {
    return position < this.length ? this.#hashes[position % CAPACITY] : undefined;
  }

  /** Returns up to `limit` positions of frames with this hash, with the latest first. */
  positionsOf(hash: number, limit: number): number[] {
    const positions: number[] = [];
    const oldest = Math.max(0, this.length - CAPACITY);
    let position = (this.#latest[hash & (BUCKETS - 1)] as number) - 1;
    for (let left = MAX_SEARCH; left > 0 && position >= oldest && positions.length < limit; left--) {
      if (this.hashAt(position) === hash) positions.push(position);
      position = (this.#earlier[position % CAPACITY] as number) - 1;
    }
    return positions;
  }
}
