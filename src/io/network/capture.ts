// This file reads a network address as a source of bytes. Once anything has arrived, no fault throws it away: the
// capture ends, and says why.

import type { IncomingHttpHeaders } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import type { ReadOptions } from '../../items/read-options.js';
import { type Broadcast, type OnTransportEvent, type Source, seemsLive } from '../../items/source.js';
import { AacscopeError } from '../../text/error.js';
import type { Location, ManifestText } from '../segments/listing.js';
import type { Stdio } from '../stdio.js';
import { httpAddress } from './address.js';
import { CookieJar } from './cookies.js';
import { after, withProxyNote } from './faults.js';
import { describeBroadcast, endsWithConnection, icyIntervalOf } from './headers.js';
import { withoutIcy } from './live-icy.js';
import { RestartFinder } from './restart.js';
import { Watchdog } from './watchdog.js';

export interface InputOptions extends ReadOptions {
  /** A connection has stalled after this many seconds without a byte. */
  timeout?: number | undefined;
  reconnect?: boolean | undefined;
  /** This is called when a connection fails after some audio has come. `isFinal` says that the capture ends with it. */
  onLoss?: ((error: AacscopeError, isFinal: boolean) => void) | undefined;
  /** This is called if an input that is no file ends after these seconds of audio, which are less than `duration`. */
  onEarlyEnd?: ((seconds: number) => void) | undefined;
  /** This is told where a saved playlist leads. Without it, such a playlist never leads to the network. */
  onNotice?: ((message: string) => void) | undefined;
  /** This is called when a playlist turns out to be live, by which time the broadcast has its renditions. */
  onLivePlaylist?: (() => void) | undefined;
  /** A capture is one of these for as long as it uses the network. */
  captures?: Captures | undefined;
  /** The input `-` comes from here. */
  stdio?: Stdio | undefined;
}

export const DEFAULT_TIMEOUT = 15;
/** These pauses, in seconds, come before each new attempt. After the last, the station is taken to be gone. */
const RETRY_PAUSES = [0.25, 1, 2, 4, 8, 15, 30, 30, 30];
/** A server may send no faster than its audio plays, so it is given this many seconds more than `duration`. */
const DURATION_GRACE = 1;

/** A body that is over within this time of the reply was not sent as it played. */
const AT_ONCE_MS = 1000;
const RESTARTED = 'The server starts from the same bytes again, so this is a file, and is not fetched twice.';

/** These are the captures that are running. */
export class Captures extends Set<AbortController> {
  /** Ends every capture as if its stream had ended. Returns false if none is running. */
  stop(): boolean {
    for (const capture of this) capture.abort();
    return this.size > 0;
  }
}

export function openAddress(address: string, options: InputOptions): Source {
  const broadcast: Broadcast = { isLive: false, hasIcy: false };
  return {
    broadcast,
    chunks: (event = () => {}) => new Capture(options, broadcast, event).chunks(httpAddress(address)),
  };
}

/**
 * A connection ends with the end of a file, with a close that may as well have cut a live stream, because the capture
 * was stopped, or with an error.
 */
type Ending = 'complete' | 'closed' | 'stopped' | AacscopeError;

export class Capture {
  readonly #options: InputOptions;
  readonly #broadcast: Broadcast;
  readonly #onEvent: OnTransportEvent;
  readonly #stop = new AbortController();
  readonly #running: Captures;
  readonly #cookies = new CookieJar();
  readonly #restarts = new RestartFinder();
  #deadline: NodeJS.Timeout | undefined;
  #doubtfulLoss: AacscopeError | undefined;
  #bytes = 0;
  #title: string | undefined;

  constructor(options: InputOptions, broadcast: Broadcast, event: OnTransportEvent) {
    this.#options = options;
    this.#running = options.captures ?? new Captures();
    this.#broadcast = broadcast;
    this.#onEvent = event;
  }

  async *chunks(url: URL): AsyncGenerator<Uint8Array> {
    this.#running.add(this.#stop);
    try {
      const ending = yield* this.#connection(url);
      if (typeof ending === 'object' && 'text' in ending) return yield* this.#segments(ending);
      if (this.#bytes === 0) throw noAudio(ending);
      const reconnects = this.#options.reconnect && seemsLive(this.#broadcast) && ending !== 'complete';
      if (reconnects) yield* this.#reconnections(url, ending);
      else this.#finish(ending);
    } catch (error) {
      throw withProxyNote(error);
    } finally {
      clearTimeout(this.#deadline);
      this.#running.delete(this.#stop);
    }
  }

  /** Yields the segments of a saved playlist. `onLoad` is called before each file or address is read. */
  async *savedChunks(manifest: ManifestText, onLoad: (location: Location) => void): AsyncGenerator<Uint8Array> {
    try {
      yield* this.#segments(manifest, onLoad);
    } catch (error) {
      const hasUsedNetwork = this.#running.has(this.#stop);
      throw hasUsedNetwork ? withProxyNote(error) : error;
    } finally {
      this.#running.delete(this.#stop);
    }
  }

  async *#segments(manifest: ManifestText, onLoad?: (location: Location) => void): AsyncGenerator<Uint8Array> {
    const { track, timeout = DEFAULT_TIMEOUT, reconnect = false, onLivePlaylist } = this.#options;
    // Only a playlist should pay for loading its parser.
    const { segmentChunks } = await import('../segments/stream.js');
    yield* segmentChunks(manifest, this.#broadcast, {
      track,
      timeout,
      reconnect,
      onLivePlaylist,
      signal: this.#stop.signal,
      cookies: this.#cookies,
      onLoad: (location) => {
        onLoad?.(location);
        // Until the network is used there is no capture to end, and Ctrl-C interrupts the work as for any file.
        if (location instanceof URL) this.#running.add(this.#stop);
      },
      onLoss: (error) => this.#lose(error, true),
    });
  }

