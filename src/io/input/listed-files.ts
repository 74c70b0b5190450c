import { AacscopeError } from '../../text/error.js';
import { isMaster, linesOf, urisIn, type Variables } from '../segments/hls/lines.js';
import { locate } from '../segments/resources.js';
import { isHls, playlistEntries } from './playlist-text.js';
import { isSavedPlaylist, savedManifest } from './saved-playlist.js';

// The files that a saved playlist lists are as much the input as the playlist is, whether or not a reading uses them.

/** Returns every file that the input leads to, directly or through other playlists. Any other input leads to none. */
export function listedFiles(input: string): string[] {
  const files = new Set<string>();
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
      if (!isHls(manifest.text)) {
        for (const file of addAll(playlistEntries(manifest.text), path).filter(isSavedPlaylist)) visit(file);
        return;
      }
      const { lines, variables } = linesOf(manifest, lent);
      const found = addAll(urisIn(lines), path);
      if (isMaster(lines)) for (const file of found) visit(file, variables);
    });
  if (isSavedPlaylist(input)) visit(input);
  return [...files];
}

/** What cannot be read leads nowhere. The reading itself says what is wrong with it. */
function unlessRefused<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof AacscopeError)) throw error;
    return undefined;
  }
}
