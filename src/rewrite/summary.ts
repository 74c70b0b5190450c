// What a repair did, as `repair --json` prints it. Its keys are a public contract.
import { type Finding, type FindingCode, LIST_LIMIT, type Location, SCHEMA_VERSION } from '../diagnose/report.js';
import { type Details, Tallies } from '../diagnose/tally.js';
import type { ActionName, Fix } from '../framings/mending.js';
import type { Place } from '../items/item.js';
import { rounded } from '../text/numbers.js';
import type { RepairOptions } from './repair-options.js';

export interface Action {
  code: FindingCode;
  action: ActionName;
  count: number;
  locations: Location[];
}

export interface RepairSummary {
  schemaVersion: typeof SCHEMA_VERSION;
  input: string;
  /** Null if nothing was written to a file. */
  output: string | null;
  /** `partial` says that damage remains in the output. */
  status: 'sound' | 'repaired' | 'partial' | 'refused';
  bytesCut: number;
  framesDropped: number;
  framesCorrected: number;
  secondsLost: number;
  actions: Action[];
  /** For a damaged container, from which a plain stream comes: what that no longer has. */
  leftOut?: string[];
  /** For an output file that players may refuse, though it is sound. */
  warnings?: string[];
  /** For `partial`: the errors that the output still has. */
  remaining?: Finding[];
  /** For `refused`. */
  error?: { code: string; message: string };
}

/** Keeps the account while a repair runs. */
export class RepairLog {
  bytesCut = 0;
  framesDropped = 0;
  framesCorrected = 0;
  secondsLost = 0;
  readonly #input: string;
  readonly #tallies: Tallies<`${FindingCode} ${ActionName}`>;

  constructor({ name = '-', all }: RepairOptions) {
    this.#input = name;
    this.#tallies = new Tallies(all ? Number.POSITIVE_INFINITY : LIST_LIMIT);
  }

  add({ code, action }: Fix<FindingCode>, place: Place, details?: Details): void {
    this.#tallies.add(`${code} ${action}`, place, details);
  }

  /** For an item whose bytes are left out. */
  cut(code: FindingCode, action: ActionName, place: Place, details?: Details): void {
    this.bytesCut += place.length;
    this.add({ code, action }, place, details);
  }

  summary(status: RepairSummary['status']): RepairSummary {
    const { bytesCut, framesDropped, framesCorrected } = this;
    const actions = [...this.#tallies.byKey].map(([key, { count, locations }]): Action => {
      const [code, action] = key.split(' ') as [FindingCode, ActionName];
      return { code, action, count, locations };
    });
    const secondsLost = rounded(this.secondsLost, 6);
    return {
      schemaVersion: SCHEMA_VERSION,
      input: this.#input,
      output: null,
      status,
      bytesCut,
      framesDropped,
      framesCorrected,
      secondsLost,
      actions,
    };
  }
}
