import fc from 'fast-check';
import { expect, test } from 'vitest';
import { HeadTidier } from '../../../src/io/network/reply-head.js';
import { chunked, join } from '../../support/streams.js';

const LINES = ['icy-name:Test', 'no colon', ' folded', 'a b: c', 'Content-Length: 4', 'X : \0', ': x'];
const BODY = 'a\r\n\r\nb';

test('any head comes out as proper lines before the same body, however it is divided', () => {
  const heads = fc.tuple(
    fc.constantFrom('ICY 200 OK', 'HTTP/1.1 200 OK', 'HTTP/1.1 100 Continue\r\n\r\nHTTP/1.1 200 OK'),
    fc.array(fc.constantFrom(...LINES)),
    fc.constantFrom('\n', '\r\n'),
  );
  const property = fc.property(heads, fc.integer({ min: 1, max: 40 }), ([status, lines, end], size) => {
    const bytes = join([status, 'Server: test', ...lines.flatMap((line) => [line, 'Via: 1']), '', BODY].join(end));
    const tidier = new HeadTidier();
    const text = join([...chunked(bytes, [size])].map((chunk) => tidier.take(Buffer.from(chunk)))).toString();
    expect(text).toMatch(/^HTTP\/1\.\d 200 OK\r\n([\w-]+:[ -~]*\r\n)+\r\na\r\n\r\nb$/);
    expect(text.split('content-length').length).toBe(lines.includes('Content-Length: 4') ? 2 : 1);
  });
  fc.assert(property, { numRuns: 200 });
});
