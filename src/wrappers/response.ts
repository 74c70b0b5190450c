// Some recorders save the server's response header in front of the audio. This file reads it.
import { spells } from '../bits/bytes.js';
import type { ByteWindow, Reader } from '../items/byte-window.js';
import { decodeText, latin1 } from '../text/decode.js';

const MAX_HEADER_BYTES = 16 * 1024;

/** Takes any headers at the start, of redirects too, and returns the ICY interval that the last one announces. */
export function* readResponse(input: ByteWindow): Reader<number | undefined> {
  let interval: number | undefined;
  let redirects = 0;
  for (;;) {
    const start = yield* input.look(8);
    if (!spells(start, 0, 'HTTP/') && !spells(start, 0, 'ICY 200')) return interval;
    const bytes = yield* input.look(MAX_HEADER_BYTES);
    const end = /\r?\n\r?\n/.exec(latin1(bytes));
    if (!end) return interval;
    const text = decodeText(bytes.subarray(0, end.index));
    const field = (name: string): string | undefined => new RegExp(`^${name}:(.*)$`, 'im').exec(text)?.[1]?.trim();
    interval = Number.parseInt(field('icy-metaint') ?? '', 10) || undefined;
    const isIcy = interval || (/^icy/im.test(text) && !field('transfer-encoding'));
    const station = field('icy-name');
    const length = end.index + end[0].length;
    const detail = `a saved response header${station ? `, from "${station}"` : ''}`;
    // A redirect's header belongs with the one that it leads to.
    const isRedirect = /^\S+ [13]/.test(text) && /^(HTTP\/|ICY )/.test(latin1(bytes.subarray(length, length + 5)));
    if (isRedirect) redirects += length;
    else
      input.addEvent(
        {
          code: isIcy ? 'icy-metadata' : 'http-chunks',
          offset: input.offset - redirects,
          length: length + redirects,
          detail,
        },
        input.position,
      );
    input.advance(length);
  }
}
