import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { check } from '../../src/index.js';
import { folderWith, run } from '../support/command.js';
import { fixture } from '../support/streams.js';

const stream = Buffer.from(fixture('lc-stereo-crc.aac'));
const frameLength = (stream.readUInt32BE(2) >>> 5) & 0x1fff;
const hexOf = (bytes) => Buffer.from(bytes).toString('hex').replace(/.{32}/g, '$&\r\n');

test.each(['lc-stereo-crc.aac', 'demo.aac', 'lc-mono.m4a'])(
  'a dump of %s gives the report of its bytes',
  async (name) => {
    const { textForm, wrappers, ...report } = await check(Buffer.from(hexOf(fixture(name))));
    expect({ ...report, wrappers: wrappers.slice(1) }).toEqual(await check(fixture(name)));
    expect([wrappers[0], textForm]).toEqual(['hex', expect.stringContaining('hex')]);
  },
);

test('UTF-16 text is read, even one byte at a time', async () => {
  const text = Buffer.from(`\ufeff${hexOf(stream.subarray(0, frameLength))}`, 'utf16le');
  const report = await check(Array.from(text, (byte) => Uint8Array.of(byte)));
  expect(report).toMatchObject({ wrappers: ['hex'], bytes: frameLength, frameCount: 1, status: 'ok' });
});

test.each(['hex', 'base64'] as const)('one frame in %s can be the argument', async (encoding) => {
  const result = await run(['check', '--json', stream.toString(encoding, 0, frameLength)]);
  expect(result.json()).toMatchObject({ input: 'pasted text', wrappers: [encoding], crc: { ok: 1 } });
});

test.each(['recordings/monday/morningshow0', '0123456789abcdef0123456789abcdef'])(
  '%s is a missing file',
  async (name) => {
    expect((await run(['check', name])).stderr).toContain('No such file');
  },
);

test.each(['check', 'crc', 'dump'])('%s decodes the header of a frame that lacks its end', async (command) => {
  const { status, stderr } = await run([command, stream.toString('hex', 0, 20)]);
  expect(status).toBe(2);
  expect(stderr).toMatch(new RegExp(`44100 Hz.*the header says ${frameLength} bytes; 20 are here`));
});

test('repair writes the bytes of an intact dump', async () => {
  const folder = folderWith({ 'dump.txt': Buffer.from(hexOf(stream)) });
  const { status, stdout } = await run(['repair', `${folder}/dump.txt`, '-o', `${folder}/out.aac`]);
  expect([status, stdout]).toEqual([0, expect.stringMatching(/read as .*hex.*, and turned into bytes/)]);
  expect(readFileSync(`${folder}/out.aac`).equals(stream)).toBe(true);
});

test.each([[[]], [['--frame', '0']]])('crc %j says how the text was read', async (options) => {
  const words = ['crc', stream.toString('hex', 0, frameLength), ...options];
  expect((await run(words)).stdout).toMatch(new RegExp(`read as .*hex.*, which gave ${frameLength} bytes`));
  expect((await run([...words, '--json'])).json().textForm).toContain('hex');
});

test.each([['check'], ['crc'], ['crc --frame 0']])('%s takes hex without quotes', async (command) => {
  const words = stream.toString('hex', 0, frameLength).toUpperCase().match(/../g);
  const result = await run([...command.split(' '), '--json', ...words]);
  expect([result.status, result.json().input]).toEqual([0, 'pasted text']);
});

test('a suggested command has a placeholder for pasted text, and names its output', async () => {
  const { stdout } = await run(['check', stream.toString('hex', 0, frameLength + 20)]);
  expect(stdout).toMatch(/aacscope\s+repair\s+<text>\s+-o\s+clean.aac/);
});

test('a LOAS frame that lacks its end has its header decoded', async () => {
  const loas = Buffer.from(fixture('lc.loas'));
  const length = 3 + (loas.readUInt16BE(1) & 0x1fff);
  expect((await run(['check', loas.toString('hex', 0, 20)])).stderr).toMatch(
    new RegExp(`LOAS frame .*Hz.*the header says ${length} bytes; 20 are here`),
  );
});

test.each([
  ['ff f1 50 80 26 21 98', 'the header says 305 bytes; 7 are here'],
  [stream.toString('hex', 0, 50).slice(0, -1), 'half a byte is missing'],
])('hex that was copied in part is said to be so: %s', async (hex, words) => {
  expect(await run(['crc', hex])).toMatchObject({ status: 2, stderr: expect.stringContaining(words) });
});
