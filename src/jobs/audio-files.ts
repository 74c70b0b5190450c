// This file says which of a folder's files are worth reading.

import { extensionOf, isListedExtension, isOtherCodecExtension } from '../diagnose/extensions.js';
import { holdsAdtsChain } from '../framings/adts/detect.js';
import { statOf } from '../io/files/paths.js';
import { readPart } from '../io/files/read-part.js';
import { isSavedPlaylist } from '../io/input/saved-playlist.js';
import { showsFormat } from '../read/detect.js';
import { mpegAudioName } from '../read/mpeg-audio.js';
import { id3v2Length } from '../wrappers/tags/id3v2.js';

/** This much holds several frames at any bit rate, and is little enough to read from every file of a music library. */
const HEAD_BYTES = 64 * 1024;

/** Stream rippers name their files .mp3 whatever the codec, so under such a name the content decides. */
export function mayHoldAac(path: string): boolean {
  const extension = extensionOf(path);
  if (isListedExtension(extension)) return statOf(path)?.isFile() !== false;
  if (!isOtherCodecExtension(extension) || !statOf(path)?.isFile()) return false;
  const head = headAfterTag(path);
  return head !== undefined && showsAac(head) && !isSavedPlaylist(path);
}

/** Most such files are true MP3s, so they are spared the slower probes. */
function showsAac(head: Uint8Array): boolean {
  return holdsAdtsChain(head) || (!mpegAudioName(head) && showsFormat(head));
}

/** Returns undefined if the file cannot be read. A tag with a picture can be far longer than the head. */
function headAfterTag(path: string): Uint8Array | undefined {
  const start = readPart(path, 0, HEAD_BYTES);
  const tagLength = start ? id3v2Length(start, 0) : 0;
  return tagLength > 0 ? readPart(path, tagLength, HEAD_BYTES) : start;
}
