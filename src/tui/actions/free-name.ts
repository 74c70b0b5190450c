import { STANDARD_STREAM } from '../../io/input.js';
import { numbered } from '../../io/output-plan.js';
import { statOf } from '../../io/paths.js';

/** The inspector has no --force, so it numbers a name that is taken. */
export function freeName(path: string): string {
  let free = path;
  for (let number = 2; statOf(free); number++) free = numbered(path, number);
  return free;
}

/** What files made from an input are named after. */
export function fileNameOf(input: string): string {
  return input === STANDARD_STREAM ? 'stream.aac' : input;
}
