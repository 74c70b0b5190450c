import { extensionOf, isListedExtension, isOtherCodecExtension } from '../../diagnose/extensions.js';
import { PASTED_NAME } from '../../diagnose/input-words.js';
import { type Unread, unreadOf } from '../../present/entries.js';
import { passedOver } from '../../present/page-words.js';
import { AacscopeError, messageOf } from '../../text/error.js';

// These functions turn what a person drops, chooses or pastes into files to read.

/** The build replaces this constant with the example, in base64. */
declare const AACSCOPE_EXAMPLE: string;

export interface Offer {
  file: Blob;
  /** The name of a file that was found in a folder starts with that folder. */
  name: string;
  isListed: boolean;
}

export type Offers = (Offer | Unread)[];

export const byName = new Intl.Collator('en', { numeric: true }).compare;

export function exampleOffer(): Offer {
  const bytes = Uint8Array.from(atob(AACSCOPE_EXAMPLE), (character) => character.charCodeAt(0));
  return { file: new Blob([bytes]), name: 'example.aac', isListed: false };
}

export function pastedOffer(text: string): Offer {
  return { file: new Blob([text]), name: PASTED_NAME, isListed: false };
}

export function chosenOffers(files: readonly File[]): Offers {
  const [folder] = files[0]?.webkitRelativePath.split('/') ?? [];
  if (!folder) return files.map((file) => ({ file, name: file.name, isListed: false }));
  return inFolder(
    folder,
    files.map((file) => ({ file, name: file.webkitRelativePath, isListed: true })),
  );
}

/** The items of a drop are gone once its event ends, so all are taken before anything is awaited. */
export async function droppedOffers({ items }: DataTransfer): Promise<Offers> {
  const dropped = Array.from(items, (item) => ({ entry: item.webkitGetAsEntry(), file: item.getAsFile() }));
  const offers = dropped.map(async ({ entry, file }) =>
    entry?.isDirectory ? inFolder(entry.name, await offersIn(entry)) : chosenOffers(file ? [file] : []),
  );
  return (await Promise.all(offers)).flat();
}

async function offersIn(entry: FileSystemEntry): Promise<Offers> {
  const name = entry.fullPath.slice(1);
  try {
    if (entry.isFile) {
      const file = await new Promise<File>((resolve, reject) => (entry as FileSystemFileEntry).file(resolve, reject));
      return [{ file, name, isListed: true }];
    }
    const reader = (entry as FileSystemDirectoryEntry).createReader();
    const next = (): Promise<FileSystemEntry[]> =>
      new Promise((resolve, reject) => reader.readEntries(resolve, reject));
    const children: FileSystemEntry[] = [];
    for (let batch = await next(); batch.length > 0; batch = await next()) children.push(...batch);
    return (await Promise.all(children.map(offersIn))).flat();
  } catch (error) {
    return [unreadOf(name, new AacscopeError('unreadable', messageOf(error)))];
  }
}

/** Stream rippers name their files .mp3 whatever the codec, so files under such names are read too. */
function inFolder(folder: string, found: Offers): Offers {
  const isWanted = (offer: Offers[number]): boolean =>
    'error' in offer || [isListedExtension, isOtherCodecExtension].some((test) => test(extensionOf(offer.name)));
  const nameOf = (offer: Offers[number]): string => ('error' in offer ? offer.input : offer.name);
  const sorted = found.toSorted((a, b) => byName(nameOf(a), nameOf(b)));
  const wanted = sorted.filter(isWanted);
  const others = sorted.filter((offer) => !isWanted(offer)).map((offer) => nameOf(offer).slice(folder.length + 1));
  return wanted.length && !others.length ? wanted : [...wanted, passedOver(folder, others, wanted.length > 0)];
}
