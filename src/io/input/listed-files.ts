import { unlessRefused } from '../../text/error.js';
import { isMpd } from '../../text/xml-root.js';
import { urisInMpd } from '../segments/dash/presentation.js';
import { isMaster, linesOf, urisIn, type Variables } from '../segments/hls/lines.js';
import { locate } from '../segments/resources.js';
import { isManifest, playlistEntries } from './playlist-text.js';
import { isSavedPlaylist, savedManifest } from './saved-playlist.js';

// The files that a saved playlist lists are as much the input as the playlist is, whether or not a reading uses them.

/** Returns every file that the input leads to, directly or through other playlists. Any other input leads to none. */
export function listedFiles(input: string): string[] {
  const files = new Set<string>();
  // What cannot be read leads nowhere. The reading itself says what is wrong with it.
  const addAll = (entries: readonly string[], base: string): string[] =>
    entries.flatMap((entry) => {
      const file = unlessRefused(() => locate(entry, base));
      if (typeof file !== 'string' || files.has(file)) return [];
      files.add(file);
      return file;
    });
  const visit = (path: string, lent?: Variables): void =>
    unlessRefused(() => {
      const manifest = savedManifest(path);
      if (isMpd(manifest.text)) addAll(urisInMpd(manifest), path);
      else if (isManifest(manifest.text)) {
        const { lines, variables } = linesOf(manifest, lent);
        const found = addAll(urisIn(lines), path);
        if (isMaster(lines)) for (const file of found) visit(file, variables);
      } else for (const file of addAll(playlistEntries(manifest.text), path).filter(isSavedPlaylist)) visit(file);
    });
  if (isSavedPlaylist(input)) visit(input);
  return [...files];
}
