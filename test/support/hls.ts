// Playlists and their segments, and a server for them.
import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { folderWith } from './command.js';
import { PLAIN } from './faults.js';
import { serve } from './station.js';
import { fixturePath, id3v2, join } from './streams.js';

const RATES = [96_000, 88_200, 64_000, 48_000, 44_100, 32_000];
export const FRAME_SECONDS = 1024 / RATES[(PLAIN[0][2] >> 2) & 15];
export const SEGMENT_FRAMES = 16;
export const SEGMENT_SECONDS = SEGMENT_FRAMES * FRAME_SECONDS;

export const framesIn = (...numbers) =>
  numbers.flatMap((number) => PLAIN.slice(number * SEGMENT_FRAMES, (number + 1) * SEGMENT_FRAMES));

/** A segment of packed audio: its frames, behind a tag with the time of the first. */
export function packed(number, frames = framesIn(number)) {
  const ticks = Buffer.alloc(8);
  ticks.writeBigUInt64BE(BigInt(Math.round(90_000 * number * SEGMENT_SECONDS)));
  return join(id3v2({ PRIV: join('com.apple.streaming.transportStreamTimestamp\0', ticks) }), frames);
}

export const packedFiles = (count) =>
  Object.fromEntries(Array.from({ length: count }, (_, number) => [`${number}.aac`, packed(number)]));

/** Each line that is no tag is a segment. */
export function liveList(...lines) {
  const entries = lines.map((line) => (line.startsWith('#') ? line : `#EXTINF:${SEGMENT_SECONDS},\n${line}`));
  return ['#EXTM3U', '#EXT-X-TARGETDURATION:1', ...entries, ''].join('\n');
}

export const mediaList = (...lines) => liveList(...lines, '#EXT-X-ENDLIST');

const segmented = new Map();

/** Returns the files into which FFmpeg cuts a fixture. */
export function segmentedByFfmpeg(...args) {
  const key = args.join(' ');
  if (!segmented.has(key)) segmented.set(key, segment(...args));
  return Object.fromEntries(Object.entries(segmented.get(key)).map(([name, bytes]) => [name, Buffer.from(bytes)]));
}

function segment(fixture, ...options) {
  const cwd = folderWith();
  const cutting = ['-c', 'copy', '-hls_time', '0.5', '-hls_playlist_type', 'vod', ...options];
  spawnSync('ffmpeg', ['-v', 'error', '-i', fixturePath(fixture), ...cutting, 'list.m3u8'], { cwd });
  return Object.fromEntries(readdirSync(cwd).map((name) => [name, readFileSync(`${cwd}/${name}`)]));
}

/** Serves files on loopback. A file may be a function, which is told how often it was asked for before. */
export async function serveFiles(files, { knowsRanges = true } = {}) {
  const asked = [];
  const server = await serve((socket, request) => {
    const name = /^GET \/([^ ?]*)/.exec(request)[1];
    const file = files[name];
    const content = typeof file === 'function' ? file(asked.filter((other) => other === name).length) : file;
    asked.push(name);
    const [, from, to] = (knowsRanges && /^range: bytes=(\d+)-(\d+)/im.exec(request)) || [];
    const body = join(content ?? '').subarray(Number(from ?? 0), to && Number(to) + 1);
    const found = from ? `206 Partial Content\r\nContent-Range: bytes ${from}-${to}/*` : '200 OK';
    const status = content === undefined ? '404 Not Found' : found;
    socket.end(join(`HTTP/1.1 ${status}\r\nContent-Length: ${body.length}\r\n\r\n`, body));
  });
  return { ...server, asked };
}
