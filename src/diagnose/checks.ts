import type { Check, CheckSetup } from './check.js';
import { checkClaims } from './checks/claims.js';
import { checkCompatibility } from './checks/compatibility.js';
import { checkConfig } from './checks/config.js';
import { checkCrcs } from './checks/crc-counts.js';
import { checkDecoderBuffer } from './checks/decoder-buffer.js';
import { checkFile } from './checks/file.js';
import { checkLength } from './checks/length.js';
import { checkMissing } from './checks/missing-audio.js';
import { checkPayloads } from './checks/payloads.js';
import { checkProblems } from './checks/problems.js';
import { checkRandomAccess } from './checks/random-access.js';
import { checkReception } from './checks/reception.js';
import { checkSbrGaps } from './checks/sbr-gaps.js';
import { checkSegments } from './checks/segments.js';
import { checkTiming } from './checks/timing.js';
import { checkUnusable } from './checks/unusable-audio.js';

/** These are all the checks. They report in this order, and each may build on what those before it have put in the draft. */
export const CHECKS: readonly ((setup: CheckSetup) => Check)[] = [
  checkLength,
  checkSegments,
  checkCrcs,
  checkMissing,
  checkUnusable,
  checkReception,
  checkRandomAccess,
  checkSbrGaps,
  checkProblems,
  checkCompatibility,
  checkDecoderBuffer,
  checkConfig,
  checkPayloads,
  checkFile,
  checkTiming,
  checkClaims,
];
