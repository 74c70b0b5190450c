// A file name's extension never decides how the file is read here, but it does decide what players make of it.
import type { FileType } from '../items/file-type.js';
import { FILE_TYPES, outputTypeFor } from '../read/formats.js';
import { shellWord } from '../text/escape.js';

/** Players take a file with one of these extensions for another codec. */
const OTHER_CODECS = ['.mp3', '.wav', '.ogg', '.flac'];
/** FFmpeg encodes the audio anew for these extensions too. */
const RARER_CODECS = ['.opus', '.oga', '.webm', '.aif', '.aiff', '.wma', '.ac3', '.mp2'];
/** FFmpeg can put AAC into these containers as it is. */
const COPY_CONTAINERS = ['.ts', '.m2t', '.m2ts', '.mts', '.mka', '.mkv', '.flv', '.mov', '.avi'];
/** Cameras give these extensions to MP4 files. They are read, but do not name an output. */
const MOVIE_EXTENSIONS = ['.mov', '.m4v', '.3g2'];

export function extensionOf(name: string): string {
  return /(?<=[^/\\])\.[^./\\]+$/.exec(name)?.[0].toLowerCase() ?? '';
}

/** Says whether the extension makes players expect something else than this type of file. */
export function misleads(extension: string, { playsAs }: FileType): boolean {
  return !playsAs.includes(extension) && (isAudioExtension(extension) || OTHER_CODECS.includes(extension));
}

/** Says whether files with this extension are looked at in a folder. */
export function isListedExtension(extension: string): boolean {
  return isAudioExtension(extension) || MOVIE_EXTENSIONS.includes(extension);
}

export function isOtherCodecExtension(extension: string): boolean {
  return OTHER_CODECS.includes(extension) || RARER_CODECS.includes(extension);
}

export function isAudioExtension(extension: string): boolean {
  return FILE_TYPES.some(({ playsAs }) => playsAs.includes(extension));
}

/** Says whether the extension asks for a type of file that aacscope cannot write. */
export function isForeignExtension(extension: string): boolean {
  return !outputTypeFor(extension) && (isAudioExtension(extension) || isWrittenByFfmpeg(extension));
}

function isWrittenByFfmpeg(extension: string): boolean {
  return [OTHER_CODECS, RARER_CODECS, COPY_CONTAINERS].some((extensions) => extensions.includes(extension));
}

/** Returns the command with which FFmpeg makes `output` of `input`, or undefined if it cannot write that type either. */
export function ffmpegCommand(input: string, output: string): string | undefined {
  const extension = extensionOf(output);
  if (!isWrittenByFfmpeg(extension)) return undefined;
  return `ffmpeg -i ${shellWord(input)}${COPY_CONTAINERS.includes(extension) ? ' -c:a copy' : ''} ${shellWord(output)}`;
}

export function stemOf(path: string): string {
  return path.slice(0, path.length - extensionOf(path).length);
}

export function numbered(path: string, number: number): string {
  return `${stemOf(path)}-${number}${path.slice(stemOf(path).length)}`;
}
