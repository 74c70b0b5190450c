// This file joins the fragments of IP datagrams, in whatever order they come.

import { detached, joinPayloads, type Payload, sentLength } from '../payload.js';
import { RecentEntries } from '../recent.js';
import type { Datagram } from './ip.js';

interface Unfinished {
  /** These are the fragments by their place in the datagram. */
  parts: Map<number, Payload>;
  /** The last fragment gives the datagram's length. */
  length?: number;
  since: number;
}

const MAX_UNFINISHED = 64;
const MAX_FRAGMENTS = 256;
/** A sender soon uses an id again, so older fragments belong to another datagram. */
const MAX_SECONDS = 2;

export class Fragments {
  readonly #unfinished = new RecentEntries<Unfinished>(MAX_UNFINISHED);

  /** Returns the whole payload of the datagram, once all of it has come. */
  add({ source, destination, protocol, payload, fragment }: Datagram, seconds: number): Payload | undefined {
    if (!fragment) return payload;
    const key = `${source} ${destination} ${protocol} ${fragment.id}`;
    let datagram = this.#unfinished.get(key);
    if (!datagram || seconds - datagram.since > MAX_SECONDS || datagram.parts.size >= MAX_FRAGMENTS)
      datagram = this.#unfinished.set(key, { parts: new Map(), since: seconds });
    if (sentLength(payload) > 0) datagram.parts.set(fragment.at, detached(payload));
    if (fragment.isLast) datagram.length = fragment.at + sentLength(payload);
    const chain: Payload[] = [];
    let end = 0;
    for (let part = datagram.parts.get(0); part; part = datagram.parts.get(end)) {
      chain.push(part);
      end += sentLength(part);
    }
    if (end !== datagram.length) return undefined;
    this.#unfinished.delete(key);
    return joinPayloads(chain);
  }
}
