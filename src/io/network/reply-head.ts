import { AacscopeError } from '../../text/error.js';

// Stations write heads that players take and Node's parser refuses. This file rewrites them before the parser sees them.

const STATUS_LINE_STARTS = ['HTTP/', 'ICY '];
/** Node refuses a longer head, so there is no need to wait for its end. */
const MAX_HEAD_BYTES = 16 * 1024;
const FIELD = /^([\w!#$%&'*+.^`|~-]+)[ \t]*:(.*)$/s;
const SWITCHING_PROTOCOLS = '101';

/** This takes the chunks of a connection in order, and gives what the parser should see of each. */
export class HeadTidier {
  /** These bytes wait for the end of their head. It is undefined once the body has begun. */
  #waiting: Buffer | undefined = Buffer.alloc(0);

  take(chunk: Buffer): Buffer {
    if (!this.#waiting) return chunk;
    const bytes = Buffer.concat([this.#waiting, chunk]);
    const text = bytes.toString('latin1', 0, MAX_HEAD_BYTES);
    const isReply = STATUS_LINE_STARTS.some((start) => start.startsWith(text.slice(0, start.length)));
    const end = /\r?\n\r?\n/.exec(text);
    this.#waiting = isReply && !end && bytes.length < MAX_HEAD_BYTES ? bytes : undefined;
    if (!isReply || !end) return this.#waiting ? Buffer.alloc(0) : bytes;

    const [head, rest] = [text.slice(0, end.index), bytes.subarray(end.index + end[0].length)];
    const [, interim] = /^\S+ +(1\d\d)/.exec(head) ?? [];
    if (interim === SWITCHING_PROTOCOLS)
      throw new AacscopeError('http-error', 'The server switches to another protocol than HTTP. Check the address.');
    if (!interim) return Buffer.concat([Buffer.from(tidyHead(head), 'latin1'), rest]);
    this.#waiting = Buffer.alloc(0);
    return this.take(rest);
  }
}

function tidyHead(head: string): string {
  // A line that starts with white space goes on with the one before (RFC 9112, section 5.2).
  const [statusLine = '', ...lines] = head.split(/\r?\n(?![ \t])/).map((line) => line.replace(/[^ -~\x80-\xff]/g, ' '));
  const fields = lines.flatMap((line) => {
    const [, name, value = ''] = FIELD.exec(line) ?? [];
    return name ? [[name.toLowerCase(), value] as const] : [];
  });
  const valuesOf = (wanted: string): string[] => fields.flatMap(([name, value]) => (name === wanted ? value : []));
  // Chunks overrule a length (RFC 9112, section 6.3).
  const length = /chunked/i.test(valuesOf('transfer-encoding').join())
    ? undefined
    : soleLength(valuesOf('content-length'));
  return [
    statusLine.replace(/^ICY/, 'HTTP/1.0'),
    // The status line alone shows a station, as any ICY header would.
    ...(statusLine.startsWith('ICY') ? ['icy-status: yes'] : []),
    ...fields.filter(([name]) => name !== 'content-length').map((field) => field.join(':')),
    ...(length ? [`content-length: ${length}`] : []),
    '\r\n',
  ].join('\r\n');
}

/** Equal lengths count as one, and one that is no number as none. */
function soleLength(values: readonly string[]): string | undefined {
  const [length = '', other] = new Set(values.flatMap((value) => value.match(/[^\s,]+/g) ?? []));
  if (other)
    throw new AacscopeError(
      'http-error',
      'The server gives two lengths for its reply, so its end cannot be known. Save it with FFmpeg first.',
    );
  return /^\d{1,15}$/.test(length) ? length : undefined;
}
