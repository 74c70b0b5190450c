// A small Matroska muxer for the units of lc-mono.aac, so that tests can choose what real muxers vary.
import { bytesOf, join, MONO_CONFIG, monoMilliseconds, noise } from './streams.js';

const UNKNOWN_SIZE = bytesOf('01ffffffffffffff');
const number = (value, bytes = 4) => bytesOf(value.toString(16).padStart(2 * bytes, '0'));
const vint = (value) => number(0x200000 + value, 3);

function double(value) {
  const bytes = Buffer.alloc(8);
  bytes.writeDoubleBE(value);
  return bytes;
}

export const element = (id, ...body) => join(bytesOf(id), vint(join(...body).length), ...body);

const LACES = {
  none: [0, () => []],
  xiph: [2, (sizes) => sizes.map((size) => join(Buffer.alloc(Math.floor(size / 255), 255), Buffer.of(size % 255)))],
  fixed: [4, () => []],
  ebml: [6, (sizes) => sizes.map((size, at) => vint(at ? size - sizes[at - 1] + 0xfffff : size))],
};

function block(track, ticks, units, lacing, inGroups) {
  const [flags, sizesOf] = LACES[lacing];
  const lace = flags ? [Buffer.of(units.length - 1), ...sizesOf(units.slice(0, -1).map(({ length }) => length))] : [];
  const body = join(Buffer.of(0x80 | track), number(ticks, 2), Buffer.of(flags), lace, units);
  return inGroups ? element('a0', element('9b', '\x01'), element('a1', body)) : element('a3', body);
}

export const trackEntry = (track, type, codecId, ...more) =>
  element('ae', element('d7', number(track, 1)), element('83', number(type, 1)), element('86', codecId), ...more);

/** Track 1 is video, and track 2 has the units. A cluster holds 12 of them, and a laced block 3. */
export function matroska(units, options = {}) {
  const { lacing = 'none', isLive, inGroups, codecId = 'A_AAC', config = MONO_CONFIG } = options;
  const { entry = [], tracks = [], millisecondsOf = monoMilliseconds } = options;
  const master = (id, ...body) => (isLive ? join(bytesOf(id), UNKNOWN_SIZE, ...body) : element(id, ...body));
  const step = lacing === 'none' ? 1 : 3;
  const clusters = [];
  for (let first = 0; first < units.length; first += 12) {
    const start = millisecondsOf(first);
    const blocks = [];
    for (let at = first; at < Math.min(units.length, first + 12); at += step) {
      const ticks = millisecondsOf(at) - start;
      blocks.push(block(2, ticks, units.slice(at, at + step), lacing, inGroups));
      if (at % 3 === 0) blocks.push(block(1, ticks, [noise(200, at)], 'none', inGroups));
    }
    clusters.push(master('1f43b675', element('e7', number(start)), blocks));
  }
  const audio = element('e1', element('b5', double(22050)), element('9f', '\x01'));
  return join(
    element('1a45dfa3', element('4282', 'matroska')),
    master(
      '18538067',
      element('1549a966', isLive ? '' : element('4489', double(millisecondsOf(units.length)))),
      element(
        '1654ae6b',
        trackEntry(1, 1, 'V_VP9'),
        tracks,
        trackEntry(2, 2, codecId, audio, config ? element('63a2', config) : '', entry),
      ),
      clusters,
    ),
  );
}
