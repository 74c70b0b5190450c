// This file turns the inputs that a user names into the files to work on.
import { readdirSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { readError } from '../io/files/errors.js';
import { isSameFile } from '../io/files/identity.js';
import { nameOf, native, statOf } from '../io/files/paths.js';
import { STANDARD_STREAM } from '../io/input/open.js';
import type { AacscopeError } from '../text/error.js';
import { mayHoldAac } from './audio-files.js';

/** Repaired files go to this folder by default. A recursive listing never enters it. */
export const OUTPUT_FOLDER = 'aac_repair';

export interface Found {
  input: string;
  /** The root is the folder that was named, or else the file's own folder. */
  root: string;
  /** This path leads from the root to the file. */
  relative: string;
  /** This is true if the file was found in a folder, so that it is no fault if it holds no AAC. */
  isListed: boolean;
  /** The error is set for a folder that cannot be listed. */
  error?: AacscopeError;
}

export interface Listing {
  files: Found[];
  /** These subfolders were not entered. */
  folders: string[];
  /** These files were skipped because they are no AAC files by their extension, content or kind. */
  passedOver: string[];
}

let collator: Intl.Collator | undefined;

/** Compares names in natural order, so that 2 comes before 10. */
function byName(a: string, b: string): number {
  collator ??= new Intl.Collator('en', { numeric: true });
  return collator.compare(a, b) || (a < b ? -1 : 1);
}

export function isFolder(name: string): boolean {
  return name !== STANDARD_STREAM && (statOf(name)?.isDirectory() ?? false);
}

/** Lists the files in a stable order. Neither `outDir` nor the default output folder is entered as a subfolder. */
export function listInputs(inputs: readonly string[], recursive: boolean, outDir?: string): Listing {
  const listing: Listing = { files: [], folders: [], passedOver: [] };
  const isOutput = (path: string): boolean =>
    basename(path) === OUTPUT_FOLDER || (outDir !== undefined && isSameFile(path, outDir));
  const visit = (root: string, within: string): void => {
    try {
      const entries = readdirSync(native(join(root, within)), { withFileTypes: true, encoding: 'buffer' });
      const named = entries.map((entry) => ({ entry, relative: join(within, nameOf(entry.name)) }));
      for (const { entry, relative } of named.sort((a, b) => byName(a.relative, b.relative))) {
        const input = join(root, relative);
        // Links to folders are not followed, since they can go in a circle.
        if (entry.isDirectory()) {
          if (recursive && !isOutput(input)) visit(root, relative);
          else listing.folders.push(input);
        } else if (mayHoldAac(input)) {
          listing.files.push({ input, root, relative, isListed: true });
        } else listing.passedOver.push(input);
      }
    } catch (error) {
      listing.files.push({
        input: join(root, within),
        root,
        relative: within,
        isListed: false,
        error: readError(error),
      });
    }
  };
  for (const input of new Set(inputs)) {
    if (isFolder(input)) visit(input, '');
    else listing.files.push({ input, root: dirname(input), relative: basename(input), isListed: false });
  }
  return listing;
}
