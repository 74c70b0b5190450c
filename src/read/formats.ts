// These are the tables of everything that can be read. A new format is a new folder and one line here.

import type { AudioConfig } from '../aac/config.js';
import { AVI } from '../containers/avi/container.js';
import { CAF } from '../containers/caf/container.js';
import { BTSNOOP, PCAP, RTP } from '../containers/capture/container.js';
import type { Container } from '../containers/container.js';
import { FLV } from '../containers/flv/container.js';
import { MATROSKA } from '../containers/matroska/container.js';
import { MP4 } from '../containers/mp4/container.js';
import { MPEG_PS } from '../containers/mpeg-ps/container.js';
import { MPEG_TS } from '../containers/mpeg-ts/container.js';
import { ADIF } from '../framings/adif/framing.js';
import { ADTS } from '../framings/adts/framing.js';
import { DAB_PLUS } from '../framings/dabplus/framing.js';
import type { Framing, Target } from '../framings/framing.js';
import { LATM, LOAS } from '../framings/loas/framing.js';
import { PACKETS, RAW } from '../framings/raw/framing.js';
import type { FileType } from '../items/file-type.js';
import type { FrameContent } from '../items/item.js';
import type { Pasted } from '../text/pasted/read-pasted.js';
import { ANNOUNCED_ICY, ICY } from '../wrappers/detect-icy.js';
import { HTTP_CHUNKS } from '../wrappers/http-chunks.js';
import { TEXT_MODE } from '../wrappers/text-mode.js';

/** Detection asks the framings in this order. */
export const FRAMINGS = [ADIF, ADTS, LOAS, LATM, DAB_PLUS, RAW] as const;

/** A capture comes first, since it may carry any of the others. */
export const CONTAINERS = [PCAP, BTSNOOP, MP4, CAF, MATROSKA, FLV, AVI, MPEG_TS, MPEG_PS] as const;

/** A transfer puts these around a whole file, tags and container included. The outermost comes first. */
export const TRANSFER_WRAPPERS = [HTTP_CHUNKS, TEXT_MODE, ANNOUNCED_ICY] as const;

/** These are known only by what they do to frames, so they are looked for where there is no container. */
export const FRAME_WRAPPERS = [ICY] as const;

/** A playlist lies outside all else, and its source has already joined its segments. */
const PLAYLISTS = [
  { id: 'hls', phrase: 'over HLS' },
  { id: 'dash', phrase: 'over DASH' },
] as const;

/** These framings can be written. */
export const TARGETS = [ADTS, LOAS, RAW] as const;

/** This is the one container that can be written: an MP4 file with one audio track, whose samples are raw blocks. */
export const M4A = { id: 'm4a', name: 'M4A', extension: MP4.extension, playsAs: MP4.playsAs } as const;

/** A file can be written as any of these types. */
export const OUTPUT_TYPES = [...TARGETS, M4A] as const;

export type TargetName = (typeof OUTPUT_TYPES)[number]['id'];

/** Returns the type that can be written and that this extension asks for. */
export function outputTypeFor(extension: string): (typeof OUTPUT_TYPES)[number] | undefined {
  return OUTPUT_TYPES.find((type) => type.extension === extension || type.playsAs.includes(extension));
}

/** A damaged container is written as the first of these that can signal its audio. */
export const PLAYABLE_FRAMINGS = [ADTS, LOAS] as const;

export type ContainerId<Kind> = Extract<(typeof CONTAINERS)[number], { packets: Kind | 'either' }>['id'];

/** A report's `format` is the framing, or the container where its packets are bare access units. */
export type Format = (typeof FRAMINGS)[number]['id'] | ContainerId<'unit'> | typeof RTP.id;

/** A report's `wrappers` list all else that lay around the framing, which includes a container of stream packets. */
export type WrapperName =
  | (typeof TRANSFER_WRAPPERS | typeof FRAME_WRAPPERS)[number]['id']
  | ContainerId<'stream'>
  | Pasted['encoding']
  | (typeof PLAYLISTS)[number]['id'];

/** These two keys of a report say what an input is. */
export interface Layers {
  format: Format;
  wrappers: readonly WrapperName[];
}

export const FILE_TYPES: readonly FileType[] = [...FRAMINGS, ...CONTAINERS];

const FRAMINGS_BY_ID = new Map<string, Framing>([...FRAMINGS, PACKETS].map((framing) => [framing.id, framing]));

function framingNamed(id: string): Framing {
  const framing = FRAMINGS_BY_ID.get(id);
  if (!framing) throw new Error(`The framing "${id}" is not in the table`);
  return framing;
}

export function framingOf({ context }: Pick<FrameContent, 'context'>): Framing {
  return framingNamed(context.framing);
}

/** Returns the most widely played framing that can signal this configuration. */
export function playableTarget(config: AudioConfig): Target {
  return PLAYABLE_FRAMINGS.find(({ writer }) => !writer.obstacle(config)) ?? PLAYABLE_FRAMINGS[0];
}

/** Returns a stream's own framing, if that is one that players open. */
export function playableFramingOf({ framing }: { framing: Framing }): Target | undefined {
  return PLAYABLE_FRAMINGS.find((playable) => playable === framing);
}

export function containerOf({ format, wrappers }: Layers): Container | undefined {
  return CONTAINERS.find(({ id }) => id === format || wrappers.some((wrapper) => wrapper === id));
}

/** Returns the outermost structure of an input, which is what a player must know to open it. */
export function fileTypeOf(layers: Layers): FileType {
  return containerOf(layers) ?? framingNamed(layers.format);
}

/** Names the layers from the inside out, as in "ADTS in MPEG-TS with ICY". Pasted text has its own row in a report. */
export function layerWords({ format, wrappers }: Layers): string {
  const nameOf = (id: string): string | undefined => [...FILE_TYPES, RTP].find((type) => type.id === id)?.name;
  const phrases = wrappers
    .filter((id) => id !== 'hex' && id !== 'base64')
    .map(
      (id) =>
        [...PLAYLISTS, ...TRANSFER_WRAPPERS, ...FRAME_WRAPPERS].find((wrapper) => wrapper.id === id)?.phrase ??
        `in ${nameOf(id)}`,
    );
  return [nameOf(format), ...phrases.reverse()].join(' ');
}
