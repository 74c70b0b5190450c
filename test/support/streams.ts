// Builds test inputs without the code under test.
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

export const fixturePath = (name) => fileURLToPath(new URL(`../../fixtures/${name}`, import.meta.url));
export const fixture = (name) => readFileSync(fixturePath(name));
export const join = (...parts) => Buffer.concat(parts.flat().map((part) => Buffer.from(part, 'latin1')));
export const bytesOf = (hex) => Buffer.from(hex.replace(/\s/g, ''), 'hex');

/** The frames of a sound ADTS fixture, by their headers' lengths. Each is a copy. */
export function framesOf(name) {
  const bytes = typeof name === 'string' ? fixture(name) : Buffer.from(name);
  const frames = [];
  for (let at = 0; at < bytes.length; at += frames.at(-1).length) {
    frames.push(Buffer.from(bytes.subarray(at, at + ((bytes.readUInt32BE(at + 2) >>> 5) & 0x1fff))));
  }
  return frames;
}

export function flipped(bytes, ...bits) {
  const copy = Buffer.from(bytes);
  for (const bit of bits) copy[bit >> 3] ^= 0x80 >> (bit & 7);
  return copy;
}

export function withBits(bytes, bit, width, value) {
  const copy = Buffer.from(bytes);
  for (let at = bit; at < bit + width; at++) {
    const mask = 0x80 >> (at & 7);
    copy[at >> 3] = (value >> (bit + width - 1 - at)) & 1 ? copy[at >> 3] | mask : copy[at >> 3] & ~mask;
  }
  return copy;
}

export const withLength = (frame, length = frame.length) => withBits(frame, 30, 13, length);

/** A protected frame of one block, as its encoder would have written it without protection. */
export const withoutCrc = (frame) => withLength(withBits(join(frame.subarray(0, 7), frame.subarray(9)), 15, 1, 1));

export function noise(length, seed = 1) {
  let state = seed * 2654435761 + 1;
  return Buffer.from(
    Uint8Array.from({ length }, () => {
      state ^= state << 13;
      state ^= state >>> 17;
      state ^= state << 5;
      return state >>> 11;
    }),
  );
}

/** Cuts the bytes into chunks of these sizes in turn. */
export function* chunked(bytes, sizes) {
  for (let at = 0, turn = 0; at < bytes.length; at += sizes[turn++ % sizes.length]) {
    yield bytes.subarray(at, at + sizes[turn % sizes.length]);
  }
}

/** An ID3v2.4 tag of these frames, each as id and body. */
export function id3v2(frames) {
  const syncsafe = (size) => Buffer.from([21, 14, 7, 0].map((shift) => (size >> shift) & 0x7f));
  const body = join(Object.entries(frames).map(([id, data]) => join(id, syncsafe(data.length), '\0\0', data)));
  return join('ID3\x04\0\0', syncsafe(body.length), body);
}

export const titleTag = (title) => id3v2({ TIT2: join('\x03', Buffer.from(title)) });

/** These are the AudioSpecificConfig of lc-mono.aac, and the time at which each of its frames starts. */
export const MONO_CONFIG = bytesOf('1388');
export const monoMilliseconds = (frame) => Math.round((frame * 1024) / 22.05);
