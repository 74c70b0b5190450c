import { bigEndian, byteAt, concat } from '../../bits/bytes.js';
import { type Identify, labelledCodec, wrongLabelOf } from '../mpeg-ts/probe.js';
import { forEachRecord } from '../records.js';
import { isAudioId, PACKET_HEADER_BYTES, PS_SYNTAX, pesPayload, STREAM_ID, streamIdAt } from './syntax.js';

// This file lists the audio in the head of a program stream. Its map is optional and may be wrong, so the payload decides.

interface AudioStream {
  id: number;
  codec: string;
  isScrambled: boolean;
  /** A flipped bit in one packet's id makes a stream of that packet alone. */
  isLone: boolean;
  /** This says how the map contradicts the payload, if it does. */
  wrongLabel: string | undefined;
}

export interface ProgramProbe {
  audio: AudioStream[];
  hasVideo: boolean;
}

const SAMPLE_PACKETS = 32;
/** Discs carry other codecs as private data, and name them by the top bits of its first byte. */
const SUBSTREAMS: Readonly<Record<number, string>> = { 16: 'AC-3', 17: 'DTS', 20: 'PCM' };

export function probeProgram(head: Uint8Array, identify: Identify): ProgramProbe {
  const samples = new Map<number, { parts: Uint8Array[]; isScrambled: boolean }>();
  const streamTypes = new Map<number, number>();
  let hasVideo = false;
  forEachRecord(head, PS_SYNTAX, (unit) => {
    const id = streamIdAt(unit, 0);
    hasVideo ||= id >> 4 === STREAM_ID.video >> 4;
    if (id === STREAM_ID.map) readMap(unit, streamTypes);
    if (id !== STREAM_ID.private && !isAudioId(id)) return;
    const { from, isScrambled } = pesPayload(unit);
    const sample = samples.get(id) ?? { parts: [], isScrambled };
    if (sample.parts.length < SAMPLE_PACKETS) sample.parts.push(unit.subarray(from));
    samples.set(id, sample);
  });
  const audio = [...samples].flatMap(([id, { parts, isScrambled }]) => {
    const [payload, streamType] = [concat(parts), streamTypes.get(id)];
    const label = streamType === undefined ? undefined : { streamType, descriptors: [] };
    const unlabelled = id === STREAM_ID.private ? SUBSTREAMS[byteAt(payload, 0) >> 3] : 'unknown';
    const codec = identify.identifyCodec(payload) ?? labelledCodec(label) ?? unlabelled;
    return codec
      ? {
          id,
          codec,
          isScrambled,
          isLone: parts.length === 1,
          wrongLabel: wrongLabelOf(label, identify.identifyFraming(payload)),
        }
      : [];
  });
  return { audio: audio.sort((a, b) => a.id - b.id), hasVideo };
}

/** Cameras leave the map's CRC wrong or zero, and no common reader verifies it. */
function readMap(unit: Uint8Array, streamTypes: Map<number, number>): void {
  const lengthAt = (at: number): number => 2 + bigEndian(unit, at, 2);
  const descriptors = PACKET_HEADER_BYTES + 2;
  const entries = descriptors + lengthAt(descriptors);
  const end = Math.min(unit.length, entries + lengthAt(entries));
  for (let at = entries + 2; at + 4 <= end; at += 2 + lengthAt(at + 2))
    streamTypes.set(byteAt(unit, at + 1), byteAt(unit, at));
}
