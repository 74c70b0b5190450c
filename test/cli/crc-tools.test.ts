import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { crc16modbus } from 'crc';
import { expect, test } from 'vitest';
import { calculateCrc, crcOrderings, explainCrc, searchCrc } from '../../src/index.js';
import { folderWith, run } from '../support/command.js';
import { framesOf, join } from '../support/streams.js';

const FRAMES = framesOf('lc-stereo-crc.aac').slice(5, 9);
const [FRAME] = FRAMES;
const hexOf = (bytes) => Buffer.from(bytes).toString('hex');
const swapped = (frame) => join(frame.subarray(0, 7), Buffer.of(frame[8], frame[7]), frame.subarray(9));
const DIGITS_DUMP = '00000000: 3132 3334  1234\n00000004: 3536 3738  5678\n00000008: 39         9\n';

test('calc reads a dump from the argument, a file or a pipe, and says how', async () => {
  const cwd = folderWith({ dump: DIGITS_DUMP });
  for (const [args, input] of [[[DIGITS_DUMP]], [['--file', 'dump']], [[], DIGITS_DUMP]]) {
    const result = await run(['crc', 'calc', ...args, '--model', 'cms'], { cwd, input });
    expect(result.stdout).toMatch(/^model .*\(9 bytes\)\nCRC-16\/CMS +AEE7 [^\n]*\n$/);
    expect(result.stderr).toMatch(/read as .*addresses.*gave 9 bytes/);
  }
});

test("calc says when it takes a text file's own bytes", async () => {
  const cwd = folderWith({ note: 'Not bytes at all.\n' });
  expect((await run(['crc', 'calc', '--file', 'note'], { cwd })).stderr).toContain('its own 18 bytes');
});

test('reveal takes a number without its leading zeros', async () => {
  expect((await run(['crc', 'reveal', '0x52F', '--json'])).json()).toEqual(crcOrderings(0x52f));
  expect(crcOrderings(0x52f).orderings[2].hex).toBe('2F05');
});

test('calc verifies a frame, also one whose CRC field was cut out', async () => {
  const calculation = calculateCrc(FRAME);
  expect((await run(['crc', 'calc', hexOf(FRAME), '--json'])).json()).toEqual(calculation);
  expect(calculation).toMatchObject({ byteCount: 305, adts: { frameCount: 1, okCount: 1 } });
  expect(calculateCrc(swapped(FRAME)).adts.message).toContain('65AA is stored, and the standard gives AA65');
  expect(calculateCrc(join(FRAME.subarray(0, 7), FRAME.subarray(9))).adts.message).toContain('for it is AA65');
  expect(calculateCrc(FRAME.subarray(0, 250)).adts.message).toContain('305 bytes; 250 are here');
  expect(calculateCrc(join(FRAME, 'junk')).adts.message).toContain('4 other bytes, not verified');
  expect(calculateCrc(Buffer.from('123456789')).adts).toBeUndefined();
});

test('search says that right frames are right, and exits with 1 for wrong ones', async () => {
  expect(await run(['crc', 'search', ...FRAMES.map(hexOf)])).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/4 ADTS frames, and all 4 CRCs are right. No byte range/),
  });
  const wrong = await run(['crc', 'search', '--json', ...FRAMES.map(swapped).map(hexOf)]);
  expect([wrong.status, wrong.json()]).toEqual([1, searchCrc(FRAMES.map(swapped))]);
});

test.each([
  ['in one piece', [join(FRAMES)]],
  ['broken anywhere', [join(FRAMES).subarray(0, 100), join(FRAMES).subarray(100)]],
  [
    'with the CRC moved last',
    FRAMES.map((frame) => join(frame.subarray(0, 7), frame.subarray(9), frame.subarray(7, 9))),
  ],
])('search verifies frames %s', (_, messages) => {
  expect(searchCrc(messages)).toMatchObject({ models: [], adts: { frameCount: 4, okCount: 4 } });
});

test('search still finds the CRC that a link put after each frame', () => {
  const messages = FRAMES.map((frame) => join(frame, Buffer.of(crc16modbus(frame) >> 8, crc16modbus(frame) & 0xff)));
  expect(searchCrc(messages).models[0].name).toBe('CRC-16/MODBUS');
});

test('explainCrc gives what crc --json prints', async () => {
  const input = join(FRAMES.map(swapped));
  const explained = await explainCrc(input, { name: '-' });
  expect(explained.causes).toMatchObject([{ cause: 'ordering', ordering: 'swapped' }]);
  expect((await run(['crc', '-', '--json'], { input })).json()).toEqual(explained);
});

test.each([
  () => calculateCrc('FFF1'),
  () => calculateCrc(FRAME, { poly: '8005' }),
  () => calculateCrc(FRAME, { bits: -1 }),
  () => searchCrc(FRAME),
  () => crcOrderings(0x10000),
])('the library refuses %s', (call) => {
  expect(call).toThrow(expect.objectContaining({ code: 'usage' }));
});

test.each(['a=fmtp:97 mode=AAC-hbr; config=1210; sizeLength=13', '05 80 80 80 02 12 10', '{ 0x12, 0x10 }', 'EhA='])(
  'config reads %s',
  async (text) => expect((await run(['config', text, '--json'])).json().audioSpecificConfig).toBe('1210'),
);

test('the hex dump example in the manual is what the command prints', async () => {
  const cwd = new URL('../..', import.meta.url);
  const { stdout } = await run(['crc', 'fixtures/console.txt'], { cwd: fileURLToPath(cwd) });
  expect(stdout).toContain('swapped in all 4 frames');
  expect(readFileSync(new URL('docs/crc.md', cwd), 'utf8')).toContain(stdout);
});
