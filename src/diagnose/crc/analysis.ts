// This file names the cause of each CRC mismatch, in one pass and bounded memory. Matching frames cost nothing.
import { copyOf } from '../../bits/bytes.js';
import { type Frame, hasProblem } from '../../items/item.js';
import { causeSearchFor, GENERAL_SEARCH } from './cause-search.js';
import { causeMessage } from './cause-words.js';
import type { Cause, CauseKeys, LikelyCause } from './causes.js';
import { type Explanation, isSuspect } from './explanation.js';
import { type Budget, fieldAt } from './flipped-bit.js';
import { type Likely, likelyCause } from './likely.js';
import { editHypothesis } from './recipes/hypothesis.js';
import { STANDARD_MODEL } from './recipes/recipe.js';
import type { RecipeBudget } from './recipes/solver.js';
import { type Claim, settle } from './settle.js';
import { type Neighbours, neighboursOf, type Suspect } from './suspect.js';

/** Suspects, the frames whose CRC does not verify, are judged together once there are this many frames or bytes. */
const BATCH_FRAMES = 1024;
const BATCH_BYTES = 2 * 1024 * 1024;
/** A file joined from more writers than this is not told apart any further. */
const MAX_CLAIMS = 8;
/** The search for flipped bits may walk this many bytes, and ten more for each byte of the stream. */
export const SEARCH_BYTES = 64e6;
export const SEARCH_RATIO = 10;
/** When more suspects than this fit no hypothesis, the next search waits until their total has grown by the factor. */
const BACKOFF_FRAMES = BATCH_FRAMES / 8;
const BACKOFF_FACTOR = 3;
/** The searches for a recipe may do this much work without a result, which takes less than a second. */
const RECIPE_TRIES = 90_000;

const TRUE_LENGTH = editHypothesis('frame_length', null);

export class CrcAnalysis {
  /** Each of these judges a batch of suspects, a step at a time. */
  readonly #judgements: Generator<void>[] = [];
  readonly #recipeBudget: RecipeBudget = { tries: RECIPE_TRIES };
  readonly #onExplained: (frame: Frame, explanation: Explanation) => void;
  readonly #claims: (Claim & { frameCount: number })[] = [];
  readonly #counts = { 'missing-crc-field': 0, 'bit-error': 0, unexplained: 0 };
  /** This holds the flipped bits that were found, by frame index. The budget bounds their number. */
  readonly #located = new Map<number, Explanation>();
  readonly #budget: Budget = { bytes: SEARCH_BYTES };
  /** These are the last two frames, because a frame is judged only when both its neighbours are known. */
  #previous: Frame | undefined;
  #current: Frame | undefined;
  #pending: Suspect[] = [];
  #pendingBytes = 0;
  #protectedFrames = 0;
  #search = GENERAL_SEARCH;
  #matching = 0;
  #unsearched = 0;
  #unfitted = 0;
  /** No new hypothesis is sought until this many suspects have fitted none. */
  #nextSettling = 0;
  #likely: Likely | undefined;
  /** The likely cause fits this many of the unexplained frames. */
  #likelyFrames = 0;

  /** Suspects are handed to `onExplained` late, and not always in order. */
  constructor(onExplained: (frame: Frame, explanation: Explanation) => void) {
    this.#onExplained = onExplained;
  }

  add(frame: Frame): void {
    this.#advance(frame);
    this.#search = causeSearchFor(frame);
    this.#budget.bytes += SEARCH_RATIO * frame.length;
    if (frame.crcStatus !== 'absent') this.#protectedFrames++;
    if (frame.crcStatus === 'ok') this.#matching++;
  }

  finish(): void {
    this.#advance(undefined);
    this.#nextSettling = 0;
    this.#judgePending();
  }

  /** Says whether suspects wait for `searchNext`, which is to be called before the next frame is added. */
  get isSearching(): boolean {
    return this.#judgements.length > 0;
  }

