// This file tells a playlist by its text, and lists the entries of the plain kinds, M3U, PLS and XSPF.

import { decodeText } from '../../text/decode.js';
import { AacscopeError } from '../../text/error.js';
import { isMpd } from '../../text/xml-root.js';
import { opensXspf, xspfLocations } from './xspf.js';

export const PLAYLIST_EXTENSION = /\.(m3u8?|pls|xspf|mpd)$/i;
/** This much holds the segments of several days. */
export const MAX_PLAYLIST_BYTES = 16 * 1024 * 1024;
/** A playlist often lists mirrors. This many are tried. */
export const MAX_MIRRORS = 3;
/** The root of an XML document may come after a long comment. */
export const OPENING_BYTES = 4096;
const TEXT_BYTES = 256;

/** Returns the text without a byte order mark, which is left in where the rest is not UTF-8. */
export function playlistText(bytes: Uint8Array): string {
  return decodeText(bytes).replace(/^ï»¿/, '').trimStart();
}

/** `isLabelled` says that a name or a content type calls it a playlist, so that any text will do. */
export function opensPlaylist(start: Uint8Array, isLabelled: boolean): boolean {
  const opening = openingOf(start);
  return (
    /^(#EXTM3U|\[playlist\])/i.test(opening) || opensXspf(opening) || isMpd(opening) || (isLabelled && isText(start))
  );
}

/** UTF-8 that is cut inside a character is decoded as Windows-1252, so the controls that this leaves count as text. */
export function isText(start: Uint8Array): boolean {
  // A transport packet is stuffed with FF, which would pass for a letter.
  return /^(?!.*ÿÿ)[\P{Cc}\s\u0080-\u009f]+$/su.test(openingOf(start.subarray(0, TEXT_BYTES)));
}

function openingOf(start: Uint8Array): string {
  return playlistText(start.subarray(0, OPENING_BYTES));
}

export function opensHtml(start: Uint8Array): boolean {
  const opening = openingOf(start);
  return /^<(!doctype|html|head|body)/i.test(opening) && !isMpd(opening);
}

/** A manifest lists the segments of one stream, where a plain playlist lists whole streams. */
export function isManifest(text: string): boolean {
  return isMpd(text) || /^[ \t]*#EXT-X-/im.test(text);
}

export function playlistEntries(text: string): string[] {
  if (text.startsWith('<')) return xspfLocations(text);
  const lines = text.split(/[\r\n]+/).map((line) => line.trim());
  if (/^\[playlist\]/i.test(text)) return lines.flatMap((line) => /^File\d+\s*=\s*(.+)/i.exec(line)?.[1] ?? []);
  return lines.filter((line) => line && !line.startsWith('#'));
}

export function tooLarge(limit: number): AacscopeError {
  return new AacscopeError('limit', `It has over ${limit / 2 ** 20} MiB. Save its audio with FFmpeg first.`);
}
