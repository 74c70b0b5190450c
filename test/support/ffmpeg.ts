import { spawnSync } from 'node:child_process';

const IS_INSTALLED = ['ffmpeg', 'ffprobe'].every((tool) => !spawnSync(tool, ['-version']).error);

export function needsFfmpeg({ skip }) {
  skip(!IS_INSTALLED, 'FFmpeg (ffmpeg and ffprobe) is not installed');
}

/** The samples, and whatever FFmpeg had to say. */
export function decode(input, format = 'aac') {
  const { stdout, stderr } = spawnSync('ffmpeg', ['-v', 'error', '-f', format, '-i', '-', '-f', 's16le', '-'], {
    input,
    maxBuffer: 1 << 28,
  });
  return { samples: stdout, messages: stderr.toString() };
}
