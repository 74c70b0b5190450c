// This file reads a network address as a source of bytes. Once anything has arrived, no fault throws it away: the
// capture ends, and says why.
import { setTimeout as sleep } from 'node:timers/promises';
import type { ReadOptions } from '../../items/read-options.js';
import type { Broadcast, OnTransportEvent, Source } from '../../items/source.js';
import { decodeText } from '../../text/decode.js';
import { AacscopeError } from '../../text/error.js';
import type { Location } from '../hls/resources.js';
import { hlsChunks } from '../hls/stream.js';
import { httpAddress } from './address.js';
import type { ServedHls } from './connect.js';
import { after, networkError, stallError } from './faults.js';
import { withoutIcy } from './live-icy.js';

export interface InputOptions extends ReadOptions {
  /** A connection has stalled after this many seconds without a byte. */
  timeout?: number | undefined;
  reconnect?: boolean | undefined;
  /** This is called when a connection fails after some audio has come. `isFinal` says that the capture ends with it. */
  onLoss?: ((error: AacscopeError, isFinal: boolean) => void) | undefined;
  /** This is told where a saved playlist leads. Without it, such a playlist never leads to the network. */
  onNotice?: ((message: string) => void) | undefined;
}

export const DEFAULT_TIMEOUT = 15;
/** These pauses, in seconds, come before each new attempt. After the last, the station is taken to be gone. */
const RETRY_PAUSES = [0.25, 1, 2, 4, 8, 15, 30, 30, 30];
/** A server may send no faster than its audio plays, so it is given this many seconds more than `duration`. */
const DURATION_GRACE = 1;

const running = new Set<AbortController>();

/** Ends every capture as if its stream had ended. Returns false if none is running. */
export function stopCaptures(): boolean {
  for (const capture of running) capture.abort();
  return running.size > 0;
}

export function openAddress(address: string, options: InputOptions): Source {
  const broadcast: Broadcast = { isLive: false, hasIcy: false };
  return {
    broadcast,
    chunks: (event = () => {}) => new Capture(options, broadcast, event).chunks(httpAddress(address)),
  };
}

export class Capture {
  readonly #options: InputOptions;
  readonly #broadcast: Broadcast;
  readonly #onEvent: OnTransportEvent;
  readonly #stop = new AbortController();
  #deadline: NodeJS.Timeout | undefined;
  #bytes = 0;
  #title: string | undefined;

  constructor(options: InputOptions, broadcast: Broadcast, event: OnTransportEvent) {
    this.#options = options;
    this.#broadcast = broadcast;
    this.#onEvent = event;
  }

  async *chunks(url: URL): AsyncGenerator<Uint8Array> {
    const { signal } = this.#stop;
    running.add(this.#stop);
    try {
      for (let attempt = 0; !signal.aborted; attempt++) {
        const before = this.#bytes;
        const failure = yield* this.#connection(url);
        if (failure && 'text' in failure) return yield* this.hlsChunks(failure.text, failure.url);
        if (this.#bytes === 0)
          throw (
            failure ??
            new AacscopeError(
              'empty',
              signal.aborted ? 'It was stopped before any audio came.' : 'The server sent no audio. Check the address.',
            )
          );
        const hasNewAudio = this.#bytes > before;
        const reconnects = this.#options.reconnect && this.#broadcast.isLive;
        const hasEndedNormally = !failure && !reconnects;
        if (signal.aborted || hasEndedNormally) return;
        if (hasNewAudio) attempt = 0;
        const pause = reconnects ? RETRY_PAUSES[attempt] : undefined;
        const loss = failure ?? new AacscopeError('connection-lost', 'The server closed the connection.');
        if (hasNewAudio) this.#recordLoss(loss);
        if (hasNewAudio || pause === undefined) this.#options.onLoss?.(loss, pause === undefined);
        if (pause === undefined) return;
        await sleep(1000 * pause, undefined, { signal }).catch(() => {});
      }
    } finally {
      clearTimeout(this.#deadline);
      running.delete(this.#stop);
    }
  }

  /** Yields the segments of an HLS playlist. `onAddress` is called before each request. */
  async *hlsChunks(text: string, location: Location, onAddress?: (url: URL) => void): AsyncGenerator<Uint8Array> {
    const { track, timeout = DEFAULT_TIMEOUT, reconnect = false, onLoss } = this.#options;
    try {
      yield* hlsChunks(text, location, this.#broadcast, {
        track,
        timeout,
        reconnect,
        signal: this.#stop.signal,
        onAddress: (url) => {
          onAddress?.(url);
          // Until the network is used there is no capture to end, and Ctrl-C interrupts the work as for any file.
          running.add(this.#stop);
        },
        onLoss: (error) => {
          this.#recordLoss(error);
          onLoss?.(error, true);
        },
      });
    } finally {
      running.delete(this.#stop);
    }
  }

  #recordLoss({ message }: AacscopeError): void {
    this.#onEvent({ code: 'connection-lost', detail: `at ${new Date().toISOString()}: ${message}` });
  }

  /** Yields the audio of one connection. Returns the error that ended it, if any, or the HLS playlist that it led to. */
  async *#connection(url: URL): AsyncGenerator<Uint8Array, AacscopeError | ServedHls | undefined> {
    const { timeout = DEFAULT_TIMEOUT } = this.#options;
    // Most commands never touch the network, and should not pay for loading it.
    const { connect } = await import('./connect.js');
    const end = new AbortController();
    const stall = stallError(timeout);
    const abort = (): void => end.abort();
    const watch = (): NodeJS.Timeout => after(timeout, () => end.abort(stall));
    let watchdog = watch();
    this.#stop.signal.addEventListener('abort', abort);
    try {
      const reply = await connect(url, end.signal);
      if ('text' in reply)
        return this.#bytes === 0 ? reply : new AacscopeError('connection-lost', 'The stream has turned into HLS.');
      const { response, body } = reply;
      const interval = this.#begin(response.headers);
      for await (const part of interval ? withoutIcy(body, interval) : body) {
        // The time that our own reader takes is no stall of the server's.
        clearTimeout(watchdog);
        if (typeof part !== 'string') {
          this.#bytes += part.length;
          yield part;
        } else if (part !== this.#title) {
          this.#title = part;
          this.#onEvent({ code: 'icy-title', title: part });
        }
        watchdog = watch();
      }
      return end.signal.reason === stall ? stall : undefined;
    } catch (error) {
      return this.#stop.signal.aborted ? undefined : end.signal.reason === stall ? stall : networkError(error);
    } finally {
      clearTimeout(watchdog);
      this.#stop.signal.removeEventListener('abort', abort);
      end.abort();
    }
  }

  /** Notes what the first reply's headers say of the broadcast. Returns this reply's ICY metadata interval, or 0. */
  #begin(headers: NodeJS.Dict<string | string[]>): number {
    const interval = Math.max(0, Number.parseInt(String(headers['icy-metaint']), 10) || 0);
    const name = headers['icy-name'];
    const { duration } = this.#options;
    if (this.#bytes > 0) return interval;
    this.#broadcast.hasIcy = interval > 0;
    this.#broadcast.isLive = headers['content-length'] === undefined || interval > 0 || name !== undefined;
    this.#broadcast.station = name && decodeText(Buffer.from(String(name), 'latin1'));
    if (duration !== undefined && this.#broadcast.isLive)
      this.#deadline = after(duration + DURATION_GRACE, () => this.#stop.abort());
    return interval;
  }
}