  /** Takes one short step in the search for causes. */
  searchNext(): void {
    if (this.#judgements[0]?.next().done) this.#judgements.shift();
  }

  #seekFlippedBit(suspect: Suspect): void {
    const isAffordable = this.#budget.bytes > 0;
    if (!isAffordable && this.#mostVerify()) this.#unsearched++;
    const located = isAffordable ? this.#explainByFlippedBit(suspect, this.#budget) : undefined;
    // A header that is known to be wrong about its length needs no other frames to agree.
    if (!located && hasProblem(suspect.frame, 'wrong-frame-length') && TRUE_LENGTH.fits(suspect.frame, {})) {
      this.#record(suspect.frame, { cause: 'edited-header', writer: TRUE_LENGTH, vouched: true });
      return;
    }
    if (located) this.#located.set(suspect.frame.index, located);
    this.#record(suspect.frame, located ?? this.#unexplained(suspect));
  }

  /** Returns what is known of a suspect. With `search`, a flipped bit is sought even if the budget has run out. */
  explain(frame: Frame, neighbours: Neighbours, search = false): Explanation {
    return (
      this.#explainByWriter({ frame, neighbours }) ??
      this.#located.get(frame.index) ??
      (search ? this.#explainByFlippedBit({ frame, neighbours }, { bytes: 0 }) : undefined) ??
      this.#unexplained({ frame, neighbours })
    );
  }

  causes(): Cause[] {
    const searched = this.#search.locateBit !== undefined && this.#mostVerify();
    const tried = [...this.#search.tried, ...(searched ? ['one flipped bit'] : [])];
    const likely = this.#likelyFrames === this.#counts.unexplained ? this.#likelyKeys() : undefined;
    const all: (CauseKeys & { frameCount: number })[] = [
      { cause: 'missing-crc-field', frameCount: this.#counts['missing-crc-field'] },
      ...this.#claims.map(({ hypothesis, odds, frameCount }) => ({
        ...hypothesis.keys,
        guess: odds !== undefined,
        ...(odds && { odds }),
        frameCount,
      })),
      { cause: 'bit-error', frameCount: this.#counts['bit-error'] },
      {
        cause: 'unexplained',
        frameCount: this.#counts.unexplained,
        tried,
        unsearched: this.#unsearched,
        ...(likely && { likely }),
      },
    ];
    return all
      .filter(({ frameCount }) => frameCount > 0)
      .map((keys) => ({
        ...keys,
        message: causeMessage(keys, this.#protectedFrames, searched),
      }));
  }

  #advance(next: Frame | undefined): void {
    const frame = this.#current;
    if (frame && isSuspect(frame)) {
      const suspect = { frame, neighbours: neighboursOf(this.#previous, next) };
      const explanation: Explanation | undefined = frame.causedBy
        ? { cause: 'unexplained' }
        : this.#explainByWriter(suspect);
      if (explanation) this.#record(frame, explanation);
      else if (this.#unfitted++ < this.#nextSettling && !this.#mostVerify())
        this.#record(frame, this.#unexplained(suspect));
      else this.#hold(suspect);
    }
    this.#previous = frame;
    this.#current = next;
  }

  /** The bytes are copied, since a view would keep the whole of its chunk alive. */
  #hold({ frame, neighbours }: Suspect): void {
    const { previous, next } = neighbours;
    const held = previous && { ...previous, bytes: copyOf(previous.bytes) };
    this.#pending.push({ frame: { ...frame, bytes: copyOf(frame.bytes) }, neighbours: { previous: held, next } });
    this.#pendingBytes += frame.length;
    if (this.#pending.length >= BATCH_FRAMES || this.#pendingBytes >= BATCH_BYTES) this.#judgePending();
  }

  #judgePending(): void {
    this.#judgements.push(this.#judge(this.#pending));
    this.#pending = [];
    this.#pendingBytes = 0;
  }

  *#judge(suspects: Suspect[]): Generator<void> {
    for (const suspect of this.#unfitted >= this.#nextSettling ? yield* this.#settle(suspects) : suspects) {
      this.#seekFlippedBit(suspect);
      yield;
    }
  }

  /** Adds the claims that the suspects bear out, and returns the suspects that fit none. */
  *#settle(suspects: Suspect[]): Generator<void, Suspect[]> {
    const [budget, { tries }] = [this.#recipeBudget, this.#recipeBudget];
    const model = this.#mainClaim()?.hypothesis.recipe?.model ?? STANDARD_MODEL;
    const circumstances = { protectedFrames: this.#protectedFrames, search: this.#search, model, budget };
    const claim =
      suspects.length && this.#claims.length < MAX_CLAIMS ? yield* settle(suspects, circumstances) : undefined;
    if (!claim) {
      // Random values would fail every search, so the searches grow rarer.
      if (suspects.length > BACKOFF_FRAMES) this.#nextSettling = BACKOFF_FACTOR * this.#unfitted;
      this.#likely ??= likelyCause(suspects, this.#protectedFrames, this.#search);
      return suspects;
    }
    budget.tries = tries;
    this.#claims.push({ ...claim, frameCount: 0 });
    const rest = suspects.filter((suspect) => {
      const explanation = this.#explainByWriter(suspect);
      if (explanation) this.#record(suspect.frame, explanation);
      return !explanation;
    });
    return yield* this.#settle(rest);
  }

  #explainByWriter({ frame, neighbours }: Suspect): Explanation | undefined {
    if (hasProblem(frame, 'missing-crc-field')) return { cause: 'missing-crc-field' };
    const known = this.#search.knownFault?.(frame);
    const claims: readonly Claim[] = known ? [{ hypothesis: known }, ...this.#claims] : this.#claims;
    const claim = claims.find(({ hypothesis }) => hypothesis.fits(frame, neighbours));
    if (!claim) return undefined;
    const { hypothesis: writer, odds } = claim;
    // A guess vouches for nothing, so that repair writes no fresh CRC on the strength of it.
    return { cause: writer.keys.cause, writer, vouched: !odds && writer.vouches(neighbours), ...(odds && { odds }) };
  }

  #unexplained({ frame, neighbours }: Suspect): Explanation {
    const likely = this.#likely?.hypothesis.fits(frame, neighbours) ? this.#likelyKeys() : undefined;
    return { cause: 'unexplained', ...(likely && { likely }) };
  }

  #likelyKeys(): LikelyCause | undefined {
    return this.#likely && { ...this.#likely.hypothesis.keys, odds: this.#likely.odds };
  }

  #explainByFlippedBit({ frame, neighbours }: Suspect, budget: Budget): Explanation | undefined {
    if (!this.#mostVerify()) return undefined;

    const known = this.#search.knownFault?.(frame);
    const writer = this.#mainClaim() ?? this.#claims.find(({ hypothesis }) => hypothesis === known);
    const bit = this.#search.locateBit?.(frame, neighbours, writer?.hypothesis, budget);
    return bit === undefined ? undefined : { cause: 'bit-error', bit, field: fieldAt(frame, bit) };
  }

  /**
   * Says whether most CRCs verify. If the stored values were arbitrary, some flip would "fix" one intact frame in 500.
   */
  #mostVerify(): boolean {
    return (
      2 * this.#verifyingClaims().reduce((sum, { frameCount }) => sum + frameCount, this.#matching) >
      this.#protectedFrames
    );
  }

  /** Returns the claim under which more frames verify than by the standard, if there is one. */
  #mainClaim(): Claim | undefined {
    return this.#verifyingClaims().find(({ frameCount }) => frameCount > this.#matching);
  }

  #verifyingClaims(): (Claim & { frameCount: number })[] {
    return this.#claims.filter(({ hypothesis }) => hypothesis.vouches({ previous: {}, next: {} }));
  }

  #record(frame: Frame, explanation: Explanation): void {
    if ('writer' in explanation) {
      const claim = this.#claims.find(({ hypothesis }) => hypothesis === explanation.writer);
      if (claim) claim.frameCount++;
      else this.#claims.push({ hypothesis: explanation.writer, frameCount: 1 });
    } else {
      this.#counts[explanation.cause]++;
      if ('likely' in explanation) this.#likelyFrames++;
    }
    this.#onExplained(frame, explanation);
  }
}
