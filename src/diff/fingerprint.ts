// A fingerprint is all that a comparison keeps of a stream: a hash for each block, and the header fields of each frame.

import { audioWords, describeAudio } from '../aac/audio-properties.js';
import type { Framing } from '../framings/framing.js';
import { audioPropertiesOf } from '../items/frame-audio.js';
import type { Source } from '../items/source.js';
import { DamagedFrames } from '../read/damaged-frames.js';
import { open, readEach } from '../read/open.js';
import type { Task } from '../read/task.js';
import { audioBits, hashOf } from './audio-bits.js';
import { Series } from './series.js';

/** A frame's first stored CRC is kept among its header fields, under this key. */
export const CRC_FIELD = 'crcCheck';

export interface Fingerprint {
  source: Source;
  framing: Framing;
  /** This describes the first frame's audio, as in "AAC-LC, 44100 Hz, stereo". */
  audio: string;
  hashes: Float64Array;
  /** Each block lies in the frame of this number. */
  frames: Float64Array;
  /** Each header field has a value for each frame, or NaN where the frame lacks it. */
  headers: Map<string, Series>;
  damaged: DamagedFrames;
}

export async function fingerprintOf(source: Source, task: Task): Promise<Fingerprint> {
  const reading = open(source, task);
  const [hashes, frames, headers, damaged] = [
    new Series(),
    new Series(),
    new Map<string, Series>(),
    new DamagedFrames(),
  ];
  const note = (field: string, frame: number, value: number): void => {
    if (!headers.has(field)) headers.set(field, new Series());
    headers.get(field)?.set(frame, value);
  };
  let audio = '';
  await readEach(reading, (item) => {
    damaged.add(item);
    if (item.kind !== 'frame') return;
    audio ||= audioWords(describeAudio(audioPropertiesOf(item))).join(', ');
    for (let block = 0; block < item.blockCount; block++) {
      hashes.set(hashes.length, hashOf(audioBits(item, block).bytes));
      frames.set(frames.length, item.index);
    }
    for (const field in item.header) note(field, item.index, item.header[field] as number);
    if (item.crcChecks[0]) note(CRC_FIELD, item.index, item.crcChecks[0].stored);
  });
  const { framing } = reading.info;
  return { source, framing, audio, hashes: hashes.values(), frames: frames.values(), headers, damaged };
}
