// This job repairs many files into one ZIP. Entries are stored, since AAC does not compress.
import { Zip, ZipPassThrough } from 'fflate';
import { numbered } from '../../diagnose/extensions.js';
import { blobSource } from '../../library/blob.js';
import { spool } from '../../library/spool.js';
import { checkEntry, type Entry, unreadOf } from '../../present/entries.js';
import { copyEntry, PAGE_WORDS } from '../../present/page-words.js';
import { Task } from '../../read/task.js';
import { AacscopeError } from '../../text/error.js';
import { printable } from '../../text/escape.js';
import type { Examined } from './examine.js';
import type { Caller } from './protocol.js';
import { repairCopy } from './repair.js';

/** A ZIP without the 64-bit extension counts its bytes in 32 bits. This leaves room for the directory. */
const MAX_ZIP_BYTES = 2 ** 32 - 2 ** 24;

export interface Zipped {
  /** There is no ZIP if no file could be repaired. */
  zip: Blob | undefined;
  /** Each file has its entry here, whether it is in the ZIP or not. */
  entries: Entry[];
}

export async function zipRepairs(files: readonly Examined[], { signal, tell }: Caller<number>): Promise<Zipped> {
  const sink = spool();
  const zip = new Zip((error, bytes) => {
    if (error) throw error;
    sink.write(bytes);
  });
  const [taken, entries] = [new Set<string>(), [] as Entry[]];
  for (const [at, { file, report }] of files.entries()) {
    const caller = { signal, tell: (share: number) => tell((at + share) / files.length) };
    const repaired = await repairCopy({ file, report, options: {} }, caller).catch((error) => {
      signal.throwIfAborted();
      entries.push(checkEntry(unreadOf(report.input, error)));
    });
    if (repaired) entries.push(copyEntry(repaired.summary));
    if (!repaired?.copy) continue;
    const { blob, path } = repaired.copy;
    if (sink.blob().size + blob.size > MAX_ZIP_BYTES) throw new AacscopeError('limit', PAGE_WORDS.zipTooLarge);
    const entry = new ZipPassThrough(entryName(path, taken));
    zip.add(entry);
    for await (const chunk of new Task({ signal }).pass(blobSource(blob).chunks())) entry.push(chunk);
    entry.push(new Uint8Array(), true);
  }
  zip.end();
  return { zip: taken.size ? new Blob([sink.blob()], { type: 'application/zip' }) : undefined, entries };
}

/** No name may lead out of the folder that it is unpacked in, or replace another on a system that ignores case. */
function entryName(path: string, taken: Set<string>): string {
  const parts = path.split('/').filter((part) => !/^\.*$/.test(part));
  const wanted = printable(parts.join('/')).replace(/[\\:*?"<>|]/g, '_');
  let name = wanted;
  for (let number = 2; taken.has(name.toLowerCase()); number++) name = numbered(wanted, number);
  taken.add(name.toLowerCase());
  return name;
}
