import type { Unread } from '../../present/entries.js';
import { Task } from '../../read/task.js';

// The page asks a worker for jobs by name. These are the messages that pass between them.

/** A job can be cancelled, and can tell the page news before it ends. */
export interface Caller<News> {
  signal: AbortSignal;
  tell(news: News): void;
}

export type Order = { id: number; job: string; given: unknown } | { id: number; isCancelled: true };

export type Reply = { id: number } & ({ news: unknown } | { result: unknown } | { error: Unread['error'] });

/** The news of a job that reads a file is the share of it that is done. */
export function taskFor({ signal, tell }: Caller<number>): Task {
  return new Task({ signal, onProgress: ({ fraction }) => tell(fraction ?? 0) });
}
