import type { AudioConfig } from '../aac/config.js';
import type { Fix } from '../framings/mending.js';
import { type Frame, type Item, type ItemStage, walksCleanly } from '../items/item.js';
import { framingOf } from '../read/formats.js';
import { parseFrame } from '../read/syntax.js';
import { Concealer, isFillable } from './conceal/concealer.js';
import { DecoderStart } from './decoder-start.js';
import { causeOf, fateOf, fateOfOther } from './fate.js';
import type { Played, Policy } from './played.js';
import { SbrBridge } from './sbr-bridge.js';

// The playout turns a stream's items into what plays: each item's fate, then stand-ins, then what a decoder needs to start.

/** Tags and gaps wait with the frame before them, unless there are more than this. */
const MAX_WAITING = 64;

export function playout(policy: Policy, emit: (played: Played) => void): ItemStage {
  const start = policy.completesStart && new DecoderStart(policy.setups ?? []);
  if (!start) return new Playout(policy, emit);
  const complete = (played: Played): void => emit(start.complete(played));
  if (!policy.setups?.some(({ sbr }) => sbr)) return new Playout(policy, complete);
  const bridge = new SbrBridge(policy.setups, complete);
  const stage = new Playout(policy, (played) => bridge.add(played));
  return {
    add: (item) => stage.add(item),
    flush() {
      stage.flush();
      bridge.flush();
    },
  };
}

class Playout implements ItemStage {
  readonly #policy: Policy;
  readonly #concealer: Concealer;
  /** A frame waits for the next, which may hold its CRC. */
  #waiting: Item[] = [];
  #previous: Frame | undefined;
  /** The last hole that was filled lies before the frame of this number. */
  #filledAt: number | undefined;

  constructor(policy: Policy, emit: (played: Played) => void) {
    this.#policy = policy;
    this.#concealer = new Concealer(policy, emit);
  }

  add(item: Item): void {
    if (item.kind === 'frame') this.#playWaiting(item);
    else if (this.#waiting.length > MAX_WAITING) this.#playWaiting();
    this.#waiting.push(item);
  }

  flush(): void {
    this.#playWaiting();
    this.#concealer.flush();
  }

  #playWaiting(next?: Frame): void {
    for (const item of this.#waiting) {
      if (item.kind === 'frame') this.#playFrame(item, next);
      else this.#playOther(item, this.#previous ?? next);
    }
    this.#waiting = [];
  }

  #playFrame(given: Frame, next: Frame | undefined): void {
    const { crcVerdict, keepUnexplained, restate, isUnitsOnly } = this.#policy;
    const crc = crcVerdict?.(given, this.#previous, next);
    const item = restated(given, restate?.(given));
    const { fate, fixes, build } = fateOf(item, { crc, keepUnexplained });
    const concealer = this.#concealer;
    this.#previous = given;
    if (fate !== 'lost') {
      const rebuilt = isUnitsOnly && walksCleanly(item) ? undefined : build?.();
      concealer.add({ item, fate, fixes, frames: rebuilt ?? (fate === 'repeat' ? [] : [item]) });
      return;
    }
    const code = fixes[0]?.code ?? causeOf(item);
    const estimate = concealer.estimate(item, next);
    if (estimate) {
      const details = { bit: estimate.bit, detail: `flipped bit ${estimate.bit}, the likeliest` };
      const frames = [{ ...parseFrame(estimate.bytes, item.context), config: item.config }];
      concealer.add({ item, fate, fixes: [{ code, action: 'estimated', details }], frames: [] });
      concealer.add({ item, fate: 'stand-in', fixes: [], frames, standIn: { code, kind: 'estimate' } });
      return;
    }
    const isFilled = concealer.canFill;
    concealer.add({ item, fate, fixes: isFilled ? fixes.map(concealed) : fixes, frames: [] });
    if (isFilled) concealer.fill({ item, code, frames: 1, blockCount: item.blockCount });
  }

  #playOther(item: Exclude<Item, Frame>, like: Frame | undefined): void {
    const { fate, fixes } = fateOfOther(item, like && framingOf(like), this.#policy);
    const { missing } = item;
    const concealer = this.#concealer;
    const isFilled = missing && isFillable(missing) && !this.#policy.isInPlace && concealer.canFill;
    if (isFilled) this.#filledAt = item.index;
    // A group that has frames lets each of the bad ones get its own stand-in.
    const hasStandIns =
      item.kind === 'group' && !missing ? fixes.length > 0 && concealer.canFill : this.#filledAt === item.index;
    // A lost item has a fix of its own. For any other, the hole needs one.
    const loss = fixes.find(({ action }) => action === 'dropped');
    const code = loss?.code ?? item.code ?? 'uncorrectable';
    const filling: Fix[] = isFilled && !loss ? [{ code, action: 'concealed' }] : [];
    concealer.add({ item, fate, fixes: [...filling, ...(hasStandIns ? fixes.map(concealed) : fixes)], frames: [] });
    if (isFilled) concealer.fill({ item, code, frames: missing.frames, blockCount: like?.blockCount ?? 1 });
  }
}

function concealed(fix: Fix): Fix {
  return fix.action === 'dropped' || fix.action === 'kept' ? { ...fix, action: 'concealed' } : fix;
}

/** Returns a frame as it reads under the config that the user wants it to have. */
function restated(frame: Frame, trueConfig: AudioConfig | undefined): Frame {
  return trueConfig ? { ...frame, ...parseFrame(frame.bytes, { ...frame.context, trueConfig }) } : frame;
}
