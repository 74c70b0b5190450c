// A LOAS frame is a syncword, a length, and an AudioMuxElement of one or more access units.
import type { Block } from '../../aac/block.js';
import { isWalkable, plainConfig } from '../../aac/config.js';
import { type MuxConfig, streamMuxConfig } from '../../aac/latm/mux-config.js';
import { payloadLengthInfo } from '../../aac/latm/mux-element.js';
import { rawDataBlock } from '../../aac/syntax/raw-data-block.js';
import { type FrameType, usacFrame } from '../../aac/usac/usac-frame.js';
import { BitReader } from '../../bits/bit-reader.js';
import { BitWriter } from '../../bits/bit-writer.js';
import { byteAt } from '../../bits/bytes.js';
import type { FieldTree } from '../../bits/field-tree.js';
import { type FrameContent, type FrameContext, type Problem, quirksOf } from '../../items/item.js';
import { count } from '../../text/words.js';
import { addContradiction } from '../config-claims.js';
import { endPayload, payloadProblems } from '../frame-problems.js';

/** These are the fields of a frame's header, as stored. The last two are those of the config in force. */
export type LoasHeader = Record<
  'syncword' | 'audioMuxLengthBytes' | 'useSameStreamMux' | 'audioMuxVersion' | 'numSubFrames',
  number
>;

export interface LoasContext extends FrameContext {
  /**
   * This is the config in force. It is undefined for a frame that comes before the first config and does not fit it.
   */
  mux: MuxConfig | undefined;
  /** The config comes later in the stream. */
  isEarly?: boolean;
}

export interface LoasFrame extends FrameContent {
  context: LoasContext;
  mux: MuxConfig | undefined;
}

export const LOAS_SYNC = 0x2b7;
/** The syncword's eleven bits fill the first byte and the top three bits of the second. */
export const LOAS_SYNC_BYTE = 0x56;
const SYNC_TAIL = 0xe0;
/** `useSameStreamMux` is the first bit after the header. */
const USE_SAME_STREAM_MUX = 0x80;
export const LOAS_HEADER_BYTES = 3;
export const MAX_LOAS_BYTES = LOAS_HEADER_BYTES + 8191;

const UNKNOWN = plainConfig(0, 15, 0);
const MUX_FLAG = ['a config follows', 'the last config holds'];
const lengthName = (value: number): string => `${count(value, 'byte')} follow`;

export function isLoasSync(bytes: Uint8Array, at: number): boolean {
  return bytes[at] === LOAS_SYNC_BYTE && byteAt(bytes, at + 1) >= SYNC_TAIL;
}

/** Says whether the frame at `at` has no config of its own. */
export function usesSameMuxAt(bytes: Uint8Array, at: number): boolean {
  return (byteAt(bytes, at + LOAS_HEADER_BYTES) & USE_SAME_STREAM_MUX) !== 0;
}

export function loasLengthAt(bytes: Uint8Array, at: number): number {
  return LOAS_HEADER_BYTES + (((byteAt(bytes, at + 1) & 0x1f) << 8) | byteAt(bytes, at + 2));
}

export function parseLoasFrame(bytes: Uint8Array, context: LoasContext, tree?: FieldTree): LoasFrame {
  const bits = new BitReader(bytes, tree);
  bits.open('AudioSyncStream');
  const syncword = bits.field('syncword', 11);
  const audioMuxLengthBytes = bits.field('audioMuxLengthBytes', 13, lengthName);
  const frame = audioMuxElement(bits, context, { syncword, audioMuxLengthBytes });
  const { problems } = frame;
  if (syncword !== LOAS_SYNC) problems.push({ code: 'damaged-frame', message: 'its syncword is damaged', bit: 0 });
  if (loasLengthAt(bytes, 0) !== bytes.length) {
    const message = `audioMuxLengthBytes is ${audioMuxLengthBytes}, but ${lengthName(bytes.length - LOAS_HEADER_BYTES)}`;
    problems.push({ code: 'wrong-frame-length', message, bit: 11 });
  }
  return frame;
}

