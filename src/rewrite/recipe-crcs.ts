import { copyOf, setBits } from '../bits/bytes.js';
import { crcsUnder, procedureOf, type Recipe } from '../diagnose/crc/recipes/recipe.js';
import { PLAIN_ADTS } from '../framings/adts/context.js';
import { withCrcAtEnd } from '../framings/adts/dialects/dialect.js';
import { parseAdtsFrame } from '../framings/adts/frame.js';
import { isSync } from '../framings/adts/header.js';
import type { Source } from '../items/source.js';
import type { Task } from '../read/task.js';
import { AacscopeError } from '../text/error.js';
import { convertSource } from './convert.js';
import type { Write } from './sink.js';

// This file writes ADTS with the CRCs that a muxer of some recipe would give it.

export function writeByRecipe(source: Source, task: Task, recipe: Recipe, write: Write): Promise<unknown> {
  const [{ isLate, isAtEnd }, crcsOf] = [procedureOf(recipe), crcsUnder(recipe)];
  let last: number[] | undefined;
  return convertSource(source, task, { to: 'adts', crc: 'add' }, (given) => {
    // A conversion writes one frame or one tag at a time.
    if (!isSync(given, 0)) return write(given);
    const frame = parseAdtsFrame(copyOf(given), PLAIN_ADTS);
    if (isAtEnd && frame.blockCount > 1)
      throw new AacscopeError(
        'usage',
        'crc-at-end needs frames of one block. Run "aacscope convert --split-blocks" first.',
      );
    const crcs = crcsOf(frame, last?.at(-1));
    for (const [number, { bit }] of frame.crcChecks.entries())
      setBits(frame.bytes, bit, 16, (isLate ? last : crcs)?.[number] ?? 0);
    last = crcs;
    write(isAtEnd ? withCrcAtEnd(frame.bytes) : frame.bytes);
  });
}
