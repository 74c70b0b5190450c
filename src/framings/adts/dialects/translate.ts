import { bigEndian, concat, copyOf, setBits } from '../../../bits/bytes.js';
import type { ByteWindow, Reader } from '../../../items/byte-window.js';
import { unwrapped } from '../../../wrappers/wrapper.js';
import type { FrameReader } from '../../framing.js';
import { type AdtsContext, PLAIN_ADTS } from '../context.js';
import { adtsCrc } from '../crc.js';
import { holdsAdtsChain } from '../detect.js';
import { type AdtsFrame, parseAdtsFrame, walkedLength } from '../frame.js';
import { readAdts } from '../framer.js';
import { CRC_BYTES, HEADER_BYTES, isProtected, isSync, MAX_FRAME_BYTES, signatureAt } from '../header.js';
import type { FoundDialect } from './dialect.js';
import {
  type Dialect,
  EMPHASIS,
  LAYOUTS,
  measure,
  WORD_ORDERS,
  type WordOrder,
  withFields,
  withWordsReversed,
} from './dialect.js';

// A stream in a dialect is translated on its way to the framer, which then reads it as it does any other.

/** Returns a stored frame in the standard's layout. Its header fields are still as they were stored. */
export function standardFrame(stored: Uint8Array, { layout }: Dialect): Uint8Array {
  if (!layout) return stored;
  const frame = LAYOUTS[layout].standard(stored);
  if (layout === 'old-header') carryOverCrc(stored, frame);
  return frame;
}

/** The CRC of an early frame covers its longer header. Where it holds, the standard frame gets the one that it needs. */
function carryOverCrc(stored: Uint8Array, frame: Uint8Array): void {
  const [check] = isProtected(signatureAt(frame, 0)) ? parseAdtsFrame(frame, PLAIN_ADTS).crcChecks : [];
  if (check?.computed === undefined) return;
  const regions = check.regions.map((region) =>
    region.bit ? { ...region, bit: region.bit + EMPHASIS.bits } : { ...region, bits: region.bits + EMPHASIS.bits },
  );
  if (adtsCrc(stored, regions) === check.stored) setBits(frame, check.bit, 8 * CRC_BYTES, check.computed);
}

/** Any two bytes could stand before a block, so they count as an undeclared CRC only if they match. */
export function walksExactly(frame: Uint8Array, dialect: Dialect = {}): boolean {
  const { trueFields, layout } = dialect;
  const context = { ...PLAIN_ADTS, dialect };
  if (walkedLength(frame, context) !== frame.length) return false;
  if (layout === 'crc-at-end') return isProtected(signatureAt(frame, 0));
  return trueFields?.protection_absent !== 0 || parseAdtsFrame(frame, context).crcStatus === 'ok';
}

export function dialectReader({ dialect, signature }: FoundDialect): FrameReader {
  return (input, output, mode) => {
    const translator = new Translator(dialect, signature);
    const read = (bytes: ByteWindow): Reader =>
      unwrapped(
        bytes,
        (stored, standard) => translator.translate(stored, standard),
        (standard) => readAdts(standard, output, mode, (frame) => translator.label(frame, standard.position)),
      );
    const { words } = dialect;
    return words ? unwrapped(input, (stored, ordered) => reverseWords(stored, ordered, words), read) : read(input);
  };
}

/** The order is tested on this many bytes, of which the first few are then put in order. */
const TESTED_BYTES = 12 * 1024;
const STEP_BYTES = 1536;
const AS_IT_IS: WordOrder = { size: 1, phase: 0 };

