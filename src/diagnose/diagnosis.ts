import type { FindingCode } from '../items/finding-code.js';
import type { Item } from '../items/item.js';
import type { Source } from '../items/source.js';
import { PLAYABLE_FRAMINGS } from '../read/formats.js';
import type { StreamInfo } from '../read/info.js';
import { open, type Reading } from '../read/open.js';
import type { Task } from '../read/task.js';
import type { Check, Draft, Listener, Raise } from './check.js';
import { CHECKS } from './checks.js';
import { CrcAnalysis } from './crc/analysis.js';
import { follower, type StreamEvent } from './events.js';
import { judgeOf, tallyOfUnmet } from './expectations.js';
import { bySeverity, findingOf } from './findings/kinds.js';
import { inputWords } from './input-words.js';
import { type Expectation, listLimit, type Report, SCHEMA_VERSION } from './report.js';
import { Tallies } from './tally.js';
import { verdictOn } from './verdict.js';

// A diagnosis shows a reading's items to every check, and builds the report from what they have seen.

export interface ReportOptions {
  /** The input goes by this name in the report and in the commands that the report suggests. */
  name?: string | undefined;
  /** If this is set, the report keeps every location and segment, not only the first 100. */
  all?: boolean | undefined;
  /** The report is held against these conditions on its own keys, such as `sampleRate = 48000`. */
  expectations?: readonly string[] | undefined;
}

export function diagnose(
  reading: Reading,
  options: ReportOptions = {},
  listener: Listener = {},
  checks = CHECKS,
): Diagnosis {
  return new Diagnosis(reading, options, listener, checks);
}

/** Reads a source to its end, and returns its report. `onEvent` is told of what happens on the way. */
export function checkSource(
  source: Source,
  task: Task,
  options: ReportOptions,
  onEvent?: (event: StreamEvent) => void,
  checks = CHECKS,
): Promise<Report> {
  const reading = open(source, task, { isWatched: onEvent !== undefined, isJudged: true });
  return diagnose(reading, options, onEvent && follower(reading.info, onEvent), checks).finish();
}

/** A diagnosis is itself a reading, whose items have been through the checks. */
export class Diagnosis implements Reading {
  readonly info: StreamInfo;
  readonly task: Task;
  readonly batches: Reading['batches'];
  readonly crc: CrcAnalysis;
  readonly #name: string;
  readonly #judge: (report: Report) => Expectation[];
  readonly #tallies: Tallies<FindingCode>;
  readonly #checks: readonly Check[];
  readonly #frameChecks: readonly NonNullable<Check['addFrame']>[];

  constructor(
    { info, task, batches }: Reading,
    { name = '-', all, expectations = [] }: ReportOptions,
    listener: Listener,
    checks: typeof CHECKS,
  ) {
    const limit = listLimit(all);
    const raise: Raise = (code, place, details, audio) => {
      this.#tallies.add(code, place, details);
      listener.hear?.(code, place, details, audio);
    };
    this.info = info;
    this.task = task;
    this.batches = this.#checked(batches);
    this.#name = name;
    this.#judge = judgeOf(expectations);
    this.#tallies = new Tallies(limit);
    this.#checks = [listener, ...checks.map((check) => check({ raise, name, limit, info }))];
    this.#frameChecks = this.#checks.flatMap(({ addFrame }) => addFrame ?? []);
    this.crc = new CrcAnalysis((frame, explanation) => {
      for (const check of this.#checks) check.addExplained?.(frame, explanation);
    });
  }

  /** Reads what is left, explains the last CRCs, and returns the report. */
  async finish(): Promise<Report> {
    for await (const _ of this.batches);
    for (const check of this.#checks) check.finish?.();
    this.crc.finish();
    await this.#searchFlippedBits();
    return this.report();
  }

  /** Returns the report so far. Frames with a bad CRC are counted at once, and become findings when they are explained. */
  report(): Report {
    const draft = this.draft();
    const report = this.#inWords(draft);
    const expectations = this.#judge(report);
    if (expectations.length === 0) return report;
    const unmet = tallyOfUnmet(expectations, report.bytes);
    if (unmet) draft.tallies.set('unmet-expectation', unmet);
    return { ...this.#inWords(draft), expectations };
  }

  #inWords({ facts, tallies, context }: Draft): Report {
    const findings = [...tallies].map(([code, tally]) => findingOf(code, tally, context)).sort(bySeverity);
    const verdict = verdictOn({ ...facts, findings }, this.info.mode.isHeadersOnly);
    return { schemaVersion: SCHEMA_VERSION, input: this.#name, ...verdict, ...facts, findings };
  }

  draft(): Draft {
    const { format, wrappers, pasted, container, station, bytes, options } = this.info;
    const layers = {
      format,
      wrappers,
      ...(pasted && { textForm: pasted.form }),
      ...(container && { tracks: container.tracks }),
      ...(container?.crcs &&
        container.crcs.ok + container.crcs.mismatch > 0 && { containerCrc: { ...container.crcs } }),
      ...(station && { station }),
      bytes,
    };
    const file = inputWords(this.#name, options);
    const draft: Draft = {
      // The checks fill in the other facts.
      facts: layers as Draft['facts'],
      tallies: new Map(this.#tallies.byKey),
      context: { file, extension: PLAYABLE_FRAMINGS[0].extension, causes: this.crc.causes() },
    };
    for (const check of this.#checks) check.report?.(draft, this.info);
    return draft;
  }

  async *#checked(batches: Reading['batches']): Reading['batches'] {
    for await (const batch of batches) {
      for (let at = 0; at < batch.length; await this.#searchFlippedBits()) at = this.#add(batch, at);
      yield batch;
    }
  }

  /** Adds items from `first` on until suspects wait for a search, and returns the number of the next. */
  #add(batch: readonly Item[], first: number): number {
    let at = first;
    while (at < batch.length && !this.crc.isSearching) {
      const item = batch[at++] as Item;
      if (item.kind === 'frame') {
        this.crc.add(item);
        for (const addFrame of this.#frameChecks) addFrame(item);
      } else for (const check of this.#checks) check.addOther?.(item);
    }
    return at;
  }

  /** The search can take seconds for one batch of suspects, so it pauses after each. */
  async #searchFlippedBits(): Promise<void> {
    while (this.crc.isSearching) {
      this.crc.searchNext();
      await this.task.pause();
    }
  }
}
