import { readFileSync } from 'node:fs';
import { crc16modbus } from 'crc';
import { expect, test } from 'vitest';
import { folderWith, run } from '../support/command.js';
import { bitsOf, CMS, rewritten, rightCrc, slowCrc, stored } from '../support/crc.js';
import { bytesOf, fixturePath, flipped, framesOf, join, noise } from '../support/streams.js';

const SWAPPED = join(rewritten((frame) => stored(rightCrc(frame), 'swapped')));

test('the conclusion comes first, in crc and in check', async () => {
  const conclusion = 'The two CRC bytes are swapped in all 40 frames: write the high byte first.';
  const result = await run(['crc', '-'], { input: SWAPPED });
  expect([result.status, result.lines()[0]]).toEqual([1, conclusion]);
  expect((await run(['check', '-', '--json'], { input: SWAPPED })).json().findings[0].message).toContain(conclusion);
});

test('a match comes with its share, and no CRCs are no fault', async () => {
  expect(await run(['crc', 'verify', fixturePath('lc-stereo-crc.aac')])).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/covers \d+%/),
  });
  expect(await run(['crc', fixturePath('lc-mono.aac')])).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('no CRCs'),
  });
});

test('the worked example in the manual is what the command prints, and its numbers are right', async () => {
  const args = ['crc', fixturePath('lc-stereo-crc.aac'), '--frame', '5'];
  expect(readFileSync(new URL('../../docs/crc.md', import.meta.url), 'utf8')).toContain((await run(args)).stdout);
  let register = CMS.init;
  for (const region of (await run([...args, '--json'])).json().checks[0].regions) {
    register = slowCrc({ ...CMS, init: register }, bitsOf(bytesOf(region.hex)));
    expect(Number.parseInt(region.register, 16)).toBe(register);
  }
  expect(register).toBe(0xaa65);
});

test('reveal keeps hex that looks like a number, and all 64 bits', async () => {
  expect((await run(['crc', 'reveal', '1e10', '--json'])).json().orderings[2]).toEqual({
    ordering: 'swapped',
    hex: '101E',
    decimal: 4126,
    binary: '0001000000011110',
  });
  expect((await run(['crc', 'reveal', '0000000000000001', '--json'])).json().orderings[1].decimal).toBe(
    String(2n ** 63n),
  );
});

test('calc takes text, files of bytes or of hex, bits and parameters', async () => {
  const cwd = folderWith({ raw: '123456789', hex: Buffer.from('\ufeff31 32 33 34\r\n35 36 37 38 39\r\n', 'utf16le') });
  const sources = [
    ['--text', '123456789'],
    ['--file', 'raw'],
    ['--file', 'hex'],
    ['313233343536373839FF', '--bits', '72'],
  ];
  for (const source of sources) {
    expect(
      (await run(['crc', 'calc', ...source, '--poly', '0x18005', '--init', 'ffff', '--json'], { cwd })).json()
        .results[0].hex,
    ).toBe('AEE7');
  }
});

test.each([[['--refin=True', '--refout=1']], [['--refin', 'yes', '--refout']]])(
  'calc takes %j as true',
  async (flags) => {
    expect(
      (await run(['crc', 'calc', '--text', '123456789', '--poly', '1021', ...flags, '--json'])).json().results[0].hex,
    ).toBe('2189');
  },
);

test('calc --expect names model and ordering', async () => {
  expect((await run(['crc', 'calc', '--text', '123456789', '--expect', '374B'])).lines()[2]).toMatch(
    /^CRC-16\/MODBUS .* swapped$/,
  );
});

test('search reads one message a line', async () => {
  const lines = [5, 5, 6, 9, 12].map((length, seed) => {
    const message = join(noise(length, seed), '\0\0');
    message.writeUInt16LE(crc16modbus(message.subarray(0, length)), length);
    return message.toString('hex');
  });
  const result = (await run(['crc', 'search', '--json'], { input: lines.join('\r\n') })).json();
  expect(result.models[0]).toMatchObject({ name: 'CRC-16/MODBUS', ordering: 'swapped' });
});

test('the JSON says which frames fail their SBR CRC', async () => {
  const frames = framesOf('sbr-crc.aac');
  const input = join(frames.with(8, flipped(frames[8], 8 * frames[8].length - 40)));
  expect((await run(['crc', '-', '--json'], { input })).json().sbrMismatches).toEqual([
    { frame: 8, offset: join(frames.slice(0, 8)).length },
  ]);
});
