// npm run bench [group...]: prints the tables of docs/performance.md. Needs ffmpeg and GNU time.
import { cpus } from 'node:os';
import { aacscope, compare, fixture, repeated } from './measure.js';

const STEREO_SECONDS = (132 * 1024) / 44100;
const hour = repeated('hour.aac', fixture('lc-stereo-crc.aac'), STEREO_SECONDS);
const decode = (path) => ['ffmpeg', '-v', 'error', '-i', path, '-f', 'null', '-'];

const GROUPS = {
  check() {
    compare('`check`, an hour', aacscope('check', hour), 'FFmpeg decode', decode(hour));
  },
};

console.log(`${cpus().length} × ${cpus()[0].model}, Node ${process.versions.node}\n`);
console.log('| Work | Time | Memory | Beside | Time | Ratio |\n|---|---|---|---|---|---|');
for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(GROUPS)) await GROUPS[name]();
