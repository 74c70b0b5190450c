// These facts are what xHE-AAC tells about itself, although its audio is not read.
import type { Loudness } from '../aac/usac/loudness-info.js';
import type { RandomAccessPoints } from '../diagnose/report.js';
import { rounded } from '../text/numbers.js';
import { count } from '../text/words.js';

const LEVELS: readonly [key: keyof Loudness, label: string, unit: string][] = [
  ['program', '', 'LKFS'],
  ['anchor', 'anchor ', 'LKFS'],
  ['range', 'range ', 'LU'],
  ['samplePeak', 'sample peak ', 'dBFS'],
  ['truePeak', 'true peak ', 'dBTP'],
];
const LEVEL_DECIMALS = 2;

export function loudnessWords(loudness: Loudness): string {
  return LEVELS.flatMap(([key, label, unit]) => {
    const level = loudness[key];
    return level === undefined ? [] : `${label}${rounded(level, LEVEL_DECIMALS)} ${unit}`;
  }).join(' · ');
}

export function randomAccessWords({ independentFrames, preRollFrames }: RandomAccessPoints): string {
  return `${count(independentFrames, 'independent frame')} · ${preRollFrames || 'none'} with pre-roll`;
}
