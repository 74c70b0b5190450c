// A small transport stream muxer, so that tests can choose what real muxers vary.
import { crc32mpeg2 } from 'crc';
import { join } from './streams.js';

const word = (value) => Buffer.of(value >> 8, value & 0xff);

/** `first` is the size of the first packet's payload. */
function packets(pid, payload, counters, first = 184) {
  const list = [];
  for (let at = 0; at < payload.length; ) {
    const part = payload.subarray(at, at + (at ? 184 : first));
    const spare = 184 - part.length;
    const stuffing = spare
      ? join(Buffer.of(spare - 1), Buffer.alloc(spare - 1, 0xff).fill(0, 0, Math.min(1, spare - 1)))
      : '';
    counters[pid] = ((counters[pid] ?? -1) + 1) & 15;
    list.push(
      join('G', word((at ? 0 : 0x4000) | pid), Buffer.of((spare ? 0x30 : 0x10) | counters[pid]), stuffing, part),
    );
    at += part.length;
  }
  return list;
}

function section(table, body, program = 1) {
  const bytes = join(Buffer.of(table), word(0xb000 | (body.length + 9)), word(program), '\xc1\0\0', body, '\0\0\0\0');
  bytes.writeUInt32BE(crc32mpeg2(bytes.subarray(0, -4)) >>> 0, bytes.length - 4);
  return join('\0', bytes);
}

/** Returns the packets. Each track is `{ bytes, type }`, and is cut into PES packets with no regard to its frames. */
export function transport(tracks, { pesBytes = 1000, first = 184, tablesAt = 0, program = 1, firstPid = 0x100 } = {}) {
  const counters = {};
  const audio = [];
  for (let at = 0; tracks.some(({ bytes }) => at < bytes.length); at += pesBytes) {
    tracks.forEach(({ bytes }, track) => {
      const data = bytes.subarray(at, at + pesBytes);
      if (data.length)
        audio.push(
          ...packets(
            firstPid + track,
            join('\0\0\x01\xc0', word(data.length + 8), '\x80\x80\x05\x21\0\x01\0\x01', data),
            counters,
            first,
          ),
        );
    });
  }
  const streams = tracks.map(({ type = 0x0f }, track) =>
    join(Buffer.of(type), word(0xe000 + firstPid + track), '\xf0\0'),
  );
  const tables = [
    ...packets(0, section(0, join(word(program), '\xf0\0')), counters),
    ...packets(0x1000, section(2, join('\xe1\0\xf0\0', streams), program), counters),
  ];
  return audio.toSpliced(tablesAt, 0, ...tables);
}
