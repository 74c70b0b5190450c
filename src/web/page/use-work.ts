import { useCallback, useEffect, useRef, useState } from 'react';
import { messageOf } from '../../text/error.js';
import type { CallOptions } from './connection.js';

/** Work is one job that a person waits for. At most one of its three states is set. */
export interface Work<Result> {
  /** This share is done, while the job runs. */
  progress?: number;
  result?: Result;
  error?: string;
  /** Starts a job in place of any that runs. */
  start(job: (options: Required<CallOptions<number>>) => Promise<Result>): void;
  cancel(): void;
}

export function useWork<Result>(): Work<Result> {
  const [state, setState] = useState<Pick<Work<Result>, 'progress' | 'result' | 'error'>>({});
  const latest = useRef<AbortController>(undefined);
  const cancel = useCallback(() => latest.current?.abort(), []);
  const start = useCallback<Work<Result>['start']>((job) => {
    latest.current?.abort();
    const abort = new AbortController();
    latest.current = abort;
    const show = (next: typeof state): void => {
      if (latest.current === abort) setState(next);
    };
    show({ progress: 0 });
    job({ signal: abort.signal, onNews: (progress) => show({ progress }) }).then(
      (result) => show({ result }),
      (error) => show({ error: messageOf(error) }),
    );
  }, []);
  useEffect(() => cancel, [cancel]);
  return { ...state, start, cancel };
}
