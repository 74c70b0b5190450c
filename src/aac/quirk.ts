// A quirk breaks a rule of the standard and leaves the block readable. In one frame among others it shows damage. In a
// stream that keeps having it, it is a habit of the writer.

export type QuirkKind = 'reserved-bit' | 'tns-order' | 'elements' | 'trailing-bytes' | 'stray-bits' | 'new-sbr-header';

export interface Quirk {
  kind: QuirkKind;
  /** Two quirks of one kind are alike if their messages are. */
  message: string;
  bit: number;
}

/** A habit excuses the quirks of its kind. If it has a message, it excuses only those that have the same. */
export interface Habit {
  kind: QuirkKind;
  message?: string;
}

/** A block keeps the first quirk of each kind. */
export function addQuirk(block: { quirks: Quirk[] | undefined }, quirk: Quirk): void {
  block.quirks ??= [];
  if (!block.quirks.some(({ kind }) => kind === quirk.kind)) block.quirks.push(quirk);
}

export function excuses({ kind, message }: Habit, quirk: Quirk): boolean {
  return kind === quirk.kind && (message === undefined || message === quirk.message);
}
