import { join, noise } from '../support/streams.js';

/** A whole number below its argument. */
export function randomFrom(seed) {
  const bytes = noise(4096, seed);
  let at = 0;
  return (limit) => {
    at = (at + 4) % bytes.length;
    return limit > 0 ? bytes.readUInt32BE(at) % limit : 0;
  };
}

const EXTREMES = [0, 1, 0x47, 0x7f, 0x80, 0xf1, 0xff];

/** Headers and indexes lie at the ends, so half of all mutations go there. */
function placeIn(bytes, random) {
  const edge = random(Math.min(bytes.length, [16, 200, 1200][random(3)]));
  return [edge, bytes.length - edge - 1, random(bytes.length), random(bytes.length)][random(4)];
}

const replaced = (bytes, at, length, insert) => join(bytes.subarray(0, at), insert, bytes.subarray(at + length));

const MUTATIONS = [
  (bytes, at, random) => replaced(bytes, at, 1, Buffer.of(bytes[at] ^ (1 << random(8)))),
  (bytes, at, random) => replaced(bytes, at, 1, Buffer.of(random(256))),
  (bytes, at, random, length = 1 + random(4)) =>
    replaced(bytes, at, length, Buffer.alloc(length, EXTREMES[random(EXTREMES.length)])),
  (bytes, at, random, length = random(400)) =>
    replaced(bytes, at, length, random(2) ? noise(length, random(999)) : Buffer.alloc(length)),
  (bytes, at, random) => replaced(bytes, at, 1 + random(400), ''),
  (bytes, at, random) => replaced(bytes, at, 0, noise(1 + random(300), random(999))),
  (bytes, at, random, from = random(bytes.length)) => replaced(bytes, at, 0, bytes.subarray(from, from + random(2000))),
  (bytes, at, random) => (random(2) ? bytes.subarray(at) : bytes.subarray(0, at)),
];

export function mutated(seed, random) {
  let bytes = seed;
  for (let left = 1 + random(1 << random(4)); left > 0; left--)
    bytes = MUTATIONS[random(MUTATIONS.length)](bytes, Math.max(0, placeIn(bytes, random)), random);
  return bytes;
}
