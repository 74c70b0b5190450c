// This file gives each input an output path of its own.

import { join } from 'node:path';
import { extensionOf, ffmpegCommand, isForeignExtension, misleads, numbered, stemOf } from '../diagnose/extensions.js';
import { pathKey } from '../io/files/identity.js';
import { listedFiles } from '../io/input/listed-files.js';
import type { FileType } from '../items/file-type.js';
import { shellWord } from '../text/escape.js';
import { type Found, OUTPUT_FOLDER } from './folders.js';

export interface Plan {
  path: string;
  /** An output whose file type is not the input's is named by this stem and its own extension. */
  stem: string;
}

export function planOutputs(files: readonly Found[], outDir: string | undefined): Plan[] {
  // No output may be another input, or another input's output.
  const inputs = files.map(({ input }) => pathKey(input));
  const listed = files.length > 1 ? files.flatMap(({ input }) => listedFiles(input)) : [];
  const taken = new Set([...inputs, ...listed.map(pathKey)]);
  const paths = files.map(({ root, relative }, at) => {
    const wanted = join(outDir ?? join(root, OUTPUT_FOLDER), relative);
    let path = wanted;
    // An output that is its own input keeps that name, and is refused for it.
    for (let number = 2; taken.has(pathKey(path)) && pathKey(path) !== inputs[at]; number++) {
      path = numbered(wanted, number);
    }
    taken.add(pathKey(path));
    return path;
  });
  const stems = new Map<string, number>();
  for (const key of taken) stems.set(stemOf(key), (stems.get(stemOf(key)) ?? 0) + 1);
  return paths.map((path) => ({ path, stem: stems.get(stemOf(pathKey(path))) === 1 ? stemOf(path) : path }));
}

/**
 * Returns warnings for an output that players may refuse, since a repair keeps the framing unless it is asked for
 * another.
 */
export function outputWarnings(path: string, type: FileType): string[] {
  const { name, extension } = type;
  const given = extensionOf(path);
  const renamed = stemOf(path) + extension;
  const command = isForeignExtension(given) && !type.playsAs.includes(given) && ffmpegCommand(renamed, path);
  if (command)
    return [
      `The output is ${name}, which belongs in ${extension}, and aacscope cannot write ${given}. Rename it to ${shellWord(renamed)}, and then: ${command}`,
    ];
  return type.playsAs.length > 0 && misleads(given, type)
    ? [
        `The output is ${name}, which belongs in ${extension}. Rename it, or change its framing with "aacscope convert".`,
      ]
    : [];
}
