// This file follows an HLS playlist, saved or served, to the bytes of its segments.

import { setTimeout as sleep } from 'node:timers/promises';
import type { Manifest } from 'm3u8-parser';
import type { Playlist } from '../../items/playlist.js';
import type { Broadcast } from '../../items/source.js';
import { AacscopeError } from '../../text/error.js';
import { MAX_PLAYLIST_BYTES, opensPlaylist, playlistText } from '../input/playlist-text.js';
import { withoutPasswords } from '../network/address.js';
import { Joiner } from './joiner.js';
import { LiveWindow } from './live.js';
import { type MediaPlaylist, mediaPlaylistOf, parseManifest } from './manifest.js';
import { chooseRendition } from './renditions.js';
import { Loader, type LoadOptions, type Location, locate } from './resources.js';

export interface HlsOptions extends LoadOptions {
  track: number | undefined;
  reconnect: boolean;
  /** This is called if a capture ends early, after some audio has come. */
  onLoss(error: AacscopeError): void;
}

/** With `reconnect`, a live playlist is asked for new audio for this many seconds. */
const RECONNECT_SECONDS = 120;
/** A server must add a segment within this many target durations (RFC 8216, section 6.2.1). */
const UPDATE_TARGETS = 1.5;
const MIN_RELOAD_SECONDS = 0.1;

/** Yields the segments of the playlist with this text, and describes them in `broadcast`. */
export async function* hlsChunks(
  text: string,
  location: Location,
  broadcast: Broadcast,
  options: HlsOptions,
): AsyncGenerator<Uint8Array> {
  const { signal, reconnect } = options;
  const loader = new Loader(options);
  const playlist: Playlist = { segments: [] };
  const manifest = await parseManifest(text, location);
  const master = manifest.playlists ? manifest : undefined;
  const load = (from: Location): Promise<MediaPlaylist> => loadMedia(loader, from, master);
  let media: MediaPlaylist;
  if (master) {
    const { uri, renditions } = chooseRendition(master, options.track);
    playlist.renditions = renditions;
    media = await naming(uri, async () => load(locate(uri, location)));
  } else media = mediaPlaylistOf(manifest, location);

  // A saved playlist without an end is what a recorder left behind, and is read as it stands.
  broadcast.isLive = !media.hasEnded && media.location instanceof URL;
  broadcast.playlist = playlist;
  const joiner = new Joiner(playlist.segments, loader, signal, broadcast.isLive || reconnect);
  const failure = broadcast.isLive ? yield* follow(media, load, joiner, options) : yield* once(media, joiner, signal);
  if (joiner.size === 0) throw noAudio(joiner.firstFailure, failure, signal);
  if (failure) options.onLoss(failure);
}

/** Yields the segments that are listed. Returns an error if that was stopped, since the rest is then missing. */
async function* once(
  { segments, location }: MediaPlaylist,
  joiner: Joiner,
  signal: AbortSignal,
): AsyncGenerator<Uint8Array, AacscopeError | undefined> {
  for (const segment of segments) if (!signal.aborted) yield* joiner.add(segment, location);
  return signal.aborted ? new AacscopeError('connection-lost', 'It was stopped before its last segment.') : undefined;
}

/** Yields the segments of a live playlist as they are listed, and returns the error that ended that, if any. */
async function* follow(
  first: MediaPlaylist,
  load: (location: Location) => Promise<MediaPlaylist>,
  joiner: Joiner,
  { signal, timeout, reconnect }: HlsOptions,
): AsyncGenerator<Uint8Array, AacscopeError | undefined> {
  const window = new LiveWindow();
  let [media, loadedAt, heardAt] = [first, Date.now(), Date.now()];
  let failure: AacscopeError | undefined;
  for (;;) {
    const [segments, before] = [window.advance(media), joiner.size];
    yield* once({ ...media, segments }, joiner, signal);
    if (media.hasEnded || signal.aborted) return undefined;
    if (joiner.size > before) heardAt = Date.now();
    const patience = UPDATE_TARGETS * media.targetSeconds + Math.max(timeout, reconnect ? RECONNECT_SECONDS : 0);
    if (Date.now() - heardAt > 1000 * patience)
      return (
        failure ?? new AacscopeError('stalled', `The playlist stalled: no audio came for ${patience} s (--timeout).`)
      );

    const interval = Math.min(media.targetSeconds, segments.at(-1)?.seconds ?? media.targetSeconds / 2);
    const pause = loadedAt + 1000 * Math.max(MIN_RELOAD_SECONDS, interval) - Date.now();
    await sleep(Math.max(0, pause), undefined, { signal }).catch(() => {});
    loadedAt = Date.now();
    try {
      [media, failure] = [await load(first.location), undefined];
    } catch (error) {
      if (!(error instanceof AacscopeError)) throw error;
      if (error.code === 'encrypted') return error;
      failure = error;
    }
  }
}

async function loadMedia(loader: Loader, from: Location, master: Manifest | undefined): Promise<MediaPlaylist> {
  const { bytes, location } = await loader.load(from, MAX_PLAYLIST_BYTES);
  const manifest = opensPlaylist(bytes, false) && (await parseManifest(playlistText(bytes), location, master));
  if (!manifest || manifest.playlists)
    throw new AacscopeError('not-aac', 'This is no HLS media playlist. Give aacscope its address by itself.');
  return mediaPlaylistOf(manifest, location);
}

/** Puts the name of a playlist's entry in front of any error that `work` throws. */
async function naming<Result>(entry: string, work: () => Promise<Result>): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    if (!(error instanceof AacscopeError)) throw error;
    throw new AacscopeError(error.code, `${withoutPasswords(entry)}: ${error.message}`);
  }
}

function noAudio(
  ofSegment: AacscopeError | undefined,
  ofPlaylist: AacscopeError | undefined,
  signal: AbortSignal,
): AacscopeError {
  if (ofSegment) return new AacscopeError(ofSegment.code, `No segment of it can be read. ${ofSegment.message}`);
  const words = signal.aborted ? 'It was stopped before any audio came.' : 'This HLS playlist lists no segment.';
  return ofPlaylist ?? new AacscopeError('empty', words);
}
