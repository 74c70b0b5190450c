import { spawnSync } from 'node:child_process';

export const NO_FFMPEG = spawnSync('ffmpeg', ['-version']).error
  ? 'FFmpeg is not installed, so this test cannot run'
  : '';

export function needsFfmpeg({ skip }) {
  if (!NO_FFMPEG) return;
  console.warn(NO_FFMPEG);
  skip(NO_FFMPEG);
}

/** The samples, and whatever FFmpeg had to say. */
export function decode(input, format = 'aac') {
  const { stdout, stderr } = spawnSync('ffmpeg', ['-v', 'error', '-f', format, '-i', '-', '-f', 's16le', '-'], {
    input,
    maxBuffer: 1 << 28,
  });
  return { samples: stdout, messages: stderr.toString() };
}
