// This file finds and loads what a playlist names. Only a saved playlist can name a file.

import { closeSync, openSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { unescape as decodeEscapes } from 'node:querystring';
import { AacscopeError } from '../../text/error.js';
import { readError } from '../files/errors.js';
import { native, statOf } from '../files/paths.js';
import { readAt } from '../files/scratch-file.js';
import { MAX_PLAYLIST_BYTES, playlistText, tooLarge } from '../input/playlist-text.js';
import { httpAddress, isAddress } from '../network/address.js';
import type { Client } from '../network/request.js';
import type { ByteRange, Location, ManifestText } from './listing.js';

export interface Resource {
  /** These may be fewer than a range asked for, if the file ends early. */
  bytes: Uint8Array;
  /** The bytes came from here, after any redirects. */
  location: Location;
  sentAt?: number | undefined;
}

export interface LoadOptions extends Client {
  /** This is called before each file or address is read. */
  onLoad(location: Location): void;
}

/** Returns the location of an entry in the playlist at `base`. */
export function locate(entry: string, base: Location): Location {
  if (base instanceof URL) return httpAddress(entry, base);
  const isFileAddress = /^file:\/\/\//i.test(entry);
  if (isAddress(entry) && !isFileAddress) return httpAddress(entry);
  // The slash before a Windows drive letter belongs to the address alone.
  const written = isFileAddress ? entry.replace(/^file:\/\/(\/(?=[a-z]:))?/i, '') : entry;
  // An entry is a path to some writers and a URI to others, and downloaders drop its query.
  const forms = [written, decodeEscapes(written.replace(/[?#].*/, '')), written.replaceAll('\\', '/')];
  if (forms.some((form) => /^[/\\]{2}/.test(form)))
    throw new AacscopeError('unsupported', 'It is on another host. Give its address in full, with http or https.');
  const paths = forms.map((form) => resolve(dirname(base), form));
  return paths.find(statOf) ?? (paths[0] as string);
}

export function loadFile(path: string, limit: number, range?: ByteRange): Uint8Array {
  const stats = statOf(path);
  // Opening a device or a named pipe could wait for ever.
  if (stats && !stats.isFile()) throw new AacscopeError('unreadable', 'It is no plain file. Check the playlist.');
  const offset = range?.offset ?? 0;
  const length = Math.max(0, Math.min(range?.length ?? Number.POSITIVE_INFINITY, (stats?.size ?? 0) - offset));
  if (length > limit) throw tooLarge(limit);
  let descriptor: number | undefined;
  try {
    descriptor = openSync(native(path), 'r');
    return readAt(descriptor, offset, length);
  } catch (error) {
    throw readError(error);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

export class Loader {
  readonly #options: LoadOptions;
  /** A server that knows no ranges sends the whole file, which is kept for the ranges that follow. */
  #whole: { href: string; bytes: Uint8Array } | undefined;

  constructor(options: LoadOptions) {
    this.#options = options;
  }

  async loadManifest(address: Location): Promise<ManifestText> {
    const { bytes, ...origin } = await this.load(address, MAX_PLAYLIST_BYTES);
    return { text: playlistText(bytes), address, ...origin };
  }

  async load(location: Location, limit: number, range?: ByteRange): Promise<Resource> {
    const { timeout, signal, cookies, onLoad } = this.#options;
    onLoad(location);
    if (typeof location === 'string') return { bytes: loadFile(location, limit, range), location };
    const partOf = (bytes: Uint8Array): Uint8Array =>
      range ? bytes.subarray(range.offset, range.offset + range.length) : bytes;
    const kept = range && this.#whole?.href === location.href ? partOf(this.#whole.bytes) : undefined;
    if (kept && kept.length === range?.length) return { bytes: kept, location };

    const { download } = await import('../network/connect.js');
    const { bytes, url, isPart, sentAt } = await download(location, { limit, range, timeout, signal, cookies });
    if (range && !isPart) this.#whole = { href: location.href, bytes };
    return { bytes: isPart ? bytes : partOf(bytes), location: url, sentAt };
  }
}
