// With --headers-only, neighbouring frames differ in six numbers. Filling those into a template is what makes it quick.

import { bigEndian } from '../../bits/bytes.js';
import { frameRecord } from '../../diagnose/frame-record.js';
import { isAdts } from '../../framings/adts/frame.js';
import type { Frame } from '../../items/item.js';
import { rounded } from '../../text/numbers.js';

/** The text of a frame's JSON around `frameLength` and `bufferFullness`, from the header on. */
interface Template {
  key: number;
  before: string;
  after: string;
}

let template: Template | undefined;

/** The same text as `JSON.stringify` gives; undefined for a frame that has more to say. */
export function unwalkedJson(frame: Frame): string | undefined {
  if (frame.blocks || frame.problems.length || !isAdts(frame)) return undefined;
  const { index, offset, length, time, header } = frame;
  // The header's first 30 bits, and its last two.
  const key = (bigEndian(frame.bytes, 0, 4) & ~3) | header.numberOfRawDataBlocksInFrame;
  if (template?.key !== key) {
    const [, before = '', after = ''] =
      /(,"header":.*"frameLength":)\d+,"bufferFullness":\d+(.*)/.exec(JSON.stringify(frameRecord(frame))) ?? [];
    template = { key, before, after };
  }
  // Numbers in a template would go through the engine's cache of number strings, which keeps the collector busy.
  const place = JSON.stringify({ index, offset, length, time: rounded(time, 6) }).slice(0, -1);
  return `${place}${template.before}${header.frameLength},"bufferFullness":${header.bufferFullness}${template.after}`;
}
