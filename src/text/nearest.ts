import { distance } from 'fastest-levenshtein';

/** Returns the name that `typed` is most likely a slip for or a part of, or undefined if none is near. */
export function nearest(typed: string, names: readonly string[]): string | undefined {
  const wanted = typed.toLowerCase();
  // Of two names that are as near, the one of the same length is likelier: "fromat" is format, and not from.
  const lengthGap = (name: string): number => Math.abs(name.length - wanted.length);
  const ranked = names
    .map((name) => ({ name, edits: distance(wanted, name.toLowerCase()) }))
    .sort((one, other) => one.edits - other.edits || lengthGap(one.name) - lengthGap(other.name));
  // Two swapped letters count as two edits.
  const mostEdits = Math.max(2, wanted.length / 3);
  const slip = ranked.find(({ edits }) => edits <= mostEdits && edits < wanted.length);
  return (slip ?? ranked.find(({ name }) => wanted.length > 2 && name.toLowerCase().includes(wanted)))?.name;
}
