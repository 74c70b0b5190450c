// This file parses a frame that is one bare access unit, as in MP4, ADIF and raw blocks.
import { type AudioConfig, hasElementIds, hasErSyntax, isWalkable } from '../../aac/config.js';
import { rawDataBlock } from '../../aac/syntax/raw-data-block.js';
import { usacFrame } from '../../aac/usac/usac-frame.js';
import { isWholeBlocks } from '../../aac/whole-blocks.js';
import { BitReader } from '../../bits/bit-reader.js';
import type { FieldTree } from '../../bits/field-tree.js';
import { type FrameContent, type FrameContext, hasProblem, walksCleanly } from '../../items/item.js';
import { addConfigProblem } from '../config-claims.js';
import { payloadProblems } from '../frame-problems.js';
import type { Mending } from '../mending.js';
import { erUnitLength } from './er-unit-end.js';

export interface UnitContext extends FrameContext {
  config: AudioConfig;
  /** These two hold the AudioSpecificConfig or the ADIF header, as bytes and as fields. */
  headerBytes: readonly number[];
  header: Readonly<Record<string, number>>;
  /** This says what is wrong with that header, if `config` is not taken from it. */
  configFault?: string | undefined;
}

/** Parses one access unit. With `findsEnd`, the unit ends where its syntax does, and further bytes may follow. */
export function parseUnit(given: Uint8Array, context: UnitContext, tree?: FieldTree, findsEnd = false): FrameContent {
  const { config, header } = context;
  const bits = new BitReader(given, tree);
  if (findsEnd && hasErSyntax(config)) bits.end = 8 * Math.min(given.length, erUnitLength(given, config, context.sbr));
  const blocks = isWalkable(config) ? [rawDataBlock(bits, config, context.sbr)] : undefined;
  if (blocks && !findsEnd && holdsMoreBlocks(bits, config))
    while (bits.remaining > 0) blocks.push(rawDataBlock(bits, config, blocks.at(-1)?.sbrHeaders));
  const blockCount = blocks?.length ?? 1;
  const frameTypes = config.usac && [usacFrame(bits, config.usac)];
  if (!blocks) bits.skip('access_unit', bits.remaining, 'not read');
  if (findsEnd && !bits.fault) bits.end = bits.position;
  const bytes = findsEnd ? given.subarray(0, bits.position >>> 3) : given;
  const problems = payloadProblems(bits, config, blocks ?? [], context);
  addConfigProblem(problems, context.configFault);
  if (blockCount > 1) problems.push({ code: 'merged-frames', message: `one sample holds ${blockCount} blocks` });
  return {
    bytes,
    context,
    header,
    config,
    blockCount,
    blocks,
    frameTypes,
    crcStatus: 'absent',
    crcChecks: [],
    problems,
  };
}

/** Says whether the bytes after a block are further whole blocks. */
function holdsMoreBlocks({ bytes, position, remaining, fault }: BitReader, config: AudioConfig): boolean {
  return remaining > 0 && !fault && hasElementIds(config) && isWholeBlocks(bytes.subarray(position >>> 3), config);
}

/** Returns the bytes of each block, if the unit is several. */
export function unitsOf({ bytes, blocks = [] }: FrameContent): Uint8Array[] {
  return blocks.length > 1 ? blocks.map(({ start, end }) => bytes.subarray(start >>> 3, end >>> 3)) : [bytes];
}

export function mendUnit(frame: FrameContent): Mending | undefined {
  if (!hasProblem(frame, 'merged-frames') || !walksCleanly(frame)) return undefined;
  const build = (): FrameContent[] => unitsOf(frame).map((unit) => parseUnit(unit, frame.context as UnitContext));
  return { fixes: [{ code: 'merged-frames', action: 'split' }], build };
}
