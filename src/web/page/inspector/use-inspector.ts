import { useCallback, useEffect, useState } from 'react';
import { PAGE_WORDS } from '../../../present/page-words.js';
import { messageOf } from '../../../text/error.js';
import type { Examined } from '../../worker/examine.js';
import type { Act, InspectorNews } from '../../worker/inspect.js';
import type { Scene } from '../../worker/scene.js';
import { Connection, isCancellation } from '../connection.js';
import { download } from '../download.js';
import { playSound } from '../speaker.js';

export interface Inspection {
  scene: Scene | undefined;
  failure: string | undefined;
  isPlaying: boolean;
  worker: Connection;
  send(act: Act): void;
}

/** Runs the inspector in a worker of its own for as long as it is shown, and does for it what only a page can. */
export function useInspector({ file, report }: Examined): Inspection {
  const [worker] = useState(() => new Connection());
  const [scene, setScene] = useState<Scene>();
  const [failure, setFailure] = useState<string>();
  const [track, setTrack] = useState<number>();
  const [isPlaying, setPlaying] = useState(false);
  const fail = useCallback((error: unknown) => {
    if (!isCancellation(error)) setFailure(messageOf(error));
  }, []);
  const send = useCallback(
    (given: Act) => {
      setFailure(undefined);
      worker.call('act', given).catch(fail);
    },
    [worker, fail],
  );

  useEffect(() => {
    const onNews = (news: InspectorNews): void => {
      if ('scene' in news) setScene(news.scene);
      else if ('failure' in news) setFailure(news.failure);
      else if ('saved' in news) download(news.saved, news.name);
      else if ('plays' in news) setPlaying(news.plays);
      else if ('track' in news) setTrack(news.track);
      else if ('leaves' in news) location.hash = '#/';
      else copyText(news.copied).catch(() => setFailure(PAGE_WORDS.noClipboard));
    };
    worker.call('inspect', { file, report, track }, { onNews }).catch((error) => {
      setScene(undefined);
      fail(error);
    });
    return () => {
      setPlaying(false);
      worker.close();
    };
  }, [worker, file, report, track, fail]);

  useEffect(() => {
    if (!isPlaying) return;
    const abort = new AbortController();
    playSound(worker, abort.signal, () => {})
      .catch(fail)
      .then(() => {
        if (abort.signal.aborted) return;
        setPlaying(false);
        return worker.call('act', { hasPlayed: true });
      })
      .catch(fail);
    return () => abort.abort();
  }, [isPlaying, worker, fail]);

  return { scene, failure, isPlaying, worker, send };
}

/** A page that is served without HTTPS has no clipboard at all, which this turns into a rejection. */
async function copyText(text: string): Promise<void> {
  await navigator.clipboard.writeText(text);
}
