// FFmpeg makes MP4 files here, and says what is in them. An index may come last, so it works on files and not on pipes.
import { execFileSync, spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { folderWith } from './command.js';

export const saved = (bytes, name = 'file.mp4') => join(folderWith({ [name]: bytes }), name);

/** Two seconds of stereo, with video unless `options` leave it out. */
export function recording(...options) {
  const path = join(folderWith(), 'made.mp4');
  const inputs = ['-f', 'lavfi', '-i', 'testsrc=d=2:s=64x48', '-f', 'lavfi', '-i', 'sine=d=2'];
  execFileSync('ffmpeg', ['-v', 'error', ...inputs, '-ac', '2', '-c:v', 'mpeg4', ...options, path]);
  return readFileSync(path);
}

export function probe(path, ...options) {
  return JSON.parse(execFileSync('ffprobe', ['-v', 'error', '-of', 'json', ...options, path], { maxBuffer: 1 << 28 }));
}

export function packetsOf(bytes, stream = 'a') {
  const { packets } = probe(saved(bytes), '-select_streams', stream, '-show_packets');
  return packets.map(({ pos, size, pts }) => ({ offset: Number(pos), length: Number(size), pts }));
}

/** The decoded audio, and whatever FFmpeg had to say. */
export function decoded(bytes, name) {
  const args = ['-v', 'error', '-i', saved(bytes, name), '-vn', '-f', 's16le', '-'];
  const { stdout, stderr } = spawnSync('ffmpeg', args, { maxBuffer: 1 << 28 });
  return { length: stdout.length, samples: stdout.toString('base64'), messages: stderr.toString() };
}
