// This file follows a manifest, saved or served, to the bytes of its segments.

import { setTimeout as sleep } from 'node:timers/promises';
import type { Playlist } from '../../items/playlist.js';
import type { Broadcast } from '../../items/source.js';
import { AacscopeError } from '../../text/error.js';
import { isMpd } from '../../text/xml-root.js';
import { withoutPasswords } from '../network/address.js';
import { openDash } from './dash/presentation.js';
import { openHls } from './hls/presentation.js';
import { Joiner } from './joiner.js';
import type { Location, ManifestText, SegmentListing } from './listing.js';
import { LiveWindow } from './live.js';
import { Loader, type LoadOptions, locate } from './resources.js';

export interface SegmentOptions extends LoadOptions {
  track: number | undefined;
  reconnect: boolean;
  onLivePlaylist: (() => void) | undefined;
  /** This is called if a capture ends early, after some audio has come. */
  onLoss(error: AacscopeError): void;
}

/** With `reconnect`, a live playlist is asked for new audio for this many seconds. */
const RECONNECT_SECONDS = 120;
/** A server must add a segment within this many target durations (RFC 8216, section 6.2.1). */
const UPDATE_TARGETS = 1.5;
const MIN_RELOAD_SECONDS = 0.1;

/** Yields the segments that the manifest leads to, and describes them in `broadcast`. */
export async function* segmentChunks(
  manifest: ManifestText,
  broadcast: Broadcast,
  options: SegmentOptions,
): AsyncGenerator<Uint8Array> {
  const { signal, reconnect, track } = options;
  const loader = new Loader(options);
  const { description, uri, list } = isMpd(manifest.text) ? openDash(manifest, track) : openHls(manifest, track);
  const playlist: Playlist = { ...description, segments: [] };
  broadcast.playlist = playlist;
  const [address, listing] = await naming(uri, async () => {
    const own = uri === undefined ? manifest : await loader.loadManifest(locate(uri, manifest.location));
    return [own.address, list(own)] as const;
  });
  playlist.statements = { ...playlist.statements, ...listing.statements };
  // A saved playlist without an end is what a recorder left behind, and is read as it stands.
  broadcast.isLive = !listing.hasEnded && listing.location instanceof URL;
  if (broadcast.isLive) options.onLivePlaylist?.();
  const load = async (from: Location): Promise<SegmentListing> => list(await loader.loadManifest(from));
  const joiner = new Joiner(playlist.segments, loader, signal, broadcast.isLive || reconnect);
  const failure = broadcast.isLive
    ? yield* follow(listing, reloader(address, listing.location, load), joiner, options)
    : yield* once(listing, joiner, signal);
  if (joiner.size === 0) throw noAudio(joiner.firstFailure, failure, signal);
  if (failure) options.onLoss(failure);
}

/** Yields the segments that are listed. Returns an error if that was stopped, since the rest is then missing. */
async function* once(
  { segments, location }: SegmentListing,
  joiner: Joiner,
  signal: AbortSignal,
): AsyncGenerator<Uint8Array, AacscopeError | undefined> {
  for (const segment of segments) yield* joiner.add(segment, location);
  return signal.aborted ? new AacscopeError('connection-lost', 'It was stopped before its last segment.') : undefined;
}

/** Yields the segments of a live playlist as they are listed, and returns the error that ended that, if any. */
async function* follow(
  first: SegmentListing,
  reload: () => Promise<SegmentListing>,
  joiner: Joiner,
  { signal, timeout, reconnect }: SegmentOptions,
): AsyncGenerator<Uint8Array, AacscopeError | undefined> {
  const window = new LiveWindow(joiner);
  let [listing, loadedAt, heardAt] = [first, Date.now(), Date.now()];
  let failure: AacscopeError | undefined;
  for (;;) {
    const before = joiner.size;
    const newest = failure ? undefined : yield* window.advance(listing, loadedAt);
    if (listing.hasEnded || signal.aborted) return undefined;
    if (joiner.size > before) heardAt = Date.now();
    const { targetSeconds, updateSeconds = 0 } = listing;
    const patience =
      UPDATE_TARGETS * Math.max(targetSeconds, updateSeconds) + Math.max(timeout, reconnect ? RECONNECT_SECONDS : 0);
    if (Date.now() - heardAt > 1000 * patience)
      return (
        failure ?? new AacscopeError('stalled', `The playlist stalled: no audio came for ${patience} s (--timeout).`)
      );

    const interval = Math.min(updateSeconds || targetSeconds, targetSeconds, newest?.seconds ?? targetSeconds / 2);
    const pause = loadedAt + 1000 * Math.max(MIN_RELOAD_SECONDS, interval) - Date.now();
    await sleep(Math.max(0, pause), undefined, { signal }).catch(() => {});
    loadedAt = Date.now();
    try {
      [listing, failure] = [await reload(), undefined];
    } catch (error) {
      if (!(error instanceof AacscopeError)) throw error;
      if (error.code === 'encrypted') return error;
      failure = error;
    }
  }
}

/** A redirect may hold only for a while (RFC 9110, section 15.4.3), so when its target fails the address is asked again. */
function reloader(
  address: Location,
  firstTarget: Location,
  load: (from: Location) => Promise<SegmentListing>,
): () => Promise<SegmentListing> {
  let target = firstTarget;
  return async () => {
    const listing = await load(target).catch((error) =>
      `${target}` === `${address}` ? Promise.reject(error) : load(address),
    );
    target = listing.location;
    return listing;
  };
}

/** Puts the name of a playlist's entry, if there is one, in front of any error that `work` throws. */
async function naming<Result>(entry: string | undefined, work: () => Promise<Result>): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    if (entry === undefined || !(error instanceof AacscopeError)) throw error;
    throw new AacscopeError(error.code, `${withoutPasswords(entry)}: ${error.message}`);
  }
}

function noAudio(
  ofSegment: AacscopeError | undefined,
  ofPlaylist: AacscopeError | undefined,
  signal: AbortSignal,
): AacscopeError {
  if (ofSegment) return new AacscopeError(ofSegment.code, `No segment of it can be read. ${ofSegment.message}`);
  const words = signal.aborted ? 'It was stopped before any audio came.' : 'This playlist lists no segment.';
  return ofPlaylist ?? new AacscopeError('empty', words);
}
