// A summary says what a repair did, as `repair --json` prints it. Its keys are a public contract.

import type { AudioProperties } from '../aac/audio-properties.js';
import { guessedAudio } from '../diagnose/rate-guess.js';
import { type Finding, type Location, listLimit, type MissingAudio, SCHEMA_VERSION } from '../diagnose/report.js';
import { detailsOf, Tallies } from '../diagnose/tally.js';
import type { ActionName } from '../framings/mending.js';
import type { FindingCode } from '../items/finding-code.js';
import type { Item } from '../items/item.js';
import type { Played, StandInKind } from '../playout/played.js';
import { rounded } from '../text/numbers.js';
import type { RepairOptions } from './repair-options.js';

export type StandInCounts = Partial<Record<'repeat' | 'silence', number>>;

export interface Action {
  code: FindingCode;
  action: ActionName;
  count: number;
  /** An action that conceals counts places, and this says how many stand-ins of each kind went into them. */
  standIns?: StandInCounts;
  locations: Location[];
}

export interface RepairSummary {
  schemaVersion: typeof SCHEMA_VERSION;
  input: string;
  /** This says how the input was read, if it is text that spells bytes. The output holds those bytes. */
  textForm?: string;
  /** This is null if nothing was written to a file. */
  output: string | null;
  /** The command found the output there, with exactly these bytes, and so wrote nothing. */
  alreadyDone?: true;
  /** The command's dry run found other bytes under the output's name, which a real run replaces only with `--force`. */
  needsForce?: true;
  /** The output was given this format, by request or because the input has no index. */
  format?: RepairOptions['to'];
  /** `partial` says that damage remains in the output. */
  status: 'sound' | 'repaired' | 'partial' | 'refused';
  bytesCut: number;
  framesDropped: number;
  framesCorrected: number;
  /** These frames are absent from the input, or cut. A cut frame also counts as dropped. */
  framesMissing: number;
  /** A stand-in has taken the place of this many dropped or missing frames. */
  framesConcealed: number;
  /** This many of the concealed frames are estimates: the damaged frame itself, with the likeliest bit flipped. */
  framesEstimated: number;
  /** The output has this many frames whose payload is not read, so damage in them goes unseen. It is absent for none. */
  framesUnchecked?: number;
  /** This is all the audio that the output lacks, whether it was dropped or missing, and concealed or not. */
  secondsLost: number;
  /** More audio than that may be gone, and nothing tells how much, as after a lost connection. */
  uncountedLoss?: true;
  /** This says where frames are missing from the input, and how sure their count is. */
  missing?: MissingAudio;
  actions: Action[];
  /** This lists what the input's container held besides the audio, and the output no longer has. */
  leftOut?: string[];
  /** These words say that the output's sample rate is a guess, and what to do if it is wrong. */
  sampleRateGuess?: string;
  /** The warnings say why players may refuse the output file, although it is intact. */
  warnings?: string[];
  /** A `partial` repair lists here the errors that the output still has. */
  remaining?: Finding[];
  /** A `refused` repair gives its reason here. */
  error?: { code: string; message: string };
}

/** A repair log sums up what the playout has done. */
export class RepairLog {
  framesKept = 0;
  framesDropped = 0;
  /** This audio was written at a rate that is a guess. */
  guessed: AudioProperties | undefined;
  #bytesCut = 0;
  /** Where frames lie in groups, a cut takes a whole group. */
  #framesInCut = 1;
  #framesCorrected = 0;
  #framesConcealed = 0;
  #framesEstimated = 0;
  readonly #standIns = new Map<FindingCode, StandInCounts>();
  /** These two count the dropped frames that were not already missing. */
  #framesDiscarded = 0;
  #secondsDiscarded = 0;
  readonly #missing: MissingAudio | undefined;
  readonly #input: string;
  readonly #tallies: Tallies<`${FindingCode} ${ActionName}`>;

