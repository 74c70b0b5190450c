// A small FLV muxer for the units of lc-mono.aac, so that tests can choose what real muxers vary.
import { join, MONO_CONFIG, monoMilliseconds, noise } from './streams.js';

export const FLV_HEADER = join('FLV\x01\x05\0\0\0\x09\0\0\0\0');

export function tag(type, milliseconds, data, previousTagSize = (size) => size) {
  const bytes = join(Buffer.alloc(11), data, Buffer.alloc(4));
  bytes[0] = type;
  bytes.writeUIntBE(bytes.length - 15, 1, 3);
  bytes.writeUIntBE(milliseconds & 0xffffff, 4, 3);
  bytes[7] = milliseconds >>> 24;
  bytes.writeUInt32BE(previousTagSize(bytes.length - 4), bytes.length - 4);
  return bytes;
}

/** In the enhanced form, each tag holds an Opus track 0, and the units as track 1. */
function audio(packetType, data, isEnhanced) {
  if (!isEnhanced) return join('\xaf', Buffer.of(packetType), data);
  const size = Buffer.of(0, data.length >> 8, data.length);
  return join('\x95', Buffer.of(0x20 | packetType), 'Opus\0\0\0\x02xxmp4a\x01', size, data);
}

export function flv(units, options = {}) {
  const { config = MONO_CONFIG, isEnhanced, previousTagSize, millisecondsOf = monoMilliseconds } = options;
  const tags = units.flatMap((unit, at) => [
    tag(8, millisecondsOf(at), audio(1, unit, isEnhanced), previousTagSize),
    ...(at % 3 ? [] : [tag(9, millisecondsOf(at), noise(200, at), previousTagSize)]),
  ]);
  return join(FLV_HEADER, config ? tag(8, 0, audio(0, config, isEnhanced), previousTagSize) : '', tags);
}
