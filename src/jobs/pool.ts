// The pool does jobs in several threads, and hands on their outcomes in the order of the jobs.
import { once } from 'node:events';
import { rmSync } from 'node:fs';
import type { Worker } from 'node:worker_threads';
import { native } from '../io/files/paths.js';
import { Task, type TaskOptions } from '../read/task.js';
import { failureOf, type Job, needsMainThread, type Outcome, runJob } from './jobs.js';

export class Pool {
  readonly #workerUrl: URL;
  readonly #threads: number;
  readonly #alwaysUsesWorkers: boolean;
  readonly #workers = new Set<Worker>();
  readonly #temporaries = new Set<string>();
  #isStopped = false;

  /** With one thread or one job, the work is done in this thread, unless `alwaysUseWorkers` keeps it free. */
  constructor(workerUrl: URL, threads: number, alwaysUseWorkers = false) {
    this.#workerUrl = workerUrl;
    this.#alwaysUsesWorkers = alwaysUseWorkers;
    this.#threads = threads;
  }

  async run<Kind extends Job>(
    jobs: readonly Kind[],
    onOutcome: (outcome: Outcome<Kind>, index: number) => void,
    onProgress?: TaskOptions['onProgress'],
  ): Promise<void> {
    const finished = new Map<number, Outcome<Kind>>();
    let [started, delivered] = [0, 0];
    const threads = Math.min(this.#threads, jobs.length);
    const usesWorkers = threads > 1 || this.#alwaysUsesWorkers;
    const lane = async (): Promise<void> => {
      let worker: Worker | undefined;
      for (let index = started++; index < jobs.length && !this.#isStopped; index = started++) {
        const job = jobs[index] as Kind;
        const hasLiveWorker = worker !== undefined && this.#workers.has(worker);
        if (usesWorkers && !hasLiveWorker) worker = await this.#startWorker();
        finished.set(index, await this.#attempt(job, needsMainThread(job) ? undefined : worker, onProgress));
        for (let next = finished.get(delivered); next && !this.#isStopped; next = finished.get(delivered)) {
          finished.delete(delivered);
          onOutcome(next, delivered++);
        }
      }
      await worker?.terminate();
    };
    await Promise.all(Array.from({ length: threads }, lane));
  }

  /** Ends all work, and removes what was half written. */
  async stop(): Promise<void> {
    this.#isStopped = true;
    await Promise.all([...this.#workers].map((worker) => worker.terminate()));
    this.removeUnfinished();
  }

  removeUnfinished(): void {
    for (const path of this.#temporaries) rmSync(native(path), { force: true });
  }

  async #startWorker(): Promise<Worker> {
    // One file needs no thread, and should not wait for their module to load.
    const threads = await import('node:worker_threads');
    const worker = new threads.Worker(this.#workerUrl);
    this.#workers.add(worker);
    worker.on('error', () => this.#workers.delete(worker));
    return worker;
  }

  /** Runs one job and turns any exception into a failure, so that one bad file never stops the rest. */
  async #attempt<Kind extends Job>(
    job: Kind,
    worker: Worker | undefined,
    onProgress: TaskOptions['onProgress'],
  ): Promise<Outcome<Kind>> {
    const temporary = job.kind === 'repair' ? job.destination.temporary : undefined;
    if (temporary) this.#temporaries.add(temporary);
    try {
      worker?.postMessage(job);
      return worker ? (await once(worker, 'message'))[0] : await runJob(job, new Task({ onProgress }));
    } catch (error) {
      if (temporary) rmSync(native(temporary), { force: true });
      return failureOf(job.input, error);
    } finally {
      if (temporary) this.#temporaries.delete(temporary);
    }
  }
}