/** Parses an AudioMuxElement that has no header of LOAS before it. */
export function parseLatmFrame(bytes: Uint8Array, context: LoasContext, tree?: FieldTree): LoasFrame {
  const bits = new BitReader(bytes, tree);
  bits.open('AudioMuxElement');
  return audioMuxElement(bits, context, {});
}

/** The fields before the payloads go into `header`, and into the group of the tree that the caller has opened. */
function audioMuxElement(bits: BitReader, context: LoasContext, header: Partial<LoasHeader>): LoasFrame {
  const useSameStreamMux = bits.field('useSameStreamMux', 1, MUX_FLAG);
  const stated = useSameStreamMux ? undefined : streamMuxConfig(bits, context.mux);
  bits.close();
  const mux = stated && !bits.fault ? stated : context.mux;
  const { trueConfig } = context;
  const { units, blocks, frameTypes, padding } = mux?.isSupported ? payloads(bits, mux, context) : unreadPayloads(bits);
  const problems = payloadProblems(bits, trueConfig ?? mux?.config ?? UNKNOWN, blocks ?? [], context);
  if (trueConfig && mux) addContradiction(problems, mux.config, trueConfig);
  // A damaged frame's own config may be wrong, so the one in force is preferred.
  const isDamaged = bits.fault !== undefined && quirksOf({ blocks, problems }).length === 0;
  const { config = UNKNOWN, units: blockCount = 1 } = (isDamaged && context.mux) || mux || {};
  if (padding && !bits.fault) problems.push(padding);
  header.useSameStreamMux = useSameStreamMux;
  header.audioMuxVersion = mux?.audioMuxVersion ?? 0;
  header.numSubFrames = (mux?.units ?? 1) - 1;
  return {
    bytes: bits.bytes,
    context,
    header,
    config: trueConfig ?? config,
    blockCount,
    blocks,
    units,
    frameTypes,
    crcStatus: 'absent',
    crcChecks: [],
    problems,
    mux,
  };
}

export function unitsOf({ bytes, units }: FrameContent): Uint8Array[] | undefined {
  // A damaged length may lead past the frame's end.
  const whole = units?.filter(({ bit, bits }) => bit + bits <= 8 * bytes.length);
  return whole?.map(({ bit, bits }) => new BitWriter().copy(bytes, bit, bits).finish());
}

interface Payloads extends Pick<FrameContent, 'blocks' | 'units' | 'frameTypes'> {
  padding?: Problem | undefined;
}

function unreadPayloads(bits: BitReader): Payloads {
  bits.skip('payload', bits.remaining, 'not read');
  return { blocks: undefined };
}

function payloads(
  bits: BitReader,
  { units: unitCount, config: declared, otherDataBits }: MuxConfig,
  { sbr, trueConfig: config = declared }: LoasContext,
): Payloads {
  const units: { bit: number; bits: number }[] = [];
  const blocks: Block[] | undefined = isWalkable(config) ? [] : undefined;
  const frameTypes: FrameType[] | undefined = config.usac && [];
  let padding: Problem | undefined;
  while (units.length < unitCount && !bits.fault) {
    const length = 8 * payloadLengthInfo(bits);
    units.push({ bit: bits.position, bits: length });
    if (!blocks) {
      if (config.usac) frameTypes?.push(usacFrame(bits.fork(length), config.usac));
      else bits.skip('PayloadMux', length, 'not read');
      continue;
    }
    const unit = bits.fork(length);
    if (bits.fault) break;
    blocks.push(rawDataBlock(unit, config, blocks.at(-1)?.sbrHeaders ?? sbr));
    padding = endPayload(unit, blocks.at(-1)) ?? padding;
    bits.adopt(unit);
  }
  bits.skip('otherDataBits', otherDataBits);
  bits.align(0);
  return { units, blocks, frameTypes, padding };
}
