import { unreadOf } from '../../present/entries.js';
import { examine } from './examine.js';
import { act, inspect, listRows } from './inspect.js';
import type { Caller, Order, Reply } from './protocol.js';
import { repairCopy } from './repair.js';
import { nextSound, startSound } from './sound.js';
import { explainConfig, workCrc } from './workbench.js';
import { zipRepairs } from './zip.js';

// A worker runs the jobs that the page orders. They share its thread, since every task pauses.

const JOBS = { examine, repairCopy, zipRepairs, startSound, nextSound, inspect, act, listRows, workCrc, explainConfig };

export type Jobs = typeof JOBS;

type AnyJob = (given: unknown, caller: Caller<unknown>) => unknown;

export function serve(): void {
  const running = new Map<number, AbortController>();
  const reply = (message: Reply): void => postMessage(message);

  addEventListener('message', async ({ data: order }: MessageEvent<Order>) => {
    const { id } = order;
    if ('isCancelled' in order) return running.get(id)?.abort();
    const abort = new AbortController();
    running.set(id, abort);
    try {
      const job = JOBS[order.job as keyof Jobs] as AnyJob;
      reply({ id, result: await job(order.given, { signal: abort.signal, tell: (news) => reply({ id, news }) }) });
    } catch (error) {
      reply({ id, error: unreadOf('', error).error });
    } finally {
      running.delete(id);
    }
  });
}
