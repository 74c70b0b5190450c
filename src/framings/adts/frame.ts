// This file parses an adts_frame, which is a header, its CRCs and one to four blocks.
import type { Block } from '../../aac/block.js';
import { type AudioConfig, hasElementIds } from '../../aac/config.js';
import { rawDataBlock } from '../../aac/syntax/raw-data-block.js';
import { BitReader } from '../../bits/bit-reader.js';
import type { FieldTree } from '../../bits/field-tree.js';
import type { CrcCheck, CrcScope, FrameContent, Problem, Region } from '../../items/item.js';
import { hex } from '../../text/numbers.js';
import { count } from '../../text/words.js';
import { addConfigProblem, addContradiction, configWords } from '../config-claims.js';
import { crcStatusOf, payloadProblems } from '../frame-problems.js';
import { type AdtsContext, PLAIN_ADTS } from './context.js';
import { addBlockRegions, adtsCrc } from './crc.js';
import { type Dialect, dialectProblems, withFields } from './dialects/dialect.js';
import {
  type AdtsHeader,
  adtsHeader,
  HEADER_BYTES,
  HEADER_FIELDS,
  isProtected,
  SIGNATURE_BITS,
  signatureAt,
  signatureConfig,
} from './header.js';

export interface AdtsFrame extends FrameContent {
  context: AdtsContext;
  header: AdtsHeader;
}

export function isAdts<Content extends FrameContent>(frame: Content): frame is Content & AdtsFrame {
  return frame.context.framing === PLAIN_ADTS.framing;
}

/** Says whether the frame's CRC was stored at its end, from where it has been moved to its place. */
export function hasCrcAtEnd(frame: FrameContent): boolean {
  return isAdts(frame) && frame.context.dialect?.layout === 'crc-at-end';
}

interface Body {
  header: AdtsHeader;
  config: AudioConfig;
  blocks: Block[];
  checks: CrcCheck[];
}

/** This is the message of a `double-header` problem whose outer layer is a container. */
export const IN_PACKET = "the container's sample has an ADTS header";

const crcName = (value: number): string => hex(value, 4);

/** Parses `bytes` as one whole frame, whatever length its header claims. */
export function parseAdtsFrame(bytes: Uint8Array, context: AdtsContext, tree?: FieldTree): AdtsFrame {
  const bits = new BitReader(bytes, tree);
  const { header, config, blocks, checks } = adtsFrame(bits, context);
  const problems = payloadProblems(bits, config, blocks, context);
  if (context.dialect?.trueFields) acceptTrueHeader(withFields(bytes, context.dialect.trueFields), checks);
  const crcStatus = context.crcMissing ? 'unverifiable' : crcStatusOf(checks, problems);
  const blockCount = context.merged ? blocks.length : blockCountIn(header, context);
  const frame = { bytes, context, header, config, blockCount, blocks, crcStatus, crcChecks: checks, problems };
  addHeaderProblems(frame);
  if (context.dialect) addDialectProblems(frame, context.dialect);
  return frame;
}

function blockCountIn(header: AdtsHeader, { dialect }: AdtsContext): number {
  return (dialect?.trueFields?.number_of_raw_data_blocks_in_frame ?? header.numberOfRawDataBlocksInFrame) + 1;
}

/** A writer that stores a wrong header may have computed the CRC over the right one. */
function acceptTrueHeader(bytes: Uint8Array, [check]: CrcCheck[]): void {
  if (check?.computed !== undefined && adtsCrc(bytes, check.regions) === check.stored) check.computed = check.stored;
}

function addDialectProblems(frame: AdtsFrame, dialect: Dialect): void {
  frame.problems.push(...dialectProblems(frame.bytes, dialect));
  if (!hasCrcAtEnd(frame) || frame.crcStatus !== 'ok') return;
  frame.crcStatus = 'mismatch';
  frame.problems.push({
    code: 'crc-mismatch',
    message: "the CRC stands at the frame's end",
    bit: 8 * HEADER_BYTES,
    bitRole: 'stored-crc',
  });
}

/** Returns a frame from its header alone, without parsing the payload. */
export function unwalkedAdtsFrame(bytes: Uint8Array, context: AdtsContext): AdtsFrame {
  const header = adtsHeader(new BitReader(bytes));
  return {
    bytes,
    context,
    header,
    config: signatureConfig(signatureAt(bytes, 0)),
    blockCount: header.numberOfRawDataBlocksInFrame + 1,
    blocks: undefined,
    crcStatus: header.protectionAbsent ? 'absent' : 'unchecked',
    crcChecks: [],
    problems: [],
  };
}

/** Returns the byte at which the frame's syntax ends, whatever its header claims, or 0 if the walk breaks. */
export function walkedLength(bytes: Uint8Array, context: AdtsContext): number {
  const bits = new BitReader(bytes);
  adtsFrame(bits, context);
  return bits.fault ? 0 : bits.position >>> 3;
}

