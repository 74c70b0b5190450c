// npm run bench [group...]: prints the tables of docs/performance.md. Needs FFmpeg, faad, MediaInfo, tshark and GNU time, and 3 GB of room.

import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { appendFileSync, mkdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { join } from 'node:path';
import { crc16modbus, crc32 } from 'crc';
import { measureCaptures } from './captures.js';
import { writeCaf, zeroHalfTheSizes } from './inputs.js';
import { measureInspector } from './inspector.js';
import { aacscope, compare, fixture, folder, repeated } from './measure.js';
import { measurePage } from './page.js';

const STEREO_SECONDS = (132 * 1024) / 44100;
const STEREO = fixture('lc-stereo-crc.aac');
const hour = repeated('hour.aac', STEREO, STEREO_SECONDS);
const tenHours = () => repeated('ten-hours.aac', STEREO, STEREO_SECONDS, 36_000);
const ELD_SECONDS = { 'eld-512-stereo.loas': (95 * 512) / 32000, 'eld-sbr-512-mono.loas': (282 * 512) / 48000 };
const decode = (path) => ['ffmpeg', '-v', 'error', '-i', path, '-f', 'null', '-'];

/** A protected header of 44.1 kHz stereo. */
const header = (length) => Buffer.of(0xff, 0xf0, 0x50, 0x80 | (length >> 11), length >> 3, length << 5, 0);
const noise = (length, seed) => createHash('sha512').update(String(seed)).digest().subarray(0, length);
const FLOODS = {
  noise: (at) => noise(64, at),
  '0xFF': () => Buffer.of(0xff),
  'lookalikes that chain': (at) => Buffer.concat([header(20), noise(13, at)]),
  'lookalikes over zeros': (at) => Buffer.concat([header(8 + ((at * 7919) % 8000)), Buffer.alloc(30)]),
  'changes in every frame': (at) =>
    Buffer.concat([Buffer.from(at % 2 ? 'fff14c40017ffc' : 'fff15040017ffc', 'hex'), Buffer.from('00c80007', 'hex')]),
};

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
    compare('`check`, an hour', aacscope('check', hour), 'FFmpeg decode', decode(hour), 11);
    compare(
      '`check`, an hour',
      aacscope('check', hour),
      'MediaInfo, whole file',
      ['mediainfo', '--ParseSpeed=1', hour],
      3,
    );
    const packets = ['ffprobe', '-v', 'error', '-show_packets', '-of', 'json', hour];
    compare('`dump`, an hour', aacscope('dump', hour), 'ffprobe packets', packets);
    compare('`dump --format csv`, an hour', aacscope('dump', '--format', 'csv', hour), 'ffprobe packets', packets);
    compare('`dump --headers-only`, an hour', aacscope('dump', '--headers-only', hour), 'ffprobe packets', packets);
    const short = repeated('short.aac', STEREO, STEREO_SECONDS, 3);
    compare('`check`, three seconds', aacscope('check', short), '`node -e 0`', [process.execPath, '-e', '0'], 15);
    const long = tenHours();
    compare('`check`, ten hours', aacscope('check', long), 'one hour', aacscope('check', hour), 3);
    const m4a = join(folder, 'ten-hours.m4a');
    const remux = ['ffmpeg', '-v', 'error', '-y', '-i', long, '-c', 'copy', '-movflags', '+faststart', m4a];
    compare('`convert` to M4A, ten hours', aacscope('convert', long, '-o', m4a, '--force'), 'FFmpeg remux', remux, 1);
    rmSync(m4a);
    compare(
      '`check`, ten hours from a pipe',
      ['sh', '-c', 'cat "$0" | "$@"', long, ...aacscope('check', '-')],
      'one hour',
      aacscope('check', hour),
      3,
    );
  },
  decode() {
    const wav = join(folder, 'out.wav');
    const toWav = (path) => aacscope('decode', path, '-o', wav, '--force');
    const faad = (path) => ['faad', '-q', '-o', wav, path];
    const v2 = repeated('hev2.aac', fixture('hev2-crc.aac'), (51 * 1024) / 24000);
    const meter = ['ffmpeg', '-v', 'error', '-i', hour, '-af', 'ebur128=peak=true', '-f', 'null', '-'];
    compare('`decode`, an hour', toWav(hour), 'faad', faad(hour), 3);
    compare('`decode`, an hour of HE-AAC v2', toWav(v2), 'faad', faad(v2), 3);
    rmSync(wav);
    compare('`check --levels`, an hour', aacscope('check', '--levels', hour), "FFmpeg's ebur128", meter, 3);
    const toPipe = (path) => aacscope('decode', path, '-o', '-');
    compare('`decode` to a pipe, ten hours', toPipe(tenHours()), 'one hour', toPipe(hour), 1);
  },
  encode() {
    const out = join(folder, 'out.aac');
    const toAac = (wav) => aacscope('encode', wav, '-o', out, '--bitrate', '128k', '--force');
    const wavOf = (name, seconds) => {
      const [once, wav] = ['once', seconds].map((part) => join(folder, `${name}-${part}.wav`));
      execFileSync('ffmpeg', ['-v', 'quiet', '-y', '-i', '-', once], { input: fixture(name) });
      execFileSync('ffmpeg', ['-v', 'error', '-y', '-stream_loop', '-1', '-i', once, '-t', seconds, wav]);
      return wav;
    };
    const wavs = ['tour.aac', 'lc-stereo-crc.aac'].map((name) => [name, wavOf(name, '600')]);
    for (const [name, wav] of wavs) {
      const peer = ['ffmpeg', '-v', 'error', '-y', '-i', wav, '-c:a', 'aac', '-b:a', '128k', out];
      compare(`\`encode\`, ten minutes of \`${name}\``, toAac(wav), "FFmpeg's encoder", peer, 3);
    }
    const long = wavOf('tour.aac', '3600');
    const toM4a = [...toAac(long), '--to', 'm4a'];
    compare('`encode` to M4A, an hour of `tour.aac`', toM4a, 'ten minutes to ADTS', toAac(wavs[0][1]), 1);
    rmSync(long);
  },
  diff() {
    // A loop has no unique block to anchor the alignment, and the last frame makes the second pass go to the end.
    const other = repeated('other.aac', STEREO, STEREO_SECONDS, 3590, STEREO.with(5000, STEREO[5000] ^ 1));
    compare('`diff`, two looped hours', aacscope('diff', hour, other), '`check`, an hour', aacscope('check', hour));
  },
  worst() {
    for (const [name, piece] of Object.entries(FLOODS)) {
      const path = join(folder, 'flood.aac');
      const pieces = Buffer.concat(Array.from({ length: 4096 }, (_, at) => piece(at)));
      writeFileSync(path, Buffer.concat([STEREO, Buffer.alloc(20e6, pieces)]));
      const repair = aacscope('repair', path, '--allow-loss', '--dry-run');
      compare(`\`repair\`, 20 MB of ${name}`, repair, 'its `check`', aacscope('check', path), 1);
    }
  },
  crc() {
    for (const [name, write] of Object.entries(WRONG_CRCS)) {
      const wrong = repeated('wrong.aac', withCrcs(write), STEREO_SECONDS);
      compare(
        `\`crc\`, an hour of ${name}`,
        aacscope('crc', wrong),
        '`check`, an intact hour',
        aacscope('check', hour),
      );
    }
  },
  repair() {
    const damaged = repeated('damaged.aac', Buffer.concat([STEREO, STEREO.subarray(0, 3000)]), (141 * 1024) / 44100);
    compare(
      '`repair`, an hour with 1100 dropouts',
      aacscope('repair', damaged, '--force'),
      'its `check`',
      aacscope('check', damaged),
    );
    mkdirSync(join(folder, 'songs'));
    for (let song = 0; song < 200; song++) repeated(`songs/${song}.aac`, STEREO, STEREO_SECONDS, 180, 'junk');
    const withJobs = (jobs) => aacscope('repair', join(folder, 'songs'), '--force', '--jobs', jobs);
    compare('`repair --jobs 2`, 200 files of three minutes', withJobs('2'), '`--jobs 1`', withJobs('1'), 1);
  },
  deep() {
    const he = repeated('he.aac', fixture('he-crc.aac'), (46 * 1024) / 22050);
    compare('`check`, an hour of HE-AAC', aacscope('check', he), 'FFmpeg decode', decode(he));
    const dab = repeated('hour.dabp', fixture('lc-48k-stereo-96.dabp'), 1.2);
    const adts = repeated('same.aac', STEREO, STEREO.length, statSync(dab).size);
    compare('`check`, an hour of DAB+', aacscope('check', dab), 'as many bytes of ADTS', aacscope('check', adts));
  },
  eld() {
    for (const [name, seconds] of Object.entries(ELD_SECONDS)) {
      const eld = repeated('eld.loas', fixture(name), seconds);
      const lc = repeated('lc.loas', fixture('lc.loas'), fixture('lc.loas').length, statSync(eld).size);
      compare(
        `\`check\`, an hour of \`${name}\``,
        aacscope('check', eld),
        'as many bytes of LC',
        aacscope('check', lc),
      );
    }
  },
  carriers() {
    const ffmpeg = (name, ...args) => {
      execFileSync('ffmpeg', ['-v', 'error', ...args, join(folder, name)]);
      return join(folder, name);
    };
    const plain = ffmpeg('plain.aac', '-i', ffmpeg('hour.m4a', '-i', hour, '-c', 'copy'), '-c', 'copy');
    compare(
      '`check`, an hour in MP4',
      aacscope('check', join(folder, 'hour.m4a')),
      'the same in ADTS',
      aacscope('check', plain),
    );
    compare(
      '`check`, an hour in MPEG-TS',
      aacscope('check', ffmpeg('hour.ts', '-i', hour, '-c', 'copy')),
      'the same in ADTS',
      aacscope('check', hour),
    );
    for (const [name, file] of Object.entries({
      Matroska: 'hour.mka',
      FLV: 'hour.flv',
      AVI: 'hour.avi',
      'MPEG-PS': 'hour.vob',
    })) {
      const carried = ffmpeg(file, '-i', plain, '-c', 'copy');
      compare(
        `\`check\`, an hour in ${name}`,
        aacscope('check', carried),
        'the same in ADTS',
        aacscope('check', plain),
      );
    }
    const caf = writeCaf(plain, join(folder, 'hour.caf'));
    compare('`check`, an hour in CAF', aacscope('check', caf), 'the same in ADTS', aacscope('check', plain));
    const clip = ffmpeg('clip.mp4', '-f', 'lavfi', '-i', 'testsrc2=s=1280x720:d=4', '-c:v', 'mpeg4', '-b:v', '4400k');
    for (const name of ['video.mp4', 'video.ts']) {
      const video = ffmpeg(name, '-stream_loop', '-1', '-i', clip, '-i', hour, '-c', 'copy', '-t', '3600');
      const size = (statSync(video).size / 1e9).toFixed(1);
      compare(
        `\`check\`, ${size} GB of ${name}`,
        aacscope('check', video),
        'its audio in ADTS',
        aacscope('check', hour),
        1,
      );
      rmSync(video);
    }
  },
  carving() {
    const clip = join(folder, 'h264.mp4');
    const video = ['-f', 'lavfi', '-i', 'testsrc2=s=640x360:r=30:d=4,noise=alls=20:allf=t'];
    const encoding = ['-c:v', 'libx264', '-preset', 'ultrafast', '-b:v', '4400k', '-c:a', 'copy', '-shortest'];
    execFileSync('ffmpeg', ['-v', 'error', ...video, '-i', hour, ...encoding, clip]);
    // The data of the mdat box is repeated, behind a header that a recorder never filled in.
    const bytes = readFileSync(clip);
    const data = bytes.subarray(bytes.indexOf('mdat') + 4, bytes.lastIndexOf('moov') - 4);
    const header = Buffer.concat([bytes.subarray(0, bytes.readUInt32BE(0)), Buffer.from('\0\0\0\0mdat')]);
    const cut = join(folder, 'cut.mp4');
    writeFileSync(cut, header);
    for (let size = 0; size < 2e9; size += data.length) appendFileSync(cut, data);
    compare(
      '`check`, 2 GB of H.264 with no index',
      aacscope('check', cut),
      'an hour of ADTS',
      aacscope('check', hour),
      1,
    );
    rmSync(cut);
    const half = ffmpeg(
      'half.mp4',
      '-stream_loop',
      '-1',
      '-i',
      clip,
      '-i',
      hour,
      '-map',
      '0:v',
      '-map',
      '1',
      '-c',
      'copy',
      '-t',
      '3600',
    );
    zeroHalfTheSizes(half);
    compare(
      '`check`, 2 GB of H.264 with half an index',
      aacscope('check', half),
      'an hour of ADTS',
      aacscope('check', hour),
      1,
    );
    rmSync(half);
  },
  captures: measureCaptures,
  inspector: () => measureInspector(hour, tenHours()),
  page: () => measurePage(hour, tenHours()),
};

console.log(`${cpus().length} × ${cpus()[0].model}, Node ${process.versions.node}\n`);
console.log('| Work | Time | Memory | Beside | Time | Ratio |\n|---|---|---|---|---|---|');
for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(GROUPS)) await GROUPS[name]();