  #finish(ending: Ending): void {
    if (ending instanceof AacscopeError) this.#lose(ending, true);
    else if (ending !== 'stopped') this.#broadcast.mayBeLive = false;
    else if (!seemsLive(this.#broadcast)) this.#lose(lost('It was stopped before the end of the file.'), true);
  }

  /** Yields the audio of the connections that follow the first. */
  async *#reconnections(url: URL, first: Ending): AsyncGenerator<Uint8Array> {
    const { signal } = this.#stop;
    const firstBytes = this.#bytes;
    let [ending, attempt] = [first, 0];
    // A close is no loss if it was the end of a file, which only the next connection can show.
    if (ending === 'closed' && this.#broadcast.mayBeLive) this.#doubtfulLoss = lossOf(ending);
    else if (ending !== 'stopped') this.#lose(lossOf(ending), false);
    while (ending !== 'stopped' && attempt < RETRY_PAUSES.length && !this.#restarts.hasRestarted) {
      await sleep(1000 * (RETRY_PAUSES[attempt++] ?? 0), undefined, { signal }).catch(() => {});
      const before = this.#bytes;
      const next = signal.aborted ? 'stopped' : yield* this.#connection(url);
      ending = typeof next === 'object' && 'text' in next ? lost('The stream has turned into a playlist.') : next;
      if (this.#restarts.hasRestarted) break;
      if (ending !== 'stopped') this.#confirmLoss();
      if (this.#bytes === before) continue;
      attempt = 0;
      if (ending !== 'stopped') this.#lose(lossOf(ending), false);
    }
    if (ending === 'stopped') return;
    const isFile = this.#restarts.hasRestarted && this.#bytes === firstBytes;
    if (isFile) this.#broadcast.mayBeLive = false;
    if (!this.#doubtfulLoss)
      this.#options.onLoss?.(this.#restarts.hasRestarted ? lost(RESTARTED) : lossOf(ending), true);
  }

  #confirmLoss(): void {
    if (this.#doubtfulLoss) this.#lose(this.#doubtfulLoss, false);
    this.#doubtfulLoss = undefined;
  }

  #lose(loss: AacscopeError, isFinal: boolean): void {
    this.#onEvent({ code: 'connection-lost', detail: `at ${new Date().toISOString()}: ${loss.message}` });
    this.#options.onLoss?.(loss, isFinal);
  }

  /** Yields the audio of one connection. Returns how that ended, or the manifest that it led to. */
  async *#connection(url: URL): AsyncGenerator<Uint8Array, Ending | ManifestText> {
    const { timeout = DEFAULT_TIMEOUT } = this.#options;
    // Most commands never touch the network, and should not pay for loading it.
    const { connect } = await import('./connect.js');
    const watchdog = new Watchdog(this.#stop.signal, timeout);
    const { signal } = watchdog;
    try {
      const reply = await connect(url, { signal, cookies: this.#cookies, timeout });
      if ('text' in reply) return reply;
      watchdog.watch();
      const [{ headers }, repliedAt] = [reply.response, Date.now()];
      if (this.#bytes === 0) this.#begin(headers);
      for await (const part of this.#partsOf(reply.body, icyIntervalOf(headers))) {
        // The time that our own reader takes is no stall of the server's.
        watchdog.rest();
        this.#confirmLoss();
        if (typeof part !== 'string') {
          this.#bytes += part.length;
          yield part;
        } else if (part !== this.#title) {
          this.#title = part;
          this.#onEvent({ code: 'icy-title', title: part });
        }
        watchdog.watch();
      }
      // A body without a length ends as if it were whole when its connection is given up.
      signal.throwIfAborted();
      const mayBeCut = this.#broadcast.isLive || (endsWithConnection(headers) && Date.now() - repliedAt > AT_ONCE_MS);
      return mayBeCut ? 'closed' : 'complete';
    } catch (error) {
      return this.#stop.signal.aborted ? 'stopped' : watchdog.explain(error);
    } finally {
      watchdog.close();
    }
  }

  /** Gives the audio as bytes, and any titles as text. */
  #partsOf(body: AsyncIterable<Uint8Array>, icyInterval: number): AsyncIterable<Uint8Array | string> {
    if (icyInterval) return withoutIcy(body, icyInterval);
    return this.#broadcast.mayBeLive ? this.#restarts.unlessRestarted(body) : body;
  }

  #begin(headers: IncomingHttpHeaders): void {
    const { duration } = this.#options;
    Object.assign(this.#broadcast, describeBroadcast(headers));
    if (duration !== undefined && seemsLive(this.#broadcast))
      this.#deadline = after(duration + DURATION_GRACE, () => this.#stop.abort());
  }
}

function lost(message: string): AacscopeError {
  return new AacscopeError('connection-lost', message);
}

function lossOf(ending: Ending): AacscopeError {
  return ending instanceof AacscopeError ? ending : lost('The server closed the connection.');
}

function noAudio(ending: Ending): AacscopeError {
  if (ending instanceof AacscopeError) return ending;
  const words =
    ending === 'stopped' ? 'It was stopped before any audio came.' : 'The server sent no audio. Check the address.';
  return new AacscopeError('empty', words);
}
