// All that can be played on a screen shares one place in time, so that a person can switch between versions to compare.
import { type ReactNode, useEffect, useState } from 'react';
import { messageOf } from '../../text/error.js';
import type { SoundOrder } from '../worker/sound.js';
import { Connection } from './connection.js';
import { playSound } from './speaker.js';

interface Playing {
  label: string;
  order: SoundOrder;
}

export interface Listener {
  playing: Playing | undefined;
  time: number;
  error: string | undefined;
  play(playing: Playing | undefined): void;
  seek(time: number): void;
}

/** A drag along the timeline passes many places, and each would start a worker. */
const SETTLE_MS = 80;

export function usePlayer(): Listener {
  const [playing, setPlaying] = useState<Playing>();
  const [time, setTime] = useState(0);
  const [error, setError] = useState<string>();

  useEffect(() => {
    if (!playing) return;
    const [worker, abort] = [new Connection(), new AbortController()];
    const end = (message?: string): void => {
      if (abort.signal.aborted) return;
      setPlaying(undefined);
      setError(message);
      setTime(0);
    };
    const timer = setTimeout(() => {
      worker
        .call('startSound', playing.order)
        .then(() => playSound(worker, abort.signal, setTime))
        .then(
          () => end(),
          (cause) => end(messageOf(cause)),
        );
    }, SETTLE_MS);
    return () => {
      clearTimeout(timer);
      abort.abort();
      worker.close();
    };
  }, [playing]);

  const playFrom = (wanted: Playing | undefined, from: number): void => {
    setPlaying(wanted && { ...wanted, order: { ...wanted.order, from } });
    setTime(from);
    setError(undefined);
  };
  return { playing, time, error, play: (wanted) => playFrom(wanted, time), seek: (from) => playFrom(playing, from) };
}

export function PlayButton({ player, label, order }: Playing & { player: Listener }): ReactNode {
  const isPlaying = player.playing?.label === label;
  return (
    <button type="button" onClick={() => player.play(isPlaying ? undefined : { label, order })}>
      <span aria-hidden>{isPlaying ? '■' : '▶'}</span> {isPlaying ? 'Stop' : 'Play'} {label}
    </button>
  );
}
