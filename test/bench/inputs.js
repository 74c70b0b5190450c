// These functions make the inputs that FFmpeg cannot.

import { closeSync, fstatSync, openSync, readFileSync, readSync, writeFileSync, writeSync } from 'node:fs';

function number(value, bytes) {
  return Buffer.from(value.toString(16).padStart(2 * bytes, '0'), 'hex');
}

/** Writes the blocks of unprotected ADTS, which must be LC stereo at 44.1 kHz, as a CAF file. */
export function writeCaf(adts, path) {
  const bytes = readFileSync(adts);
  const blocks = [];
  for (let at = 0; at < bytes.length; at += 7 + blocks.at(-1).length)
    blocks.push(bytes.subarray(at + 7, at + ((bytes.readUIntBE(at + 3, 3) >> 5) & 0x1fff)));
  const chunk = (type, parts) => [Buffer.from(type), number(Buffer.concat(parts).length, 8), Buffer.concat(parts)];
  const hex = (digits) => Buffer.from(digits.replaceAll(' ', ''), 'hex');
  const sizes = blocks.map(({ length }) => Buffer.of(0x80 | (length >> 7), length & 0x7f));
  const chunks = [
    chunk('desc', [hex('40e5888000000000 61616320 00000000 00000000 00000400 00000002 00000000')]),
    chunk('kuki', [hex('0319000000 04114015 0000000000000000000000 05021210 060102')]),
    chunk('pakt', [number(blocks.length, 8), number(1024 * blocks.length, 8), number(0, 8)].concat(sizes)),
    chunk('data', [number(0, 4)].concat(blocks)),
  ];
  writeFileSync(path, Buffer.concat([Buffer.from('caff\0\x01\0\0'), ...chunks.flat()]));
  return path;
}

/** Zeroes the middle half of the sample sizes of an MP4 file's last track. Its index must lie at its end. */
export function zeroHalfTheSizes(path) {
  const file = openSync(path, 'r+');
  const tail = Buffer.alloc(16 * 1024 * 1024);
  const start = fstatSync(file).size - tail.length;
  readSync(file, tail, 0, tail.length, start);
  const table = tail.lastIndexOf('stsz') + 16;
  const count = tail.readUInt32BE(table - 4);
  writeSync(file, Buffer.alloc(4 * (count >> 1)), 0, undefined, start + table + 4 * (count >> 2));
  closeSync(file);
}
