import type { BlockOutcome } from '../aac/decode/decoder.js';
import type { DecoderFormat } from '../aac/decode/format.js';
import { MissingCounter } from '../diagnose/checks/missing-audio.js';
import { isSuspect } from '../diagnose/crc/explanation.js';
import { placeWords } from '../diagnose/loss-words.js';
import { rateGuessWarning } from '../diagnose/rate-guess.js';
import { hasUncountedLoss, listLimit } from '../diagnose/report.js';
import { lengthGuessWarning } from '../framings/config-claims.js';
import { isFillable } from '../playout/conceal/concealer.js';
import type { Played } from '../playout/played.js';
import { REPEAT_DROPPED } from '../rewrite/convert.js';
import { RepairLog, type RepairSummary } from '../rewrite/summary.js';
import { rounded } from '../text/numbers.js';
import { count } from '../text/words.js';
import type { Samples } from './sound-writer.js';

// A summary says what a decoding lacks, as `decode --json` prints it. Its keys are a public contract.

type SharedKeys = 'framesCorrected' | 'framesConcealed' | 'secondsLost' | 'uncountedLoss' | 'missing' | 'actions';

/** The counts are those of a repair that conceals, and take in only the selected part. */
export interface DecodeSummary extends Pick<RepairSummary, SharedKeys> {
  /** The samples last this many seconds. */
  duration: number;
  /** The warnings say what else the samples lack, and what is in doubt. */
  warnings: string[];
}

const ELD_V2 =
  'The stereo of ELD v2 needs MPEG Surround, which aacscope does not decode, so the output is its mono downmix.';
const SURROUND = 'The MPEG Surround data of this stream is not decoded, so the output is its downmix.';

/** A decode log sums up what the playout and the decoder have done. */
export class DecodeLog {
  /** Samples of this length have been taken. */
  duration = 0;
  readonly #repairs = new RepairLog({});
  readonly #missing = new MissingCounter(listLimit(false));
  readonly #codes = new Set<string>();
  readonly #warnings = new Set<string>();
  readonly #outcomes = new Map<Samples['outcome'], { blocks: number; seconds: number; time: number }>();
  #unverified = 0;
  #format: DecoderFormat | undefined;

  addPlayed(played: Played): void {
    const { item, fate } = played;
    // Most frames need no entry, and an hour has 170,000 of them.
    if (item.kind === 'frame' && fate === 'kept' && item.problems.length === 0 && !item.config.rateGuess) return;
    this.#repairs.add(played);
    if (fate === 'repeat') this.#warnings.add(REPEAT_DROPPED);
    if (item.kind === 'frame' && fate === 'kept' && isSuspect(item)) this.#unverified++;
    if (item.kind === 'frame' || fate === 'stand-in') return;
    this.#missing.add(item);
    if (item.code) this.#codes.add(item.code);
    if (item.missing && !isFillable(item.missing))
      this.#warnings.add('A hole of over a minute was not filled, so the output is shorter than the stream.');
  }

  addSamples({ format, from, to, time, outcome }: Samples): void {
    const seconds = (to - from) / format.sampleRate;
    this.duration += seconds;
    if (format !== this.#format) this.#noteFormat(format);
    if (outcome === 'whole') return;
    const before = this.#outcomes.get(outcome) ?? { blocks: 0, seconds: 0, time };
    this.#outcomes.set(outcome, { ...before, blocks: before.blocks + 1, seconds: before.seconds + seconds });
  }

  summary(framesLeftOut: number): DecodeSummary {
    const { framesConcealed, secondsLost, actions: all } = this.#repairs.summary('repaired');
    const missing = this.#missing.sum;
    const findings = [...this.#codes].map((code) => ({ code }));
    const silenced = this.#outcomes.get('silenced')?.seconds ?? 0;
    // Samples have no headers and no CRCs, so what was done to those is no news.
    const actions = all.filter(({ action }) => !/^(crc-|header-|split|unwrapped)/.test(action));
    return {
      duration: rounded(this.duration, 6),
      framesCorrected: actions.reduce((sum, { action, count }) => sum + (action === 'bit-corrected' ? count : 0), 0),
      framesConcealed,
      secondsLost: rounded(secondsLost + (missing?.seconds ?? 0) + silenced, 6),
      ...((framesLeftOut > 0 || hasUncountedLoss({ findings, missing })) && { uncountedLoss: true }),
      ...(missing && { missing }),
      actions,
      warnings: [...this.#warnings, ...this.#countedWarnings(framesLeftOut)],
    };
  }

  #noteFormat(format: DecoderFormat): void {
    const { ldSurround } = format.config;
    const lengthGuess = lengthGuessWarning(format.config);
    this.#format = format;
    if (ldSurround) this.#warnings.add(ldSurround.makesStereo ? ELD_V2 : SURROUND);
    if (lengthGuess) this.#warnings.add(lengthGuess);
  }

  #countedWarnings(framesLeftOut: number): string[] {
    const { guessed } = this.#repairs;
    const blocks = (outcome: BlockOutcome): string | undefined => {
      const found = this.#outcomes.get(outcome);
      return found && `${count(found.blocks, 'block')}, ${placeWords(found.time, found.blocks === 1)}`;
    };
    const [silenced, dull] = [blocks('silenced'), blocks('without-treble')];
    return [
      silenced && `Values that only damage can give were silenced in ${silenced}.`,
      dull && `Damaged SBR data cost the treble of ${dull}.`,
      this.#unverified &&
        `${count(this.#unverified, 'frame fails its CRC, and was', 'frames fail their CRC, and were')} decoded all the same. "aacscope crc" looks for the cause.`,
      framesLeftOut && `${count(framesLeftOut, 'frame was', 'frames were')} left out, for lack of a valid config.`,
      guessed && rateGuessWarning(guessed),
    ].filter((warning) => typeof warning === 'string');
  }
}
