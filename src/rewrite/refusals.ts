// This file decides which repairs are refused, and gives the reason and the next step for each.
import { SAMPLE_RATES } from '../aac/config.js';
import { objectTypeName } from '../aac/names.js';
import { AacscopeError } from '../text/error.js';
import { list } from '../text/words.js';
import type { RepairOptions } from './repair-options.js';
import type { RepairLog, RepairSummary } from './summary.js';
import type { Survey } from './survey.js';

export type Refusal = NonNullable<RepairSummary['error']>;

export const UNREADABLE_REST: Refusal = {
  code: 'too-much-loss',
  message:
    'The frames that could be kept make no readable stream without the others. "aacscope check" says what is wrong.',
};

export function checkOptions({
  sampleRate,
  only,
  conceal,
  concealWith,
  stripTags,
  keepTags,
  profile,
  to,
  keepContainer,
}: RepairOptions): void {
  if (sampleRate !== undefined && !SAMPLE_RATES.includes(sampleRate)) {
    throw new AacscopeError(
      'usage',
      `A header cannot name ${sampleRate} Hz. Choose from ${list(SAMPLE_RATES, 'and')}.`,
    );
  }
  if (keepTags && stripTags) throw new AacscopeError('usage', 'Choose one of --keep-tags and --strip-tags.');
  if (keepContainer && (to || stripTags))
    throw new AacscopeError(
      'usage',
      `--keep-container keeps the format and the tags. Leave out ${to ? '--to' : '--strip-tags'}.`,
    );
  if (only && (conceal || concealWith || stripTags || sampleRate || profile || to)) {
    throw new AacscopeError(
      'usage',
      '--only leaves the rest as it is, and so takes no other cure. Repair in two steps.',
    );
  }
}

export function refusalOf(
  { context: { verdict, wrongRate }, report, info, canRestate }: Survey,
  { sampleRate, profile, only, allowLoss }: RepairOptions,
): Refusal | undefined {
  if ((sampleRate || profile) && !canRestate) {
    return {
      code: 'usage',
      message:
        '--sample-rate and --profile change the headers of AAC LC, Main, SSR and LTP in ADTS or LOAS. State the true config with --config.',
    };
  }
  if (only && info.container)
    return { code: 'usage', message: '--only trims a plain stream, and this is a container. Leave it out.' };
  const hasWrongConfig = report.findings.some(({ code }) => code === 'wrong-config');
  if (hasWrongConfig && !info.container && !info.framing.writer) {
    return {
      code: 'unsupported',
      message: `The header of ${info.framing.name} cannot be written. "aacscope convert" writes the audio with the true config.`,
    };
  }

  if (verdict?.kind === 'encrypted') {
    return {
      code: verdict.kind,
      message: 'The audio is encrypted, and a repair could only drop it all. Get it through a player that has the key.',
    };
  }
  if (verdict?.kind === 'wrong-object-type') {
    return {
      code: 'no-config',
      message: `The audio is ${objectTypeName(verdict.objectType)}, and its frames do not show the whole of its config. Give the encoder's with --config.`,
    };
  }
  if (!allowLoss && verdict?.kind === 'unreadable-payload') {
    return {
      code: 'too-much-loss',
      message:
        'The framing is intact, but the payloads cannot be read, and a repair could only drop them. "aacscope check" says more.',
    };
  }
  if (!allowLoss && report.findings.some(({ code }) => code === 'encrypted')) {
    return { code: 'encrypted', message: 'A part of the audio is encrypted. --allow-loss writes the rest.' };
  }
  if (!wrongRate || only || wrongRate.fittingRates.includes(sampleRate ?? 0)) return undefined;
  const rates = list(wrongRate.fittingRates, 'or');
  return {
    code: 'wrong-sample-rate',
    message: `The header's rate is wrong, and the payload decodes only at ${rates} Hz. Give the right one with --sample-rate.`,
  };
}

export function inPlaceRefusal(obstacle: string): Refusal {
  return {
    code: 'unsupported',
    message: `The file cannot be mended where it lies: ${obstacle}. Without --keep-container, repair writes the audio alone, and with -o audio.m4a as an M4A file.`,
  };
}

export function lossRefusal(
  { framesKept: kept, framesLost, framesDropped }: RepairLog,
  { report: { findings }, missingAtEnd }: Survey,
  options: RepairOptions,
): Refusal | undefined {
  // A stream that stops early is a shorter one with nothing wrong in it, so the end that it lacks is not held against it.
  const lost = Math.max(framesDropped, framesLost - missingAtEnd);
  if (kept > 0 && (options.allowLoss || lost <= kept)) return undefined;
  const isUnexplained = findings.some(
    ({ code, locations }) => code === 'crc-mismatch' && locations.some(({ cause }) => cause === 'unexplained'),
  );
  const steps = [
    ...(isUnexplained && !options.keepUnexplained
      ? ['--keep-unexplained keeps the frames that decode, without their CRC.']
      : []),
    ...(options.profile || options.sampleRate ? ['The payload may not fit the --profile or --sample-rate given.'] : []),
    kept > 0 ? '--allow-loss writes what is left.' : 'Nothing would be left; "aacscope check" says why.',
  ];
  return {
    code: 'too-much-loss',
    message: `${lost > framesDropped ? 'The output would lack' : 'The repair would drop'} ${lost} of ${lost + kept} frames. ${steps.join(' ')}`,
  };
}
