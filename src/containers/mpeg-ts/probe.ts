// Lists the audio of a transport stream from its head. Labels can be wrong or late, so the payload decides.
import { concat } from '../../bits/bytes.js';
import type { ContainerInput } from '../container.js';
import { AAC } from '../tracks.js';
import { findPackets, NULL_PID, PACKET_BYTES, packetAt, pidAt, SYNC_BYTE } from './packet.js';
import { PesReader } from './pes.js';
import { type Elementary, Tables } from './tables.js';

export interface Probe {
  audio: { id: number; codec: string; isScrambled: boolean }[];
  hasVideo: boolean;
  hasTables: boolean;
}

interface Sample {
  pes: PesReader;
  parts: Uint8Array[];
  isScrambled: boolean;
}

const SAMPLE_PACKETS = 128;
export const AAC_TYPES = [0x0f, 0x11, 0xcf];
const VIDEO_TYPES = [0x01, 0x02, 0x10, 0x1b, 0x24, 0x33, 0xdb];
const OTHER_TYPES: Readonly<Record<number, string>> = {
  3: 'MP2',
  4: 'MP2',
  28: 'unframed MPEG-4',
  128: 'LPCM',
  129: 'AC-3',
  130: 'DTS',
  135: 'E-AC-3',
};
const OTHER_DESCRIPTORS: Readonly<Record<number, string>> = { 106: 'AC-3', 122: 'E-AC-3', 123: 'DTS' };

const isVideo = (streamId: number): boolean => streamId >> 4 === 0xe;

export function probe(head: Uint8Array, stride: number, identifyCodec: ContainerInput['identifyCodec']): Probe {
  const tables = new Tables();
  // A later table may drop a stream, which was there all the same.
  const labels = new Map<number, Elementary>();
  const samples = new Map<number, Sample>();
  for (
    let at = 0;
    at >= 0 && at + PACKET_BYTES <= head.length;
    at = head[at + stride] === SYNC_BYTE ? at + stride : findPackets(head, stride, at + 1, head.length)
  ) {
    const [pid, packet] = [pidAt(head, at), packetAt(head, at)];
    if (head[at] !== SYNC_BYTE || pid === NULL_PID || packet.hasError || !packet.hasPayload) continue;
    const payload = head.subarray(at + packet.payloadAt, at + PACKET_BYTES);
    const sample = samples.get(pid) ?? { pes: new PesReader(), parts: [], isScrambled: true };
    if (tables.carries(pid)) {
      tables.add(pid, payload, packet.startsUnit);
      for (const [listed, label] of tables.streams) labels.set(listed, label);
    } else samples.set(pid, sample);
    if (packet.isScrambled || sample.parts.length === SAMPLE_PACKETS) continue;
    sample.pes.add(payload, 0, payload.length, packet.startsUnit);
    sample.isScrambled = sample.pes.isScrambled;
    if (sample.pes.streamId && !sample.isScrambled) sample.parts.push(payload.subarray(sample.pes.from, sample.pes.to));
  }
  const pids = [...new Set([...labels.keys(), ...samples.keys()])];
  const audio = pids.flatMap((id) => {
    const codec = codecOf(labels.get(id), samples.get(id), identifyCodec);
    return codec ? [{ id, codec, isScrambled: samples.get(id)?.isScrambled ?? false }] : [];
  });
  const hasVideo = pids.some(
    (pid) => isVideo(samples.get(pid)?.pes.streamId ?? 0) || isLabelledVideo(labels.get(pid), samples.get(pid)),
  );
  return { audio, hasVideo, hasTables: tables.streams.size > 0 };
}

function isLabelledVideo(label: Elementary | undefined, sample: Sample | undefined): boolean {
  return VIDEO_TYPES.includes(label?.streamType ?? 0) && !sample?.pes.streamId;
}

/** Undefined for what is no audio. */
function codecOf(
  label: Elementary | undefined,
  sample: Sample | undefined,
  identifyCodec: ContainerInput['identifyCodec'],
): string | undefined {
  const { streamType = 0, descriptors = [] } = label ?? {};
  if (isLabelledVideo(label, sample) || isVideo(sample?.pes.streamId ?? 0)) return undefined;
  const shown = identifyCodec(concat(sample?.parts ?? []));
  if (shown) return shown;
  if (AAC_TYPES.includes(streamType)) return AAC;
  return OTHER_TYPES[streamType] ?? descriptors.map((tag) => OTHER_DESCRIPTORS[tag]).find(Boolean);
}
