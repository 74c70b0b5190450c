// This file follows a playlist that is saved as a file. It says so whenever that leads to a server, or out of its folder.

import { dirname, isAbsolute, relative, sep } from 'node:path';

import { extensionOf, isListedExtension } from '../../diagnose/extensions.js';
import type { Broadcast, OnTransportEvent, Source } from '../../items/source.js';
import { AacscopeError } from '../../text/error.js';
import { isMpd } from '../../text/xml-root.js';
import { realPath } from '../files/identity.js';
import { statOf } from '../files/paths.js';
import { isAddress, withoutPasswords } from '../network/address.js';
import { Capture, type InputOptions } from '../network/capture.js';
import type { Location, ManifestText } from '../segments/listing.js';
import { loadFile, locate } from '../segments/resources.js';
import {
  isManifest,
  MAX_MIRRORS,
  MAX_PLAYLIST_BYTES,
  OPENING_BYTES,
  opensPlaylist,
  PLAYLIST_EXTENSION,
  playlistEntries,
  playlistText,
} from './playlist-text.js';

/** Playlists may list each other in a circle, so they are followed only this deep. */
const MAX_DEPTH = 3;

interface Following {
  options: InputOptions;
  broadcast: Broadcast;
  onEvent: OnTransportEvent;
  fileChunks(path: string): AsyncIterable<Uint8Array>;
  /** The playlist that the user gave lies in this folder. */
  home: string;
  /** The user has been told these things. */
  notices: Set<string>;
}

/** A file that is named as audio is never followed, so a run over a folder stays within that folder. */
export function isSavedPlaylist(name: string): boolean {
  if (isListedExtension(extensionOf(name)) || !statOf(name)?.isFile()) return false;
  try {
    return opensPlaylist(
      loadFile(name, OPENING_BYTES, { offset: 0, length: OPENING_BYTES }),
      PLAYLIST_EXTENSION.test(name),
    );
  } catch {
    return false;
  }
}

/** Says whether the input is an address, or a saved playlist that names one. */
export function isRemote(name: string): boolean {
  if (!isSavedPlaylist(name)) return isAddress(name);
  const start = loadFile(name, MAX_PLAYLIST_BYTES, { offset: 0, length: MAX_PLAYLIST_BYTES });
  const text = playlistText(start);
  // The namespaces of an MPD look like addresses.
  if (isMpd(text)) return /(BaseURL[^<>]*>\s*|(media|sourceURL)\s*=\s*["'])https?:\/\//i.test(text);
  return (isManifest(text) ? [text] : playlistEntries(text)).some((entry) => /https?:\/\//i.test(entry));
}

export function savedManifest(path: string): ManifestText {
  return { text: playlistText(loadFile(path, MAX_PLAYLIST_BYTES)), location: path, address: path };
}

export function openSavedPlaylist(path: string, options: InputOptions, fileChunks: Following['fileChunks']): Source {
  const broadcast: Broadcast = { isLive: false, hasIcy: false };
  return {
    broadcast,
    chunks: (onEvent = () => {}) =>
      playlistChunks(
        path,
        { options, broadcast, onEvent, fileChunks, home: realPath(dirname(path)), notices: new Set() },
        0,
      ),
  };
}

async function* playlistChunks(path: string, following: Following, depth: number): AsyncGenerator<Uint8Array> {
  if (depth > MAX_DEPTH)
    throw new AacscopeError('redirect-loop', 'The playlists list each other in a circle. Check their entries.');
  const manifest = savedManifest(path);
  const { text } = manifest;
  if (isManifest(text)) return yield* captureFor(following).savedChunks(manifest, (to) => announce(to, following));

  const entries = playlistEntries(text);
  let failure = new AacscopeError(
    'not-aac',
    'This playlist lists no stream. Open it in an editor to see what it says.',
  );
  for (const entry of entries.slice(0, MAX_MIRRORS)) {
    let hasAnswered = false;
    try {
      for await (const chunk of entryChunks(entry, path, following, depth)) {
        if (!hasAnswered && entries.length > 1)
          following.options.onNotice?.(`Of its ${entries.length} entries, only ${withoutPasswords(entry)} is read.`);
        hasAnswered = true;
        yield chunk;
      }
      return;
    } catch (error) {
      if (hasAnswered || !(error instanceof AacscopeError) || error.code === 'redirect-loop') throw error;
      failure = new AacscopeError(error.code, `${withoutPasswords(entry)}: ${error.message}`);
      following.broadcast.playlist = undefined;
    }
  }
  throw failure;
}

function entryChunks(entry: string, base: string, following: Following, depth: number): AsyncIterable<Uint8Array> {
  const location = locate(entry, base);
  announce(location, following);
  if (location instanceof URL) return captureFor(following).chunks(location);
  if (isSavedPlaylist(location)) return playlistChunks(location, following, depth + 1);
  // Loading no bytes finds what is wrong with the file, and keeps a device from being opened.
  loadFile(location, 0, { offset: 0, length: 0 });
  return following.fileChunks(location);
}

function captureFor({ options, broadcast, onEvent }: Following): Capture {
  return new Capture(options, broadcast, onEvent);
}

/** Where there is no way to tell the user, the network is not used. */
function announce(location: Location, { options: { onNotice }, home, notices }: Following): void {
  if (location instanceof URL && !onNotice)
    throw new AacscopeError('unsupported', `It leads to ${location.origin}. Give aacscope the playlist by itself.`);
  const notice =
    location instanceof URL
      ? `The playlist leads to the network: fetching from ${location.origin}`
      : noticeOfFile(location, home);
  if (!notice || notices.has(notice)) return;
  notices.add(notice);
  onNotice?.(notice);
}

/** A link leads out of the folder as much as a path does. */
function noticeOfFile(path: string, home: string): string | undefined {
  if (!statOf(path)) return undefined;
  const folder = dirname(realPath(path));
  const way = relative(home, folder);
  const isOutside = way.split(sep)[0] === '..' || isAbsolute(way);
  return isOutside ? `The playlist leads out of its folder: reading from ${folder}` : undefined;
}
