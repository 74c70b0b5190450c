// Writes corrected super frames. Their size is fixed, so a bad unit cannot be cut out: it stays, or becomes silence.
import { silentBlock } from '../aac/silence.js';
import { copyOf, setBits } from '../bits/bytes.js';
import { detailsOf } from '../diagnose/tally.js';
import { fireSyndrome } from '../stream/dabplus/fire-code.js';
import { SUPER_FRAME_SECONDS, superFrameConfig } from '../stream/dabplus/header.js';
import { CODEWORD_BYTES, writeParity } from '../stream/dabplus/reed-solomon.js';
import { holdingUnits, isOneOrdering, type SuperFrame, type Unit } from '../stream/dabplus/super-frame.js';
import { unitCrc } from '../stream/dabplus/unit.js';
import type { Item, Structure } from '../stream/items.js';
import type { Fold } from './fold.js';
import type { RepairOptions } from './repair-options.js';
import type { Write } from './sink.js';
import type { Deed, Ledger } from './summary.js';

export class DabMender implements Fold {
  frameCount = 0;
  readonly #options: RepairOptions;
  readonly #ledger: Ledger;
  readonly #write: Write;
  /** The last super frame with a header, which shows what a lost one looked like. */
  #model: SuperFrame | undefined;

  constructor(options: RepairOptions, ledger: Ledger, write: Write) {
    this.#options = options;
    this.#ledger = ledger;
    this.#write = write;
  }

  add(item: Item): void {
    if (item.kind === 'frame') return;
    if (item.kind === 'structure') {
      if (item.superFrame) this.#mend(item, item.superFrame);
    } else if (item.kind === 'tag' && !this.#options.stripTags) this.#write(item.bytes);
    else if (item.code === 'truncated-frame') this.#lose(item, item.code);
    else if (item.length) this.#ledger.cut(item.code, 'removed', item, detailsOf(item));
  }

  flush(): void {}

  #mend(item: Structure, superFrame: SuperFrame): void {
    const { bytes, units, isWhole } = superFrame;
    const holding = holdingUnits(superFrame);
    const record = (deed: Deed, corrected: number): void => {
      this.#ledger.add({ code: item.code ?? 'crc-mismatch', deed }, item, detailsOf(item));
      this.#ledger.framesCorrected += corrected;
    };
    if (!isWhole && holding === 0) {
      this.#lose(item, 'uncorrectable');
      return;
    }
    this.#model = superFrame;
    this.frameCount += isWhole ? units.length : holding;
    if (isWhole) {
      const isReordered = holding < units.length && isOneOrdering(bytes, units);
      if (item.code || isReordered) record(isReordered ? 'crc-rewritten' : 'corrected', units.length);
      this.#write(isReordered ? resealed(superFrame, []) : bytes);
      return;
    }
    const lost = units.filter(({ holds }) => !holds);
    // Fresh parity would hide a bad unit from the next receiver, so it is written only where none is left.
    const isClean = lost.length === 0 || this.#options.conceal;
    record(lost.length === 0 ? 'corrected' : isClean ? 'concealed' : 'kept', lost.length === 0 ? units.length : 0);
    this.#count(lost.length, units.length);
    this.#write(isClean ? resealed(superFrame, lost) : bytes);
  }

  #lose(item: Exclude<Item, { kind: 'frame' }>, code: 'uncorrectable' | 'truncated-frame'): void {
    const units = this.#model?.units.length ?? 1;
    const stand = this.#options.conceal ? this.#model : undefined;
    this.#ledger.cut(code, stand ? 'concealed' : 'dropped', item, detailsOf(item));
    this.#count(units, units);
    if (stand) this.#write(resealed(stand, stand.units));
  }

  #count(lost: number, units: number): void {
    this.#ledger.framesDropped += lost;
    this.#ledger.secondsLost += (lost / units) * SUPER_FRAME_SECONDS;
  }
}

/** A copy with silence in the `silenced` units, and every check computed afresh. */
function resealed({ bytes: given, units }: SuperFrame, silenced: readonly Unit[]): Uint8Array {
  const bytes = copyOf(given);
  const name = superFrameConfig(bytes[2] ?? 0).channelConfiguration === 2 ? 'CPE' : 'SCE';
  for (const { start, end } of silenced)
    bytes.fill(0, start, end).set(silentBlock([{ name, tag: 0 }]).subarray(0, end - start), start);
  for (const { start, end } of units) setBits(bytes, 8 * end - 16, 16, unitCrc(bytes.subarray(start, end)));
  bytes.fill(0, 0, 2);
  setBits(bytes, 0, 16, fireSyndrome(bytes));
  const stride = bytes.length / CODEWORD_BYTES;
  for (let codeword = 0; codeword < stride; codeword++) writeParity(bytes, codeword, stride);
  return bytes;
}
