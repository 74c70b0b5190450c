import type { Report, Severity } from '../diagnose/report.js';
import type { RepairSummary } from '../rewrite/summary.js';
import { clock } from '../text/numbers.js';
import { list, sentence } from '../text/words.js';
import { type Entry, firstNames, type Unread } from './entries.js';
import { repairLossWords } from './repair-loss.js';
import { outcomeWords, repairStatus } from './repair-rows.js';
import { PLACELESS_CODES, statusSpan } from './report-rows.js';
import { type Span, span, type TextStyle } from './rows.js';

// These are the sentences that only the page and the report need.

export const PAGE_WORDS = {
  purpose: 'Find out what is wrong with an AAC recording, and get a copy that plays.',
  privacy: 'Your files never leave this computer. The page makes no connection, and works offline.',
  formats: 'It reads AAC, M4A, MP4, MOV, MKV, FLV, TS, DAB+ and packet captures.',
  unchanged: 'The original is never changed.',

  chooseRate: 'The file does not tell its true sample rate. Listen to each, and choose the one at the right pitch.',
  guessedRate: "The sample rate is a guess. Listen to the others on the file's own screen, and choose one there.",
  listening: 'Our decoder bridges damage as it plays, so other players may do worse with the original.',
  cancelled: 'The work was cancelled.',
  crashed: 'The reader has crashed, perhaps for lack of memory. It starts again for the next job.',
  zipTooLarge: 'The repairs have 4 GB or more, which is too much for one ZIP. Save them one by one.',

  someMarked: 'Only the first places of each finding are marked.',
  crcWorkbench:
    'Paste ADTS frames to learn why their CRC does not match, or any bytes to see their CRC by every model. Several messages that end in a CRC, one on each line, give its parameters.',
  configExplainer:
    'Paste an AudioSpecificConfig, an ADTS header or an esds box as hex or base64, or the text of an SDP.',
  noClipboard: 'The browser does not let this page copy.',
} as const;

/** The page offers these cures. Findings advise them by the command's option, so that is shown too. */
export const CURE_CHOICES = [
  { key: 'conceal', option: '--conceal', words: 'Fill the holes, to keep the timing' },
  { key: 'stripTags', option: '--strip-tags', words: 'Leave out the tags' },
  { key: 'keepUnexplained', option: '--keep-unexplained', words: 'Keep frames whose CRC fails for no known reason' },
  { key: 'allowLoss', option: '--allow-loss', words: 'Go on even if most of the audio is lost' },
] as const;

/** These keys of the inspector do something else on the page than in a terminal. They are named by their labels. */
export const PAGE_KEY_HELP: Readonly<Record<string, string>> = {
  '/': 'Find a field, or a frame by a condition',
  'w W': 'Save a repaired copy; W also conceals holes',
  e: 'Save the frame as JSON',
  p: 'Play from here, or stop',
  o: 'Go back to the files',
};

const STATUS_MARKS: Readonly<Partial<Record<TextStyle, string>>> = { green: '✓', yellow: '!', red: '✗', blue: '?' };

/** Returns a status with a symbol before it, so that its colour tells nothing new. */
export function markedStatus(status: string, warnings?: readonly string[]): Span {
  const { text, styles } = statusSpan(status, warnings);
  return span(`${STATUS_MARKS[styles.at(-1) ?? 'dim'] ?? '–'} ${text}`, ...styles);
}

export function verdictSentence(outcome: Report | Unread): string {
  return 'error' in outcome ? outcome.error.message : `The audio is ${outcome.headline}.`;
}

export function copySentence(summary: RepairSummary): string {
  const guess = summary.sampleRateGuess ? ' Until you choose a sample rate, it gets the first, which is a guess.' : '';
  return summary.error?.message ?? `The copy will be ${repairStatus(summary)}${outcomeWords(summary)}.${guess}`;
}

/** Returns all that must be said of a copy besides its loss. */
export function copyCaveats({ warnings = [], remaining = [] }: RepairSummary): string[] {
  return [...warnings, ...remaining.map(({ message }) => message)];
}

/** Returns the line for one repair among many. */
export function copyEntry(summary: RepairSummary): Entry {
  const { input, error, leftOut, sampleRateGuess } = summary;
  const without = leftOut ? `, and without ${list(leftOut, 'or')}` : '';
  const why = error?.message ?? sentence(`with ${repairLossWords(summary)}${without}`);
  const warnings = [...copyCaveats(summary), ...(sampleRateGuess ? [PAGE_WORDS.guessedRate] : [])];
  return { input, status: repairStatus(summary), why, warnings };
}

/** Returns the row that accounts for the files of a folder which are not read, or for a folder that has none. */
export function passedOver(folder: string, names: readonly string[], hasOthers: boolean): Unread {
  const left = names.length ? `Left out, as not AAC by the extension: ${firstNames(names)}.` : '';
  const message = hasOthers ? left : `This folder has no AAC files. ${left}`.trim();
  return { input: `${folder}/`, status: 'skipped', error: { code: 'not-aac', message } };
}

/** A mark is one place of a finding, as a share of the stream's duration. */
export interface TimeMark {
  share: number;
  severity: Severity;
  words: string;
}

export function timeMarks({ findings, duration }: Report): { marks: TimeMark[]; isWhole: boolean } {
  const faults = findings.filter(({ severity, code }) => severity !== 'note' && !PLACELESS_CODES.includes(code));
  const marks = faults.flatMap(({ code, severity, locations }) =>
    locations.map(({ time }) => ({
      share: duration && Math.min(1, time / duration),
      severity,
      words: `${code} at ${clock(time)}`,
    })),
  );
  return { marks, isWhole: faults.every(({ count, locations }) => count <= locations.length) };
}
