// This file lists the audio in the head of a transport stream. The PMT can be wrong or late, so the payload decides.
import { concat } from '../../bits/bytes.js';
import { hex } from '../../text/numbers.js';
import type { ContainerInput } from '../container.js';
import { AAC } from '../tracks.js';
import { findPackets, LOCK_PACKETS, NULL_PID, PACKET_BYTES, packetAt, pidAt, SYNC_BYTE } from './packet.js';
import { PesReader } from './pes.js';
import { type ElementaryStream, Tables } from './tables.js';

export type Identify = Pick<ContainerInput, 'identifyCodec' | 'identifyFraming'>;

interface AudioStream {
  id: number;
  codec: string;
  isScrambled: boolean;
  hasData: boolean;
  /** This says how the PMT contradicts the payload, if it does. */
  wrongLabel: string | undefined;
}

export interface Probe {
  audio: AudioStream[];
  hasVideo: boolean;
  /** The first picture has this timestamp. */
  pictureStart: number | undefined;
  hasTables: boolean;
  /** The packets go on to the end of the probed bytes. */
  endsInPackets: boolean;
}

type Label = Pick<ElementaryStream, 'streamType' | 'descriptors'>;

interface Scan {
  tables: Tables;
  /** This holds every stream that a PMT has listed, since a later one may drop a stream that was there. */
  labels: Map<number, ElementaryStream>;
  samples: Map<number, PidPayload>;
}

/** This holds the first payloads of one PID, from which its codec is identified. */
interface PidPayload {
  pes: PesReader;
  parts: Uint8Array[];
  /** This is the earliest timestamp among them. */
  start?: number;
  isScrambled: boolean;
}

const SAMPLE_PACKETS = 128;

/** These are the values of stream_type that a PMT gives to AAC and to video. */
const STREAM_TYPE = {
  mpeg1Video: 0x01,
  mpeg2Video: 0x02,
  adts: 0x0f,
  mpeg4Video: 0x10,
  latm: 0x11,
  h264: 0x1b,
  h265: 0x24,
  h266: 0x33,
  sampleAesAdts: 0xcf,
  sampleAesH264: 0xdb,
};
const AAC_FRAMINGS = { [STREAM_TYPE.adts]: 'ADTS', [STREAM_TYPE.latm]: 'LOAS', [STREAM_TYPE.sampleAesAdts]: 'ADTS' };
export const AAC_TYPES = Object.keys(AAC_FRAMINGS).map(Number);
const VIDEO_TYPES = [
  STREAM_TYPE.mpeg1Video,
  STREAM_TYPE.mpeg2Video,
  STREAM_TYPE.mpeg4Video,
  STREAM_TYPE.h264,
  STREAM_TYPE.h265,
  STREAM_TYPE.h266,
  STREAM_TYPE.sampleAesH264,
];
/** This names the other audio codecs by stream_type. */
const OTHER_TYPES: Readonly<Record<number, string>> = {
  3: 'MP2',
  4: 'MP2',
  28: 'unframed MPEG-4',
  128: 'LPCM',
  129: 'AC-3',
  130: 'DTS',
  135: 'E-AC-3',
  144: 'G.711',
  145: 'G.711',
};
/** DVB carries these codecs as private data, and names them by a descriptor with this tag. */
const OTHER_DESCRIPTORS: Readonly<Record<number, string>> = { 106: 'AC-3', 122: 'E-AC-3', 123: 'DTS' };

/** Says whether the stream_id of a PES packet lies in the range for video, 0xE0 to 0xEF. */
const isVideo = (streamId: number): boolean => streamId >> 4 === 0xe;

export function probe(head: Uint8Array, stride: number, identify: Identify): Probe {
  const { tables, labels, samples } = scan(head, stride);
  const pids = [...new Set([...labels.keys(), ...samples.keys()])];
  const audio = pids.flatMap((id) => {
    const [label, sample] = [labels.get(id), samples.get(id)];
    if (isLabelledVideo(label, sample) || isVideo(sample?.pes.streamId ?? 0)) return [];
    const payload = concat(sample?.parts ?? []);
    const codec = identify.identifyCodec(payload) ?? labelledCodec(label);
    if (!codec) return [];
    const isScrambled = sample?.isScrambled ?? false;
    const wrongLabel =
      !label && tables.isComplete
        ? `the map leaves out PID ${id}, which carries the audio`
        : wrongLabelOf(label, identify.identifyFraming(payload));
    return [{ id, codec, isScrambled, hasData: payload.length > 0 || isScrambled, wrongLabel }];
  });
  const hasVideo = pids.some(
    (pid) => isVideo(samples.get(pid)?.pes.streamId ?? 0) || isLabelledVideo(labels.get(pid), samples.get(pid)),
  );
  const tail = Math.max(0, head.length - (LOCK_PACKETS + 1) * stride);
  const endsInPackets = findPackets(head, stride, tail, tail + stride) >= 0;
  const pictureStart = [...samples.values()].find(({ pes }) => isVideo(pes.streamId))?.start;
  return { audio, hasVideo, pictureStart, hasTables: tables.streams.size > 0, endsInPackets };
}

