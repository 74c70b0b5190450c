import fc from 'fast-check';
import { expect, test } from 'vitest';
import { CookieJar } from '../../../src/io/network/cookies.js';

const SETTER = new URL('http://radio.example/enter');

function headerAfter(headers, address) {
  const jar = new CookieJar();
  jar.store(SETTER, headers);
  return jar.headerFor(new URL(address, SETTER));
}

test.each([
  [['a=1', 'b=2', 'a=3'], '/live', 'b=2; a=3'],
  [['a=1'], 'https://radio.example/', 'a=1'],
  [['a=1; Domain=radio.example'], 'http://cdn.radio.example/', ''],
  [['a=1'], 'http://radio.example:8000/', ''],
  [['a=1; Secure'], '/', ''],
  [['a=1', 'b=2; Path=/live'], '/live/0.ts', 'b=2; a=1'],
  [['a=1; path=/live'], '/lively', ''],
  [['a=1', 'a=; Max-Age=0'], '/', ''],
  [['a=1; Expires=Thu, 01 Jan 1970 00:00:00 GMT'], '/', ''],
  [['a=1; Expires=Thu, 01 Jan 1970 00:00:00 GMT; Max-Age=60'], '/', 'a=1'],
])('after %j, %s gets "%s"', (headers, address, expected) => {
  expect(headerAfter(headers, address)).toBe(expected);
});

test('whatever a server sets, the header can be sent', () => {
  const header = fc.array(fc.string({ unit: 'binary-ascii' })).map((parts) => parts.join('='));
  fc.assert(fc.property(fc.array(header), (headers) => !/[^\t -~]/.test(headerAfter(headers, '/'))));
});
