// A file name's extension never decides how the file is read here, but it does decide what players make of it.
import type { FileType } from '../items/file-type.js';
import { FILE_TYPES } from '../read/formats.js';

/** Players take a file with one of these extensions for another codec. */
const OTHER_CODECS = ['.mp3', '.wav', '.ogg', '.flac'];

export function extensionOf(name: string): string {
  return /(?<=[^/\\])\.[^./\\]+$/.exec(name)?.[0].toLowerCase() ?? '';
}

/** Says whether the extension makes players expect something else than this type of file. */
export function misleads(extension: string, { playsAs }: FileType): boolean {
  return !playsAs.includes(extension) && (isAudioExtension(extension) || OTHER_CODECS.includes(extension));
}

/** Says whether files with this extension are looked at in a folder. */
export function isAudioExtension(extension: string): boolean {
  return FILE_TYPES.some(({ playsAs }) => playsAs.includes(extension));
}
