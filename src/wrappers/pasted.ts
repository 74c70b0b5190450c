// A dump of a file is text that spells its bytes. This wrapper lies outside all others, and offsets count those bytes.

import { concat, copyOf } from '../bits/bytes.js';
import type { Chunks } from '../items/source.js';
import { decodeText, markedEncoding } from '../text/decode.js';
import { AacscopeError } from '../text/error.js';
import { type Pasted, readPasted } from '../text/pasted/read-pasted.js';

/** The layout of a dump shows only in all of its lines, so the text is held in memory, up to this size. */
const MAX_TEXT_MIB = 64;
const BYTE_ORDER_MARK_BYTES = 2;
/** Audio shows within its first bytes that it is not text, so a chunk is decoded in steps. */
const STEP_BYTES = 4096;
/** A log may hold white space and the escapes of colours. A long run of invalid characters is padding, such as FF. */
// biome-ignore lint/suspicious/noControlCharactersInRegex: the escape character is meant.
const NOT_TEXT = /(?![\s\u001b\u0080-\u009f])\p{Cc}|\ufffd{64}/u;

/** Yields the bytes that the input spells if it is all text that spells some, and otherwise the input as it is. */
export async function* spelledChunks(
  chunks: Chunks,
  onPasted?: (pasted: Pasted) => void,
): AsyncGenerator<Uint8Array, void> {
  let held: HeldText | undefined = new HeldText();
  for await (const chunk of chunks) {
    if (held?.take(chunk)) continue;
    if (held) yield* held.chunks;
    held = undefined;
    yield chunk;
  }
  if (!held) return;
  const text = concat(held.chunks);
  const pasted = readPasted(decodeText(text));
  if (pasted) onPasted?.(pasted);
  yield pasted?.bytes ?? text;
}

/** This holds the start of an input for as long as all of it may be text. */
class HeldText {
  readonly chunks: Uint8Array[] = [];
  #size = 0;
  #decoder: InstanceType<typeof TextDecoder> | undefined;

  /** Keeps the chunk and returns true, unless it shows that the input is not text. */
  take(chunk: Uint8Array): boolean {
    if (!this.#mayBeText(chunk)) return false;
    this.#size += chunk.length;
    if (this.#size > MAX_TEXT_MIB * 1024 * 1024) {
      throw new AacscopeError(
        'not-aac',
        `This is text, not AAC. A dump is read up to ${MAX_TEXT_MIB} MiB: turn a larger one into bytes first, as with xxd -r.`,
      );
    }
    this.chunks.push(copyOf(chunk));
    return true;
  }

  #mayBeText(chunk: Uint8Array): boolean {
    if (this.#size + chunk.length < BYTE_ORDER_MARK_BYTES) return true;
    const unseen = this.#decoder || this.#size === 0 ? chunk : concat([...this.chunks, chunk]);
    this.#decoder ??= new TextDecoder(markedEncoding(unseen) ?? 'utf-8');
    for (let at = 0; at < unseen.length; at += STEP_BYTES) {
      if (NOT_TEXT.test(this.#decoder.decode(unseen.subarray(at, at + STEP_BYTES), { stream: true }))) return false;
    }
    return true;
  }
}