/** Reads the tables in the head, and samples the payload of every other PID. */
function scan(head: Uint8Array, stride: number): Scan {
  const tables = new Tables();
  const labels = new Map<number, ElementaryStream>();
  const samples = new Map<number, PidPayload>();
  for (let at = 0; at >= 0 && at + PACKET_BYTES <= head.length; at = nextPacket(head, stride, at)) {
    const [pid, packet] = [pidAt(head, at), packetAt(head, at)];
    const isUsable = head[at] === SYNC_BYTE && pid !== NULL_PID && !packet.hasError && packet.hasPayload;
    if (!isUsable) continue;
    const payload = head.subarray(at + packet.payloadAt, at + PACKET_BYTES);
    const sample = samples.get(pid) ?? { pes: new PesReader(), parts: [], isScrambled: true };
    if (tables.carries(pid)) {
      tables.add(pid, payload, packet.startsUnit);
      for (const [listed, label] of tables.streams) labels.set(listed, label);
    } else samples.set(pid, sample);
    if (!packet.isScrambled) addPayload(sample, payload, packet.startsUnit);
  }
  return { tables, labels, samples };
}

/** Returns the position of the packet after the one at `at`, with a resync if needed, or -1 if there is none. */
function nextPacket(head: Uint8Array, stride: number, at: number): number {
  return head[at + stride] === SYNC_BYTE ? at + stride : findPackets(head, stride, at + 1, head.length);
}

function addPayload(sample: PidPayload, payload: Uint8Array, startsUnit: boolean): void {
  const { pes, parts } = sample;
  if (parts.length === SAMPLE_PACKETS) return;
  pes.add(payload, 0, payload.length, startsUnit);
  sample.isScrambled = pes.isScrambled;
  if (startsUnit && pes.timestamp !== undefined) sample.start = Math.min(sample.start ?? pes.timestamp, pes.timestamp);
  if (pes.streamId && !pes.isScrambled) parts.push(payload.subarray(pes.from, pes.to));
}

/** Says whether a PMT lists the PID as video, and no PES header has been seen that could say otherwise. */
function isLabelledVideo(label: ElementaryStream | undefined, sample: PidPayload | undefined): boolean {
  return VIDEO_TYPES.includes(label?.streamType ?? 0) && !sample?.pes.streamId;
}

/** Names the audio codec that a PMT gives, or returns undefined if it gives none. */
export function labelledCodec(label: Label | undefined): string | undefined {
  const { streamType = 0, descriptors = [] } = label ?? {};
  if (AAC_TYPES.includes(streamType)) return AAC;
  return OTHER_TYPES[streamType] ?? descriptors.map((tag) => OTHER_DESCRIPTORS[tag]).find(Boolean);
}

/** Says what a stream_type stands for. */
export function streamTypeWords(streamType: number): string {
  const other = VIDEO_TYPES.includes(streamType) ? 'video' : OTHER_TYPES[streamType];
  return AAC_FRAMINGS[streamType] ?? other ?? `type 0x${hex(streamType, 2)}`;
}

/** Private data with no descriptor names no codec, so it is not wrong. FFmpeg labels AAC that way in M2TS. */
export function wrongLabelOf(label: Label | undefined, framing: string | undefined): string | undefined {
  if (!label || !framing) return undefined;
  const { streamType } = label;
  const named = AAC_FRAMINGS[streamType] ?? (VIDEO_TYPES.includes(streamType) ? 'video' : labelledCodec(label));
  if (named === undefined || named === framing) return undefined;
  return `stream_type 0x${hex(streamType, 2)} says ${named}, but the payload is AAC in ${framing}`;
}