/** A lost byte moves the words, and a stream that is in order may have been joined on. So the order is tested as it goes. */
function* reverseWords(input: ByteWindow, output: ByteWindow, first: WordOrder): Reader {
  for (let order = first; ; order = { ...order, phase: 0 }) {
    const ahead = yield* input.look(TESTED_BYTES);
    const shown = [order, AS_IT_IS, ...WORD_ORDERS].find((tried) => holdsAdtsChain(withWordsReversed(ahead, tried)));
    order = shown ?? order;
    const { size, phase } = order;
    const wanted = Math.min(ahead.length, shown ? STEP_BYTES : TESTED_BYTES) - phase;
    if (wanted < size) break;
    const length = phase + wanted - (wanted % size);
    output.write(withWordsReversed(ahead.subarray(0, length), order), input.offset);
    input.advance(length);
  }
  // The stream's last bytes fill no word.
  input.forward(output, input.available);
}

class Translator {
  readonly #dialect: Dialect;
  readonly #signature: number;
  /** This holds the stored header of each translated frame that the framer has yet to reach, by its position there. */
  readonly #headers = new Map<number, Uint8Array>();
  readonly #contexts = new WeakMap<AdtsContext, AdtsContext>();

  constructor(dialect: Dialect, signature: number) {
    this.#dialect = dialect;
    this.#signature = signature;
  }

  *translate(input: ByteWindow, output: ByteWindow): Reader {
    const { alignment } = this.#dialect;
    for (let isInSync = false; ; ) {
      const ahead = yield* input.look(MAX_FRAME_BYTES + 2 * HEADER_BYTES + (alignment ?? 0));
      if (ahead.length === 0) return;
      const isHeader: boolean = isInSync || signatureAt(ahead, 0) === this.#signature;
      const [length, stride]: [number, number] = isHeader ? measure(ahead, 0, this.#dialect) : [0, 0];
      const isFrame: boolean = length > HEADER_BYTES;
      // The config may change from one frame to the next, but not the bits before it.
      isInSync = isFrame && bigEndian(ahead, stride, 2) === bigEndian(ahead, 0, 2);
      const end = isInSync ? stride : this.#nextHeader(ahead, isFrame ? stride : MAX_FRAME_BYTES);
      if (isFrame) this.#translateFrame(input, output, Math.min(end, length));
      else input.forward(output, end);
      if (!isFrame || !alignment || end <= length) continue;
      output.addEvent({ code: 'aligned-frames', offset: input.offset, length: end - length, facts: { alignment } });
      input.advance(end - length);
    }
  }

  /** Returns a frame that the framer has read at this position, with its stored header and the faults of its dialect. */
  label(frame: AdtsFrame, position: number): AdtsFrame {
    const header = this.#headers.get(position);
    for (const passed of this.#headers.keys()) {
      if (passed > position) break;
      this.#headers.delete(passed);
    }
    if (!header) return frame;
    const { context } = frame;
    const dialect = this.#dialect;
    const isTranslated = dialect.layout !== undefined || dialect.words !== undefined;
    const labelled = this.#contexts.get(context) ?? { ...context, dialect, isTranslated };
    this.#contexts.set(context, labelled);
    return parseAdtsFrame(concat([header, frame.bytes.subarray(HEADER_BYTES)]), labelled);
  }

  #nextHeader(bytes: Uint8Array, limit: number): number {
    let at = 1;
    while (at < Math.min(limit, bytes.length) && signatureAt(bytes, at) !== this.#signature) at++;
    return at;
  }

  /** A stream from a writer who keeps to the standard may have been joined on, and its frames are left as they are. */
  #translateFrame(input: ByteWindow, output: ByteWindow, length: number): void {
    const stored = input.peek(length);
    const isStandard = isSync(stored, 0) && walksExactly(stored);
    const frame = isStandard ? stored : standardFrame(stored, this.#dialect);
    const isLabelled = length > HEADER_BYTES && (!isStandard || this.#dialect.words !== undefined);
    if (!isLabelled) {
      input.forward(output, length);
      return;
    }
    // This hands on the events that stand before the frame.
    input.forward(output, 0);
    this.#headers.set(output.position + output.available, copyOf(frame.subarray(0, HEADER_BYTES)));
    output.write(withFields(frame, this.#dialect.trueFields), input.offset);
    input.advance(length);
  }
}