  constructor({ name = '-', all }: RepairOptions, missing?: MissingAudio) {
    this.#missing = missing;
    this.#input = name;
    this.#tallies = new Tallies(listLimit(all));
  }

  /** This counts each frame that was dropped or is missing once. */
  get framesLost(): number {
    return this.#framesDiscarded + (this.#missing?.frames ?? 0);
  }

  add(played: Played): void {
    const { item, fate, fixes, standIn } = played;
    for (const { code, action, details } of fixes) {
      const isOwn = item.kind !== 'frame' && action !== 'config-added';
      this.#tallies.add(`${code} ${action}`, item, isOwn ? detailsOf(item) : details);
    }
    if (standIn) this.#addStandIn(standIn.code, standIn.kind);
    if (item.kind === 'group') this.#framesInCut = item.correction?.frames || this.#framesInCut;
    if (item.kind === 'frame' && (fate === 'kept' || fate === 'mended')) {
      this.framesKept++;
      this.guessed = guessedAudio(this.guessed, item);
    }

    if (item.kind === 'frame' && fate === 'lost') this.discard(item.duration);
    if (fate === 'lost') this.framesDropped += this.#framesIn(item);
    if (fate === 'mended') this.#framesCorrected += correctedFrames(played);
    this.#bytesCut += bytesCut(played);
  }

  /** Counts a frame that is lost, and that the input's missing audio does not include. */
  discard(seconds: number): void {
    this.#framesDiscarded++;
    this.#secondsDiscarded += seconds;
  }

  /** Counts the frames that a lost item is, leaving out those of a group that are items of their own. */
  #framesIn(item: Item): number {
    if (item.kind === 'frame') return 1;
    return item.code === 'truncated-frame' ? this.#framesInCut : (item.missing?.frames ?? 0);
  }

  #addStandIn(code: FindingCode, kind: StandInKind): void {
    const counts = this.#standIns.get(code);
    this.#framesConcealed++;
    if (kind === 'estimate') this.#framesEstimated++;
    else this.#standIns.set(code, { ...counts, [kind]: (counts?.[kind] ?? 0) + 1 });
  }

  summary(status: RepairSummary['status']): RepairSummary {
    const missing = this.#missing;
    const actions = [...this.#tallies.byKey].map(([key, { count, locations }]): Action => {
      const [code, action] = key.split(' ') as [FindingCode, ActionName];
      const standIns = action === 'concealed' ? this.#standIns.get(code) : undefined;
      return { code, action, count, ...(standIns && { standIns }), locations };
    });
    const secondsLost = rounded(this.#secondsDiscarded + (missing?.seconds ?? 0), 6);
    return {
      schemaVersion: SCHEMA_VERSION,
      input: this.#input,
      output: null,
      status,
      bytesCut: this.#bytesCut,
      framesDropped: this.framesDropped,
      framesCorrected: this.#framesCorrected,
      framesMissing: missing?.frames ?? 0,
      framesConcealed: this.#framesConcealed,
      framesEstimated: this.#framesEstimated,
      secondsLost,
      ...(missing && { missing }),
      actions,
    };
  }
}

function correctedFrames({ item, fixes }: Played): number {
  if (item.kind !== 'group') return 1;
  return (fixes[0]?.action === 'crc-rewritten' ? item.correction?.frames : item.correction?.correctedFrames) ?? 0;
}

function bytesCut({ item, fate, frames, fixes }: Played): number {
  const isCut =
    fate === 'repeat' ||
    fixes.some(({ action }) => action === 'removed' || (fate === 'lost' && action !== 'estimated'));
  const isRebuilt = item.kind === 'frame' && frames.length > 0 && fixes.some(({ action }) => action !== 'config-added');
  return isCut || isRebuilt
    ? Math.max(
        0,
        frames.reduce((rest, { bytes }) => rest - bytes.length, item.length),
      )
    : 0;
}
