// This file gives the CRC checks, problems and context that SBR payloads add to a frame, in any framing.
import type { Block } from '../aac/block.js';
import { SBR_CRC_BITS } from '../aac/sbr/sbr-extension-data.js';
import type { CrcCheck, FrameContent, FrameContext, Problem } from '../items/item.js';
import { hex } from '../text/numbers.js';

/**
 * Returns the checks of the SBR CRCs. They are kept apart from a frame's own checks, and never change its CRC status.
 */
export function sbrChecks({ blocks = [] }: FrameContent): CrcCheck[] {
  return blocks
    .flatMap(({ sbr = [] }) => sbr.flatMap(({ crc }) => crc ?? []))
    .map(({ bit, bits, stored, computed }) => {
      const regions = [{ name: 'SBR data', bit: bit + SBR_CRC_BITS, bits, padding: 0 }];
      return { scope: 'sbr', bit, stored, computed, regions };
    });
}

export function allChecks(frame: FrameContent): CrcCheck[] {
  return [...frame.crcChecks, ...sbrChecks(frame)];
}

/**
 * Returns the first SBR problem. A payload whose CRC matches is intact even if it does not walk, since the fault then
 * lies in an outdated SBR header.
 */
export function sbrProblem(blocks: readonly Block[]): Problem | undefined {
  for (const { sbr } of blocks) {
    if (!sbr) continue;
    for (const { crc, fault } of sbr) {
      if (crc && crc.stored !== crc.computed) {
        return {
          code: 'sbr-crc-mismatch',
          message: `stored ${hex(crc.stored, 3)}, computed ${hex(crc.computed, 3)}`,
          bit: crc.bit,
        };
      }
      if (fault && !crc) return { code: 'damaged-sbr', message: fault.message, bit: fault.bit };
    }
  }
  return undefined;
}

/**
 * Returns the context for the next frame, with the SBR headers that this one leaves in force. It is the same object if
 * they have not changed.
 */
export function withSbrOf<Context extends FrameContext>(
  context: Context,
  { blocks, crcStatus }: FrameContent,
): Context {
  const last = blocks?.at(-1);
  if (last?.fault || crcStatus === 'mismatch') return context;
  // A frame that was not walked may have held a header.
  const sbr = last?.sbrHeaders.length ? last.sbrHeaders : undefined;
  return sbr === context.sbr ? context : { ...context, sbr };
}
