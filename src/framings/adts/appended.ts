// An ADTS stream that was appended to a file of another format is not read, so its audio is counted as lost.

import type { LossEvidence } from '../../items/loss.js';
import { PLAIN_ADTS } from './context.js';
import { adtsRunStart } from './detect.js';
import { parseAdtsFrame } from './frame.js';
import { frameLengthAt } from './header.js';
import { chains } from './proof.js';

/** Estimates the audio in `length` bytes of junk that start with `head`, if they are an ADTS stream. */
export function appendedAudio(head: Uint8Array, length: number): LossEvidence | undefined {
  const start = adtsRunStart(head);
  if (start < 0) return undefined;
  let [end, measured] = [start, 0];
  for (; chains(head, end); measured++) end += frameLengthAt(head, end);
  const { config, blockCount } = parseAdtsFrame(head.subarray(start, start + frameLengthAt(head, start)), PLAIN_ADTS);
  const frames = Math.round((length * measured) / (end - start));
  const seconds = config.sampleRate && (frames * blockCount * config.samplesPerBlock) / config.sampleRate;
  return { basis: 'bytes', frames, seconds };
}
