import type { Target } from '../../framings/framing.js';
import type { Metadata } from '../../items/metadata.js';
import { writeId3v2 } from '../../wrappers/tags/id3v2-writer.js';
import type { OpenScratch, Sink, Write } from '../sink.js';
import { type FrameOptions, FrameWriter } from './frames.js';
import { plainLacks } from './lacks.js';
import { Reframer } from './reframer.js';
import type { Written } from './writer.js';

// This writer makes a plain stream behind an ID3v2 tag. What the tag says is known only at the end, so the frames wait.

class TaggedWriter extends FrameWriter {
  readonly #write: Write;
  readonly #scratch: Sink;

  constructor(reframer: Reframer, options: FrameOptions, write: Write, scratch: Sink) {
    super(reframer, options, (bytes) => scratch.write(bytes));
    this.#write = write;
    this.#scratch = scratch;
  }

  override async finish(metadata: Metadata): Promise<Written> {
    this.#write(writeId3v2(metadata));
    for await (const chunk of this.#scratch.chunks()) this.#write(chunk);
    const written = await super.finish({});
    // The stream's first tag has been written anew, so only later ones are left out.
    const leftOut = metadata.isInStream && this.tagCount === 1 ? [] : written.leftOut;
    return { ...written, leftOut, lacks: plainLacks(metadata, 'written') };
  }
}

/** Returns a writer of the target's frames. With `writesTag`, it writes the metadata too, if the target takes a tag. */
export function plainWriter(
  target: Target,
  options: FrameOptions,
  write: Write,
  openScratch: OpenScratch,
): FrameWriter {
  const reframer = new Reframer(target);
  return options.writesTag && target.keepsTags
    ? new TaggedWriter(reframer, options, write, openScratch())
    : new FrameWriter(reframer, options, (bytes) => write(bytes));
}
