import type { Format } from './items.js';
import type { ReadOptions } from './read-options.js';
import type { Container } from './tracks.js';
import type { WrapperName } from './wrappers/wrapper.js';

/** What a reading has learnt of the stream as a whole. */
export interface StreamInfo {
  format: Format;
  wrappers: WrapperName[];
  /** Of the input, so far. */
  bytes: number;
  container?: Container;
  station?: string;
  /** What it was read with. */
  options?: ReadOptions | undefined;
}
