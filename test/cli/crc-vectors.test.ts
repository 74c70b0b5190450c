import { execFileSync, spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { addAdtsHeader, removeAdtsHeader } from '../../src/index.js';
import { folderWith, run } from '../support/command.js';
import { bitsOf, CMS, slowCrc } from '../support/crc.js';
import { decode, needsFfmpeg } from '../support/ffmpeg.js';
import { bytesOf, framesOf, withBits } from '../support/streams.js';

const { vectors } = (await run(['crc', 'vectors', '--json'])).json();

test('each register and CRC is that of the listed bits, and is stored in its frame', () => {
  expect(vectors).toHaveLength(12);
  for (const { hex, checks } of vectors) {
    for (const { bit, crc, regions } of checks) {
      let fed = '';
      for (const region of regions) {
        fed += bitsOf(bytesOf(hex)).slice(region.bit, region.bit + region.bits) + '0'.repeat(region.padding);
        expect(Number.parseInt(region.register, 16)).toBe(slowCrc(CMS, fed));
      }
      expect([regions.at(-1).register, hex.slice(bit / 4, bit / 4 + 4)]).toEqual([crc, crc]);
    }
  }
});

test('each frame is intact, and FFmpeg decodes those of one block', async (context) => {
  needsFfmpeg(context);
  for (const { name, hex, checks } of vectors) {
    const input = bytesOf(hex.repeat(3));
    expect((await run(['check', '-', '--json'], { input })).json(), name).toMatchObject({
      verdict: 'intact',
      crc: { ok: 3 },
    });
    if (checks.length === 1) expect(decode(input).messages, name).toBe('');
  }
});

const PROGRAM = `#include <stdio.h>
#include "vectors.h"
int main(void) {
  int right = 0;
  for (const adts_crc_vector *v = adts_crc_vectors; v < adts_crc_vectors + ADTS_CRC_VECTOR_COUNT; v++)
    for (const adts_crc_check *c = v->checks; c < v->checks + v->check_count; c++) {
      uint16_t crc = 0xFFFF;
      for (const adts_crc_region *r = c->regions; r < c->regions + c->region_count; r++)
        for (unsigned at = r->bit; at < r->bit + r->bits + r->padding; at++) {
          int bit = at < r->bit + r->bits && (v->frame[at / 8] >> (7 - at % 8) & 1);
          crc = (uint16_t)(crc << 1 ^ (crc >> 15 != bit ? 0x8005 : 0));
        }
      right += crc == c->crc && crc == (v->frame[c->bit / 8] << 8 | v->frame[c->bit / 8 + 1]);
    }
  printf("%d", right);
}
`;

test('a C program verifies every CRC with the header alone', async ({ skip }) => {
  skip(Boolean(spawnSync('cc', ['--version']).error), 'no C compiler is installed');
  const cwd = folderWith({ 'main.c': PROGRAM });
  await run(['crc', 'vectors', '-o', 'vectors.h'], { cwd });
  execFileSync('cc', ['-std=c99', '-Wall', '-Wextra', '-Werror', 'main.c', '-o', 'main'], { cwd });
  expect(Number(execFileSync(join(cwd, 'main')))).toBe(vectors.flatMap(({ checks }) => checks).length);
});

test("addAdtsHeader gives the CRC of FDK's regions, and none to a packet that does not decode", () => {
  const frame = framesOf('lc-stereo-crc.aac')[5];
  const packet = removeAdtsHeader(frame);
  const header = withBits(frame.subarray(0, 7), 43, 11, 0x7ff);
  const crc = slowCrc(CMS, bitsOf(header) + bitsOf(frame).slice(75, 267) + bitsOf(frame).slice(1647, 1775));
  expect(Buffer.from(addAdtsHeader(packet, bytesOf('1210'), { crc: true }))).toEqual(
    Buffer.concat([header, Buffer.of(crc >> 8, crc), packet]),
  );
  expect(() => addAdtsHeader(packet.subarray(0, 99), bytesOf('1210'), { crc: true })).toThrow(/does not decode/);
});
