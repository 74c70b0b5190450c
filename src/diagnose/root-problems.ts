// A root cause replaces its symptoms, also within one frame.

import type { CrcVerdict } from '../framings/mending.js';
import { type Frame, hasProblem, type ProblemCode } from '../items/item.js';
import { type Explanation, stopBitOf } from './crc/explanation.js';
import type { Details } from './tally.js';

type RootProblem = Details & { code: ProblemCode };

/** A wrong value in one of these header fields is a problem of its own, and also makes the CRC differ. */
const SYMPTOM_OF: Readonly<Record<string, ProblemCode>> = {
  frame_length: 'wrong-frame-length',
  channel_configuration: 'wrong-channel-config',
  sampling_frequency_index: 'wrong-sample-rate',
  profile: 'wrong-header-field',
};

/** Returns what a repair needs to know of an explanation. */
export function crcVerdictOf(frame: Frame, explanation: Explanation): CrcVerdict {
  if (explanation.cause === 'unexplained') return { kind: 'unexplained' };
  if (explanation.cause !== 'bit-error')
    return { kind: 'writer-fault', vouches: !('vouched' in explanation) || explanation.vouched };
  const { bit, field } = explanation;
  return { kind: 'flipped-bit', bit, field, code: rootProblems(frame, explanation)[0]?.code ?? 'crc-mismatch' };
}

export function rootProblems(frame: Frame, explanation?: Explanation): RootProblem[] {
  if (frame.causedBy) return [];
  const cause = explanation && { cause: explanation.cause };
  if (explanation?.cause === 'bit-error') {
    const { bit, field } = explanation;
    const code = (['damaged-frame', 'wrong-frame-length'] as const).find((known) => hasProblem(frame, known));
    const stopBit = stopBitOf(frame);
    const stop = stopBit === undefined ? '' : `; decoding stops at bit ${stopBit}`;
    return [{ code: code ?? 'crc-mismatch', bit, detail: `bit ${bit} is flipped, in ${field}${stop}`, ...cause }];
  }
  const keys = explanation && 'writer' in explanation ? explanation.writer.keys : undefined;
  const headerFault = keys?.cause === 'edited-header' ? SYMPTOM_OF[keys.field] : undefined;
  const isSymptom = (code: ProblemCode): boolean =>
    code === 'crc-mismatch' && headerFault !== undefined && hasProblem(frame, headerFault);
  return frame.problems
    .filter(({ code }) => !isSymptom(code))
    .map(({ code, message, bit, facts }) => ({
      code,
      ...(bit !== undefined && { bit }),
      detail: message,
      facts,
      ...cause,
    }));
}
