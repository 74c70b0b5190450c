import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { needsFfmpeg } from '../support/ffmpeg.js';
import { itemsOf } from '../support/items.js';
import { fixture, fixturePath } from '../support/streams.js';

function probedTimes(name) {
  const words = '-v error -select_streams a:0 -show_entries packet=pts_time -of json';
  const input = name.endsWith('ts') ? [] : ['-ignore_editlist', '1'];
  const { packets } = JSON.parse(execFileSync('ffprobe', [...words.split(' '), ...input, fixturePath(name)]));
  return packets.map(({ pts_time }) => Number(pts_time));
}

test.for(['lc-mono.m4a', 'lc-mono-fragmented.mp4', 'lc-mono.m2ts'])(
  'the frames of %s have the timestamps that ffprobe gives',
  async (name, context) => {
    needsFfmpeg(context);
    const times = probedTimes(name);
    const stamped = (await itemsOf(fixture(name))).filter(({ timestamp }) => timestamp !== undefined);
    expect(stamped.length).toBeGreaterThan(name.endsWith('ts') ? 1 : times.length - 1);
    for (const { index, timestamp } of stamped) expect(timestamp).toBeCloseTo(times[index], 4);
  },
);
