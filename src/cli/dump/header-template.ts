// With --headers-only, neighbouring frames differ in six numbers. Filling those into a template is what makes it quick.

import { bigEndian } from '../../bits/bytes.js';
import { frameRecord } from '../../diagnose/frame-record.js';
import { isAdts } from '../../framings/adts/frame.js';
import type { Frame } from '../../items/item.js';
import { rounded } from '../../text/numbers.js';

/**
 * A template holds the text of a frame's JSON before and after `frameLength` and `bufferFullness`, from the header on.
 */
interface Template {
  key: number;
  before: string;
  after: string;
}

let template: Template | undefined;

/**
 * Returns the same text as `JSON.stringify` would, or undefined unless this is an unparsed ADTS frame with no problems.
 */
export function unwalkedJson(frame: Frame): string | undefined {
  if (frame.blocks || frame.problems.length || !isAdts(frame)) return undefined;
  const { index, offset, length, time, header } = frame;
  // The key holds every header field but the frame length and the buffer fullness: the first 30 bits and the last two.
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
