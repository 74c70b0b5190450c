import { sourceOf } from '../../src/items/source.js';
import { convertSource } from '../../src/rewrite/convert.js';
import { memorySink } from '../../src/rewrite/sink.js';

export async function convert(bytes, options, reading) {
  const sink = memorySink();
  await convertSource(sourceOf(bytes, reading), options, sink.write);
  return Buffer.from(sink.bytes());
}
