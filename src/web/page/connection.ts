import { PAGE_WORDS } from '../../present/page-words.js';
import { AacscopeError } from '../../text/error.js';
import type { Caller, Order, Reply } from '../worker/protocol.js';
import type { Jobs } from '../worker/serve.js';

// A connection is the page's end of one worker. The worker starts with the first job, and again after a crash.

type Job = keyof Jobs;
type NewsOf<Name extends Job> = Parameters<Jobs[Name]> extends [unknown, Caller<infer News>] ? News : never;

export interface CallOptions<News> {
  signal?: AbortSignal;
  onNews?: (news: News) => void;
}

interface Waiting {
  resolve(result: unknown): void;
  reject(error: AacscopeError): void;
  onNews?(news: unknown): void;
}

let scriptUrl = '';

/** Workers start from a Blob, since a page on disk may load no other file. */
export function setWorkerScript(script: string): void {
  scriptUrl = URL.createObjectURL(new Blob([script], { type: 'text/javascript' }));
}

export const cancellation = (): AacscopeError => new AacscopeError('cancelled', PAGE_WORDS.cancelled);

export const isCancellation = (error: unknown): boolean => error instanceof AacscopeError && error.code === 'cancelled';

export class Connection {
  readonly #waiting = new Map<number, Waiting>();
  #worker: Worker | undefined;
  #lastId = 0;

  call<Name extends Job>(
    job: Name,
    given: Parameters<Jobs[Name]>[0],
    { signal, onNews }: CallOptions<NewsOf<Name>> = {},
  ): Promise<Awaited<ReturnType<Jobs[Name]>>> {
    if (signal?.aborted) return Promise.reject(cancellation());
    this.#worker ??= this.#start();
    const [worker, id] = [this.#worker, ++this.#lastId];
    const cancel = (): void => {
      worker.postMessage({ id, isCancelled: true } satisfies Order);
      this.#waiting.get(id)?.reject(cancellation());
    };
    signal?.addEventListener('abort', cancel);
    return new Promise<Awaited<ReturnType<Jobs[Name]>>>((resolve, reject) => {
      this.#waiting.set(id, { resolve, reject, onNews } as Waiting);
      worker.postMessage({ id, job, given } satisfies Order);
    }).finally(() => {
      this.#waiting.delete(id);
      signal?.removeEventListener('abort', cancel);
    });
  }

  /** Ends the worker, which frees all its memory, and fails the jobs that it had. */
  close(reason = cancellation()): void {
    this.#worker?.terminate();
    this.#worker = undefined;
    for (const { reject } of this.#waiting.values()) reject(reason);
  }

  #start(): Worker {
    const worker = new Worker(scriptUrl);
    worker.onmessage = ({ data: reply }: MessageEvent<Reply>) => {
      const waiting = this.#waiting.get(reply.id);
      if ('news' in reply) waiting?.onNews?.(reply.news);
      else if ('error' in reply) waiting?.reject(new AacscopeError(reply.error.code, reply.error.message));
      else waiting?.resolve(reply.result);
    };
    const crash = (): void => this.close(new AacscopeError('internal', PAGE_WORDS.crashed));
    worker.onerror = crash;
    worker.onmessageerror = crash;
    return worker;
  }
}

/** Checks, repairs and reports share this worker. Sound and the inspector have their own, so that they never wait. */
export const READER = new Connection();
