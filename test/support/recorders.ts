// Small muxers for CAF, AVI and MPEG-PS, for the units of lc-mono.aac.
import { bytesOf, join, MONO_CONFIG, noise } from './streams.js';

const big = (value, bytes) => bytesOf(value.toString(16).padStart(2 * bytes, '0'));
const little = (value, bytes = 4) => big(value, bytes).reverse();

const cafChunk = (type, body, size = big(body.length, 8)) => join(type, size, body);
const base128 = (size) => (size < 128 ? Buffer.of(size) : Buffer.of(0x80 | (size >> 7), size & 0x7f));

/** `table` says where the packet table lies: `first`, `last` or, in a recording that was never closed, nowhere. */
export function caf(units, options = {}) {
  const { table = 'first', format = 'aac ', sizes = units.map(({ length }) => length), title = 'Memo' } = options;
  const rate = Buffer.alloc(8);
  rate.writeDoubleBE(22050);
  const cookie = join('\x03\x19\0\0\0\x04\x11\x40\x15', Buffer.alloc(11), '\x05\x02', MONO_CONFIG, '\x06\x01\x02');
  const counts = [big(units.length, 8), big(1024 * units.length - 2112, 8), big(2112, 4), big(0, 4)];
  const packets = cafChunk('pakt', join(counts, sizes.map(base128)));
  return join(
    'caff\0\x01\0\0',
    cafChunk('desc', join(rate, format, big(0, 8), big(1024, 4), big(1, 4), big(0, 4))),
    cafChunk('kuki', cookie),
    cafChunk('info', join(big(1, 4), `title\0${title}\0`)),
    table === 'first' ? packets : '',
    cafChunk('data', join(big(0, 4), units), table ? undefined : Buffer.alloc(8, 0xff)),
    table === 'last' ? packets : '',
  );
}

const chunk = (id, ...body) => join(id, little(join(...body).length), ...body, join(...body).length % 2 ? '\0' : '');

/** Stream 0 is video, and stream 1 has one piece in each chunk. */
export function avi(pieces, { tag = 0xff, config = MONO_CONFIG } = {}) {
  const header = (kind) =>
    chunk(
      'strh',
      kind,
      Buffer.alloc(16),
      [1024, 22050, 0, pieces.length, 0, 0, 0, 0, 0].map((value) => little(value)),
    );
  const format = chunk(
    'strf',
    little(tag, 2),
    little(1, 2),
    little(22050),
    Buffer.alloc(8),
    little(config.length, 2),
    config,
  );
  const streams = [chunk('LIST', 'strl', header('vids')), chunk('LIST', 'strl', header('auds'), format)];
  const media = pieces.flatMap((piece, at) => [chunk('01wb', piece), at % 3 ? '' : chunk('00dc', noise(201, at))]);
  return chunk('RIFF', 'AVI ', chunk('LIST', 'hdrl', streams), chunk('LIST', 'movi', media));
}

function pts(ticks) {
  return join(Buffer.of(0x21), big(((ticks >> 15) << 1) | 1, 2), big(((ticks & 0x7fff) << 1) | 1, 2));
}

/** Returns the packs, each with three frames and some video. `streamType` is what the map says of the audio. */
export function programStream(frames, { isMpeg1 = false, streamType } = {}) {
  const packet = (id, ...body) => join('\0\0\x01', Buffer.of(id), big(join(...body).length, 2), ...body);
  const pack = isMpeg1 ? bytesOf('000001ba 21 0001 0001 800001') : bytesOf('000001ba 44 0004 0004 01 000003 f8');
  const map = streamType ? packet(0xbc, '\xe0\xff\0\0\0\x04', Buffer.of(streamType), '\xc0\0\0\0\0\0\0') : '';
  return Array.from({ length: Math.ceil(frames.length / 3) }, (_, at) => {
    const header = join(
      isMpeg1 ? '\xff\xff\x40\x20' : '\x80\x80\x05',
      pts(Math.round((3 * at * 1024 * 90000) / 22050)),
    );
    return join(
      pack,
      at ? '' : map,
      packet(0xc0, header, frames.slice(3 * at, 3 * at + 3)),
      packet(0xe0, header, noise(150, at)),
    );
  });
}
