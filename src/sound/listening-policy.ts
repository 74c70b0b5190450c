import { type CrcAnalysis, SEARCH_BYTES, SEARCH_RATIO } from '../diagnose/crc/analysis.js';
import { causeSearchFor } from '../diagnose/crc/cause-search.js';
import { type Explanation, isSuspect } from '../diagnose/crc/explanation.js';
import { type Budget, fieldAt } from '../diagnose/crc/flipped-bit.js';
import { type Neighbours, neighboursOf } from '../diagnose/crc/suspect.js';
import { diagnose } from '../diagnose/diagnosis.js';
import { crcVerdictOf } from '../diagnose/root-problems.js';
import type { Frame } from '../items/item.js';
import type { Source } from '../items/source.js';
import type { Policy } from '../playout/played.js';
import { Setups } from '../playout/setups.js';
import { open } from '../read/open.js';
import type { Task } from '../read/task.js';

// This policy plays a stream as well as it can be heard: every hole is filled, and a flipped bit is put right.

export class ListeningPolicy implements Policy {
  readonly conceal = 'repeat';
  readonly #setups = new Setups();
  readonly setups = this.#setups.list;
  readonly #budget: Budget = { bytes: SEARCH_BYTES };
  /** This many more of the CRCs so far verify than fail. */
  #margin = 0;
  /** A pass over the whole stream has found these causes. Without one, only the standard's CRC can be traced. */
  #causes: { analysis: CrcAnalysis; areMostExplained: boolean } | undefined;

  /** Where most CRCs fail for no known reason, they say nothing about the audio. Otherwise such a failure is damage. */
  get keepUnexplained(): boolean {
    return !(this.#causes?.areMostExplained ?? this.#margin > 0);
  }

  /** Every frame must be noted before the playout gets it. */
  note(frame: Frame): void {
    this.#setups.add(frame);
    this.#budget.bytes += SEARCH_RATIO * frame.length;
    if (frame.crcStatus === 'ok') this.#margin++;
    else if (isSuspect(frame)) this.#margin--;
  }

  /** Reads the whole stream for the causes of its CRC failures, unless that has been done. */
  async learnCauses(source: Source, task: Task): Promise<void> {
    if (this.#causes) return;
    const diagnosis = diagnose(open(source, task));
    const { ok, mismatch, unverifiable } = (await diagnosis.finish()).crc;
    const unexplained = diagnosis.crc.causes().find(({ cause }) => cause === 'unexplained')?.frameCount ?? 0;
    this.#causes = { analysis: diagnosis.crc, areMostExplained: 2 * unexplained < ok + mismatch + unverifiable };
  }

  readonly crcVerdict: NonNullable<Policy['crcVerdict']> = (frame, previous, next) =>
    isSuspect(frame) ? crcVerdictOf(frame, this.#explain(frame, neighboursOf(previous, next))) : undefined;

  #explain(frame: Frame, neighbours: Neighbours): Explanation {
    if (this.#causes) return this.#causes.analysis.explain(frame, neighbours);
    const isTraceable = this.#margin > 0 && this.#budget.bytes > 0 && !frame.causedBy;
    const bit = isTraceable ? causeSearchFor(frame).locateBit?.(frame, neighbours, undefined, this.#budget) : undefined;
    return bit === undefined ? { cause: 'unexplained' } : { cause: 'bit-error', bit, field: fieldAt(frame, bit) };
  }
}
