// Damaged streams, each with the frames that were put into it.
import { createCipheriv } from 'node:crypto';
import { flipped, framesOf, join, noise, withBits, withLength, withoutCrc } from './streams.js';

export const PLAIN = framesOf('lc-stereo.aac');
export const SAFE = framesOf('lc-stereo-crc.aac');
const MONO = framesOf('lc-mono.aac');

/** `titles` maps a block's number to its title. Other blocks are empty. */
export function withIcy(bytes, interval, titles = {}) {
  const parts = [];
  for (let at = 0; at < bytes.length; at += interval) {
    const title = titles[at / interval];
    const text = Buffer.from(title === undefined ? '' : `StreamTitle='${title}';`);
    const size = Math.ceil(text.length / 16);
    parts.push(bytes.subarray(at, at + interval));
    if (at + interval <= bytes.length) parts.push(Buffer.of(size), text, Buffer.alloc(16 * size - text.length));
  }
  return join(parts);
}

/** Encrypts a frame without a CRC as HLS SAMPLE-AES does. */
export function withSampleAes(frame) {
  const [start, end] = [7 + 16, frame.length - ((frame.length - 7) % 16)];
  if (end <= start) return frame;
  const cipher = createCipheriv('aes-128-cbc', noise(16, 1), noise(16, 2)).setAutoPadding(false);
  return join(frame.subarray(0, start), cipher.update(frame.subarray(start, end)), frame.subarray(end));
}

export function inChunks(bytes, sizes) {
  const parts = [];
  for (let at = 0, turn = 0; at < bytes.length; at += sizes[turn++ % sizes.length]) {
    const chunk = bytes.subarray(at, at + sizes[turn % sizes.length]);
    parts.push(`${chunk.length.toString(16)}\r\n`, chunk, '\r\n');
  }
  return join(parts, '0\r\n\r\n');
}

/** With `keepsPairs`, an existing 0D 0A is left alone, as by unix2dos. */
export const inTextMode = (bytes, keepsPairs = false) =>
  join(bytes.toString('latin1').replace(keepsPairs ? /\r?\n/g : /\n/g, '\r\n'));

const inThrees = (frames) =>
  Array.from({ length: Math.floor(frames.length / 3) }, (_, at) => frames.slice(3 * at, 3 * at + 3));
const overwritten = (frame) => join(frame.subarray(0, 20), noise(frame.length - 20));
const RESPONSE = 'HTTP/1.1 200 OK\r\nicy-name: Test FM\r\nicy-metaint: 4096\r\nTransfer-Encoding: chunked\r\n\r\n';

/** Each is its name, the errors that `check` must give, the damaged bytes, and the frames that must come back. */
export const FAULTS = [
  ['cut ends', ['leading-junk', 'truncated-frame'], join(PLAIN).subarray(99, -99), PLAIN.slice(1, -1)],
  ['junk', ['junk'], join(PLAIN.slice(0, 9), noise(700), PLAIN.slice(9)), PLAIN],
  ['a dropout', ['truncated-frame'], join(PLAIN.with(9, PLAIN[9].subarray(0, 77))), PLAIN.toSpliced(9, 1)],
  ['a lost last byte', ['truncated-frame'], join(PLAIN.with(9, PLAIN[9].subarray(0, -1))), PLAIN.toSpliced(9, 1)],
  ['overwritten bytes', ['damaged-frame'], join(PLAIN.with(9, overwritten(PLAIN[9]))), PLAIN.toSpliced(9, 1)],
  ['ICY metadata', ['icy-metadata'], withIcy(join(PLAIN), 8192, { 1: "Guns N' Roses" }), PLAIN],
  ['ICY blocks with no title', ['icy-metadata'], withIcy(join(SAFE), 5000), SAFE],
  ['chunk markers', ['http-chunks'], inChunks(join(PLAIN), [1400, 37, 4096]), PLAIN],
  [
    'a response with both',
    ['icy-metadata', 'http-chunks'],
    join(RESPONSE, inChunks(withIcy(join(PLAIN), 4096, { 0: 'A' }), [999])),
    PLAIN,
  ],
  [
    'lengths without the header',
    ['wrong-frame-length'],
    join(PLAIN.map((frame) => withLength(frame, frame.length - 7))),
    PLAIN,
  ],
  [
    'protected lengths, capped',
    ['wrong-frame-length'],
    join(SAFE.map((frame) => withLength(frame, Math.min(frame.length, 300)))),
    SAFE,
  ],
  [
    'merged frames',
    ['merged-frames'],
    join(
      inThrees(MONO).map((group) =>
        withLength(
          join(
            group[0],
            group.slice(1).map((frame) => frame.subarray(7)),
          ),
        ),
      ),
    ),
    MONO,
  ],
  [
    'double headers',
    ['double-header'],
    join(PLAIN.map((frame) => withLength(join(frame.subarray(0, 7), frame)))),
    PLAIN,
  ],
  ['a config frame', ['config-frame'], join(withLength(join(MONO[0].subarray(0, 7), '\x13\x88')), MONO), MONO],
  ['wrong channels', ['wrong-channel-config'], join(MONO.map((frame) => withBits(frame, 23, 3, 2))), MONO],
  ['protected wrong channels', ['wrong-channel-config'], join(SAFE.map((frame) => withBits(frame, 23, 3, 1))), SAFE],
  ['wrong channels in one frame', ['wrong-channel-config'], join(MONO.with(4, withBits(MONO[4], 23, 3, 2))), MONO],
  [
    'two protected lengths',
    ['wrong-frame-length'],
    join(SAFE.map((frame, at) => (at % 100 === 4 ? withLength(frame, frame.length - 7) : frame))),
    SAFE,
  ],
  [
    'ICY blocks with only an address',
    ['icy-metadata'],
    join(withIcy(join(PLAIN), 9000, { 0: 'xx' }).toString('latin1').replace("StreamTitle='xx", "StreamUrl='xxxx")),
    PLAIN,
  ],
  ['a missing CRC field', ['missing-crc-field'], join(PLAIN.map((frame) => withBits(frame, 15, 1, 0))), PLAIN],
  ['a flipped bit', ['crc-mismatch'], join(SAFE.with(5, flipped(SAFE[5], 115))), SAFE],
  ['a flipped profile bit with no CRC', ['damaged-frame'], join(PLAIN.with(5, flipped(PLAIN[5], 16))), PLAIN],
  ['two flipped bits', ['crc-mismatch'], join(SAFE.with(5, flipped(SAFE[5], 115, 116))), SAFE.toSpliced(5, 1)],
  ['inverted CRCs', ['crc-mismatch'], join(SAFE.map((frame) => withBits(frame, 56, 16, ~frame.readUInt16BE(7)))), SAFE],
  ['placeholder CRCs', ['crc-mismatch'], join(SAFE.map((frame) => withBits(frame, 56, 16, 0))), SAFE.map(withoutCrc)],
];