function adtsFrame(bits: BitReader, context: AdtsContext): Body {
  const first = context.outerHeader ?? 0;
  if (first) bits.skip('outer_header', 8 * first, 'a second ADTS header, wrapped around the frame');
  const signature = context.streamSignature ?? signatureAt(bits.bytes, first);
  bits.open('adts_header');
  const header = adtsHeader(bits);
  const config = context.trueConfig ?? signatureConfig(signature);
  const blockCount = blockCountIn(header, context);
  const hasCrc = isProtected(signature) || context.dialect?.trueFields?.protection_absent === 0;
  if (!hasCrc || context.crcMissing) {
    bits.close();
    if (context.packetHeader) bits.skip('packet_header', 8 * context.packetHeader, 'bytes that are not AAC');
    return { header, config, blocks: plainBlocks(bits, config, blockCount, context), checks: [] };
  }
  if (blockCount > 1) {
    const body: Body = { header, config, blocks: [], checks: [] };
    protectedBlocks(bits, body, blockCount, context);
    return body;
  }
  const check = crcCheck(bits, 'frame', [headerRegion(bits, first)]);
  bits.close();
  const blocks = plainBlocks(bits, config, 1, context);
  addBlockRegions(check.regions, blocks[0] as Block);
  if (!blocks[0]?.fault) check.computed = adtsCrc(bits.bytes, check.regions);
  return { header, config, blocks, checks: [check] };
}

function plainBlocks(bits: BitReader, config: AudioConfig, blockCount: number, { merged, sbr }: AdtsContext): Block[] {
  const blocks = [rawDataBlock(bits, config, sbr)];
  while (!bits.fault && (merged ? bits.remaining > 0 : blocks.length < blockCount))
    blocks.push(rawDataBlock(bits, config, blocks.at(-1)?.sbrHeaders));
  return blocks;
}

/**
 * Reads a protected frame of several blocks. A table of positions and a CRC close the header, and each block has a CRC
 * of its own.
 */
function protectedBlocks(
  bits: BitReader,
  { config, blocks, checks }: Body,
  blockCount: number,
  context: AdtsContext,
): void {
  const table = bits.position;
  const positions = [0];
  while (positions.length < blockCount) positions.push(bits.field('raw_data_block_position', 16));
  checks.push(withComputedCrc(bits, crcCheck(bits, 'header', [headerRegion(bits, context.outerHeader ?? 0)])));
  bits.close();

  const origin = bits.position;
  for (const [index, position] of positions.entries()) {
    // Positions count from the first block, though one library counts them from the frame's start.
    const fromOrigin = (bits.position - origin) / 8;
    if (index > 0 && position !== fromOrigin && position !== bits.position / 8) {
      bits.fail(`block ${index} starts at position ${fromOrigin}, not at ${position}`, table + 16 * (index - 1));
    }
    if (bits.fault) return;
    const block = rawDataBlock(bits, config, blocks.at(-1)?.sbrHeaders ?? context.sbr);
    const regions: Region[] = [];
    addBlockRegions(regions, block);
    blocks.push(block);
    if (!bits.fault) checks.push(withComputedCrc(bits, crcCheck(bits, 'block', regions)));
  }
}

function headerRegion(bits: BitReader, first: number): Region {
  return { name: 'header', bit: 8 * first, bits: bits.position - 8 * first, padding: 0 };
}

function crcCheck(bits: BitReader, scope: CrcScope, regions: Region[]): CrcCheck {
  return { scope, bit: bits.position, stored: bits.field('crc_check', 16, crcName), computed: undefined, regions };
}

function withComputedCrc(bits: BitReader, check: CrcCheck): CrcCheck {
  if (!bits.fault) check.computed = adtsCrc(bits.bytes, check.regions);
  return check;
}

function addHeaderProblems({ bytes, context, header, blockCount, crcStatus, problems }: AdtsFrame): void {
  const add = (code: Problem['code'], message: string, bit: number): number => problems.push({ code, message, bit });
  const length = bytes.length - (context.outerHeader ?? 0);
  if (header.frameLength !== length) {
    add(
      'wrong-frame-length',
      `frame_length is ${header.frameLength}, but the frame ends after ${length} bytes`,
      HEADER_FIELDS.frame_length[0],
    );
  }
  if (context.crcMissing)
    add(
      'missing-crc-field',
      'protection is flagged, yet the payload starts at byte 7',
      HEADER_FIELDS.protection_absent[0],
    );
  if (context.merged)
    add(
      'merged-frames',
      `one header stands over ${count(blockCount, 'block')}`,
      HEADER_FIELDS.number_of_raw_data_blocks_in_frame[0],
    );
  if (context.outerHeader) add('double-header', 'the payload is itself an ADTS frame', 0);
  else if (context.isInPacket) add('double-header', IN_PACKET, 0);
  if (context.trueConfig) {
    const { trueConfig: truth } = context;
    const declared = signatureConfig(context.streamSignature ?? signatureAt(bytes, context.outerHeader ?? 0));
    const isProfile = truth.overrules && truth.samplesPerBlock === declared.samplesPerBlock;
    if (hasElementIds(truth))
      addContradiction(problems, declared, truth, isProfile ? 'wrong-header-field' : 'wrong-config');
    else addConfigProblem(problems, configWords(truth), 'wrong-object-type');
  }
  if (context.packetHeader)
    add('packet-headers', `${count(context.packetHeader, 'byte')} before the block`, 8 * HEADER_BYTES);
  // In a frame with a CRC, the mismatch already reports the flipped bit.
  if (context.streamSignature !== undefined && (crcStatus === 'absent' || context.crcMissing)) {
    const bit = Math.clz32(context.streamSignature ^ signatureAt(bytes, 0)) - (32 - SIGNATURE_BITS);
    add('damaged-frame', 'one bit of the header differs from the frames around it', bit);
  }
}
