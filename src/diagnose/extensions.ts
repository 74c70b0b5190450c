// File name extensions, which never decide how a file is read, but do decide what players make of it.
import type { Carrier } from '../stream/carriers.js';

/** The carriers that a player expects under each extension. Empty for other audio formats. */
const EXPECTED: Readonly<Record<string, readonly Carrier[]>> = {
  '.aac': ['adts', 'adif', 'loas'],
  '.aacp': ['adts'],
  '.adts': ['adts'],
  '.adif': ['adif'],
  '.loas': ['loas'],
  '.latm': ['loas'],
  '.dabp': ['dabplus'],
  ...Object.fromEntries(['.ts', '.m2t', '.m2ts', '.mts'].map((extension) => [extension, ['mpeg-ts'] as const])),
  ...Object.fromEntries(['.m4a', '.m4b', '.m4r', '.mp4', '.3gp'].map((extension) => [extension, ['mp4'] as const])),
  '.mp3': [],
  '.wav': [],
  '.ogg': [],
  '.flac': [],
};

export function extensionOf(name: string): string {
  return /(?<=[^/\\])\.[^./\\]+$/.exec(name)?.[0].toLowerCase() ?? '';
}

export function misleads(extension: string, carrier: Carrier): boolean {
  return EXPECTED[extension]?.includes(carrier) === false;
}

/** Whether files with this extension are looked at in a folder. */
export function isAudioExtension(extension: string): boolean {
  return (EXPECTED[extension]?.length ?? 0) > 0;
}
