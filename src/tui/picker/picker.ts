// The picker lists the audio files of a folder, while worker threads check them and fill in their verdicts.

import { availableParallelism } from 'node:os';
import { basename, join, resolve } from 'node:path';
import type { Request } from '../../inspector/state.js';
import { destinationAt } from '../../io/output/output-file.js';
import { repairEntry } from '../../jobs/batch-rows.js';
import { type Found, listInputs, OUTPUT_FOLDER } from '../../jobs/folders.js';
import type { CheckJob, RepairJob } from '../../jobs/jobs.js';
import { planOutputs } from '../../jobs/output-plan.js';
import { Pool } from '../../jobs/pool.js';
import { checkEntry, type Entry, tallyWords } from '../../present/entries.js';
import type { MouseEvent } from '../terminal/input-decoder.js';
import { type PickerState, pointInPicker, pressInPicker } from './keymap.js';

export interface PickerEntry extends Entry {
  name: string;
  /** The file is undefined if the entry is a folder. */
  file: Found | undefined;
}

/** The picker asks this of the application as a whole, or names the file to open. */
export type PickerRequest = Request | { open: string } | undefined;

const THREADS = Math.min(4, availableParallelism());

export class Picker {
  state: PickerState = { cursor: 0 };
  folder = '';
  choices: PickerEntry[] = [];
  readonly #workerUrl: URL;
  readonly #changed: () => void;
  #checks: Pool | undefined;
  #repairs: Pool | undefined;

  constructor(folder: string, workerUrl: URL, changed: () => void) {
    this.#workerUrl = workerUrl;
    this.#changed = changed;
    this.#enter(folder);
    process.on('exit', () => this.#repairs?.removeUnfinished());
  }

  press(key: string, rows: number): PickerRequest {
    return this.#accept(pressInPicker(this.state, { length: this.choices.length, rows }, key));
  }

  point(event: MouseEvent, rows: number): PickerRequest {
    return this.#accept(pointInPicker(this.state, { length: this.choices.length, rows }, event));
  }

  say(message: string): void {
    this.state = { ...this.state, message };
    this.#changed();
  }

  #accept({ request, ...state }: PickerState): PickerRequest {
    this.state = state;
    const choice = this.choices[state.cursor];
    if (request === 'open' && choice?.file) return { open: choice.input };
    if (request === 'open') this.#enter(choice?.input ?? this.folder);
    else if (request === 'parent') this.#enter(join(this.folder, '..'));
    else if (request === 'write') void this.#repair(choice ? [choice] : []);
    else if (request === 'write-all') void this.#repair(this.choices);
    else return request;
    return undefined;
  }

  #enter(folder: string): void {
    const { files, folders } = listInputs([folder], false);
    const error = files.find((file) => file.error)?.error;
    if (error && !this.folder) throw error;
    if (error) {
      this.say(error.message);
      return;
    }
    const left = resolve(this.folder);
    const choices = files.map(
      (file): PickerEntry => ({ input: file.input, name: file.relative, file, status: 'checking', why: '' }),
    );
    const inner = folders.filter((input) => !basename(input).startsWith('.'));
    this.folder = folder;
    this.choices = [
      ...choices,
      ...inner.map((input) => ({ input, name: `${basename(input)}/`, file: undefined, status: 'folder', why: '' })),
    ];
    this.state = {
      cursor: Math.max(
        0,
        this.choices.findIndex(({ input }) => resolve(input) === left),
      ),
    };
    void this.#checks?.stop();
    this.#checks = new Pool(this.#workerUrl, THREADS, true);
    const jobs = files.map(
      ({ input }): CheckJob => ({ kind: 'check', input, isListed: true, options: { name: input } }),
    );
    void this.#checks.run(jobs, (outcome, index) => {
      if (choices[index]?.status === 'checking') Object.assign(choices[index], checkEntry(outcome));
      this.#changed();
    });
  }

  async #repair(wanted: readonly PickerEntry[]): Promise<void> {
    const choices = wanted.filter(({ file }) => file);
    if (this.#repairs) return this.say('A repair is still running.');
    if (choices.length === 0) return this.say('There is no file here to repair.');
    const plans = planOutputs(
      choices.flatMap(({ file }) => file ?? []),
      undefined,
    );
    const jobs = plans.map(({ path, stem }, index): RepairJob => {
      const input = choices[index]?.input ?? '';
      const destination = destinationAt(path, { force: false, makeFolder: true });
      return { kind: 'repair', input, isListed: true, options: { name: input }, destination, stem };
    });
    const folder = join(this.folder, OUTPUT_FOLDER);
    let copies = 0;
    for (const choice of choices) Object.assign(choice, { status: 'repairing', why: '' });
    this.#repairs = new Pool(this.#workerUrl, THREADS, true);
    await this.#repairs.run(jobs, (outcome, index) => {
      if (!outcome.error) copies++;
      const exists = outcome.error?.code === 'exists' && { why: `it already has a different copy in ${OUTPUT_FOLDER}` };
      Object.assign(choices[index] ?? {}, repairEntry(outcome), exists);
      this.#changed();
    });
    this.#repairs = undefined;
    this.say(`${tallyWords(choices)}. ${copies ? `The output is in ${folder}.` : 'Nothing was written.'}`);
  }
}
