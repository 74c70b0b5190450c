// npm run bench [group...]: prints the tables of docs/performance.md. Needs ffmpeg and GNU time.

import { cpus } from 'node:os';
import { crc16modbus, crc32 } from 'crc';
import { aacscope, compare, fixture, repeated } from './measure.js';

const STEREO_SECONDS = (132 * 1024) / 44100;
const hour = repeated('hour.aac', fixture('lc-stereo-crc.aac'), STEREO_SECONDS);
const decode = (path) => ['ffmpeg', '-v', 'error', '-i', path, '-f', 'null', '-'];

const WRONG_CRCS = {
  'swapped bytes': (frame) => frame.readUInt16LE(7),
  'MODBUS over the payload': (frame) => crc16modbus(frame.subarray(9)),
  'arbitrary values': (frame) => crc32(frame) & 0xffff,
};

function withCrcs(write) {
  const bytes = fixture('lc-stereo-crc.aac');
  for (let at = 0; at < bytes.length; ) {
    const frame = bytes.subarray(at, at + ((bytes.readUInt32BE(at + 2) >>> 5) & 0x1fff));
    frame.writeUInt16BE(write(frame), 7);
    at += frame.length;
  }
  return bytes;
}

const GROUPS = {
  check() {
    compare('`check`, an hour', aacscope('check', hour), 'FFmpeg decode', decode(hour));
  },
  crc() {
    for (const [name, write] of Object.entries(WRONG_CRCS)) {
      const wrong = repeated('wrong.aac', withCrcs(write), STEREO_SECONDS);
      compare(`\`crc\`, an hour of ${name}`, aacscope('crc', wrong), '`check`, a sound hour', aacscope('check', hour));
    }
  },
};

console.log(`${cpus().length} × ${cpus()[0].model}, Node ${process.versions.node}\n`);
console.log('| Work | Time | Memory | Beside | Time | Ratio |\n|---|---|---|---|---|---|');
for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(GROUPS)) await GROUPS[name]();
