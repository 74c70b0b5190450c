import type { ByteWindow, Reader } from '../items/byte-window.js';

/** Probing reads up to this much, since the audio and what describes it may come late among video. */
const MAX_PROBE_BYTES = 16 * 1024 * 1024;
const GROWTH = 4;

/** Probes ever more of the input, without consuming it, until the result is enough or there is no more to try. */
export function* probeHead<Result>(
  input: ByteWindow,
  head: Uint8Array,
  probe: (bytes: Uint8Array) => Result,
  isEnough: (result: Result) => boolean,
): Reader<Result> {
  let [bytes, result] = [head, probe(head)];
  while (!isEnough(result)) {
    const more = yield* input.look(Math.min(GROWTH * bytes.length, MAX_PROBE_BYTES));
    if (more.length <= bytes.length) break;
    [bytes, result] = [more, probe(more)];
  }
  return result;
}
