// A capture of packets is an excerpt of a transfer: it starts and stops where the user did, and holds the transfer's own bytes.

import type { AudioConfig } from '../aac/config.js';
import type { Item } from './item.js';

export interface Excerpt {
  /** Says whether the capture, and not the sender, made this edge of the audio. A frame that is cut there is no damage. */
  isOpenAt(edge: 'start' | 'end'): boolean;
  /** Returns an item as it counts in a capture, with the number of its packet, or undefined if it does not count. */
  adopt(item: Item): Item | undefined;
  /** Returns the line of SDP that would announce the stream with this config, where a line of SDP has announced it. */
  fmtpLine?: ((config: AudioConfig) => string) | undefined;
}
