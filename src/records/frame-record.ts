// A frame record is a frame as `dump` prints it and the library returns it. Its keys are a public contract.

import { describeAudio, fullAudioWords } from '../aac/audio-properties.js';
import type { ElementName } from '../aac/block.js';
import { channelConfigurationName, speakerWords } from '../aac/channels.js';
import type { AudioConfig } from '../aac/config.js';
import { objectTypeName, PROFILE_NAMES, sampleRateName } from '../aac/names.js';
import type { FrameType } from '../aac/usac/usac-frame.js';
import { matchingOrdering, type Ordering } from '../crc/orderings.js';
import { MPEG_VERSIONS } from '../framings/adts/header.js';
import { sbrChecks } from '../framings/sbr-checks.js';
import { audioPropertiesOf } from '../items/frame-audio.js';
import type { CrcCheck, CrcScope, CrcStatus, Frame, FrameContent, Problem } from '../items/item.js';
import { crcHex } from '../read/crc-kinds.js';
import { rounded } from '../text/numbers.js';

/** A decoded header gives the header's main fields in words. */
export interface DecodedHeader {
  mpegVersion: string;
  profile: string;
  sampleRate: string;
  channels: string;
  /** This describes the decoded audio of a frame with SBR, because the header describes only the core. */
  plays?: string;
}

export interface CrcCheckRecord {
  scope: CrcScope;
  stored: string;
  /** This is null if the payload does not parse, since the covered bits cannot then be found. */
  computed: string | null;
  /** This is the first ordering of the computed value that equals the stored one. Only `normal` is a match. */
  ordering: Ordering | null;
}

export interface CrcRecord {
  status: CrcStatus;
  checks: CrcCheckRecord[];
}

export interface FrameRecord {
  index: number;
  offset: number;
  length: number;
  time: number;
  /** These are the header's values as stored, under the framing's own field names. */
  header: Readonly<Record<string, number>>;
  decoded: DecodedHeader;
  /** These are the elements of all blocks in order, or null where the payload is not walked. */
  elements: ElementName[] | null;
  /** This is present only in xHE-AAC. It is the type of the frame's first access unit. */
  frameType?: FrameType;
  crc: CrcRecord;
  /** This is present only where SBR data carries a CRC. */
  sbrCrc?: CrcRecord;
  problems: Problem[];
}

export const TIME_DECIMALS = 6;

export function frameRecord(frame: Frame): FrameRecord {
  return {
    index: frame.index,
    offset: frame.offset,
    length: frame.length,
    time: rounded(frame.time, TIME_DECIMALS),
    header: frame.header,
    decoded: decodedOf(frame),
    elements: frame.blocks?.flatMap((block) => block.elements.map((element) => element.name)) ?? null,
    ...(frame.frameTypes?.[0] && { frameType: frame.frameTypes[0] }),
    crc: crcRecord(frame),
    ...sbrCrcOf(frame),
    problems: frame.problems,
  };
}

function sbrCrcOf(frame: FrameContent): Pick<FrameRecord, 'sbrCrc'> | undefined {
  const checks = frame.blocks?.some(({ sbr }) => sbr) ? sbrChecks(frame).map(checkRecord) : [];
  if (checks.length === 0) return undefined;
  return { sbrCrc: { status: checks.every(({ ordering }) => ordering) ? 'ok' : 'mismatch', checks } };
}

function decodedOf(frame: FrameContent): DecodedHeader {
  const decoded = decodedHeader(frame.config, frame.header.id);
  const plays = playsWords(frame);
  return plays ? { ...decoded, plays } : decoded;
}

/** Describes the decoded audio of a frame with SBR or of xHE-AAC, and returns undefined for any other frame. */
export function playsWords(frame: FrameContent): string | undefined {
  if (!frame.config.sbr && !frame.config.usac && !frame.blocks?.[0]?.sbr) return undefined;
  const audio = audioPropertiesOf(frame);
  const isPsUnknown = audio.sbr && audio.ps === undefined && audio.coreChannels === 1;
  return (
    fullAudioWords(describeAudio(audio)).join(', ') +
    (isPsUnknown ? '; v1 or v2 is not known before an SBR header' : '')
  );
}

export function decodedHeader(config: AudioConfig, id = 0): DecodedHeader {
  return {
    mpegVersion: MPEG_VERSIONS[id] ?? '',
    profile: PROFILE_NAMES[config.objectType - 1] ?? objectTypeName(config.objectType),
    sampleRate: config.sampleRate ? `${config.sampleRate} Hz` : sampleRateName(config.samplingFrequencyIndex),
    channels: config.usac ? speakerWords(config.usac.speakers) : channelConfigurationName(config.channelConfiguration),
  };
}

export function crcRecord({ crcStatus, crcChecks }: FrameContent): CrcRecord {
  return { status: crcStatus, checks: crcChecks.map(checkRecord) };
}

export function checkRecord({ scope, stored, computed }: CrcCheck): CrcCheckRecord {
  if (computed === undefined) return { scope, stored: crcHex(scope, stored), computed: null, ordering: null };
  const ordering = stored === computed ? 'normal' : (scope !== 'sbr' && matchingOrdering(computed, stored)) || null;
  return { scope, stored: crcHex(scope, stored), computed: crcHex(scope, computed), ordering };
}
