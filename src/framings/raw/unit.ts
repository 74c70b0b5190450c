// This file parses a frame that is one bare access unit, as in MP4, ADIF and raw blocks.
import { type AudioConfig, hasErSyntax, isWalkable } from '../../aac/config.js';
import { rawDataBlock } from '../../aac/syntax/raw-data-block.js';
import { usacFrame } from '../../aac/usac/usac-frame.js';
import { BitReader } from '../../bits/bit-reader.js';
import type { FieldTree } from '../../bits/field-tree.js';
import type { FrameContent, FrameContext } from '../../items/item.js';
import { addConfigProblem } from '../config-claims.js';
import { payloadProblems } from '../frame-problems.js';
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
  const frameTypes = config.usac && [usacFrame(bits, config.usac)];
  if (!blocks) bits.skip('access_unit', bits.remaining, 'not read');
  if (findsEnd && !bits.fault) bits.end = bits.position;
  const bytes = findsEnd ? given.subarray(0, bits.position >>> 3) : given;
  const problems = payloadProblems(bits, config, blocks ?? [], context);
  addConfigProblem(problems, context.configFault);
  return {
    bytes,
    context,
    header,
    config,
    blockCount: 1,
    blocks,
    frameTypes,
    crcStatus: 'absent',
    crcChecks: [],
    problems,
  };
}
