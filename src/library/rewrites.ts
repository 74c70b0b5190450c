// These functions make a new stream out of an input, in memory or into a stream of the caller's.

import { CONCEAL_METHODS } from '../playout/played.js';
import { OUTPUT_TYPES, type TargetName } from '../read/formats.js';
import { Task, type TaskOptions } from '../read/task.js';
import { TIME_DECIMALS } from '../records/frame-record.js';
import type { Selection } from '../records/selection.js';
import { type Conversion, convertSource } from '../rewrite/convert.js';
import { REPAIR_FORMATS } from '../rewrite/output-format.js';
import { repairSource } from '../rewrite/repair.js';
import type { RepairOptions as Cures } from '../rewrite/repair-options.js';
import type { RepairSummary } from '../rewrite/summary.js';
import { AacscopeError } from '../text/error.js';
import { rounded } from '../text/numbers.js';
import type { Range } from '../text/ranges.js';
import { nameOf, openInput, openWhole } from './input.js';
import {
  checkedOptions,
  choice,
  FLAG,
  OUTPUT_RULES,
  RANGE,
  READ_RULES,
  REPORT_RULES,
  TASK_RULES,
  TRACK_RULES,
} from './options.js';
import { openOutput } from './output.js';
import type { AnyInput, Bytes, InputOptions, OutputOptions, WholeInput } from './types.js';

export interface RepairOptions extends Cures, TaskOptions, Pick<InputOptions, 'config' | 'sdp' | 'track'> {}

/** `status` is that of the summary, and a test of it narrows `bytes`. */
export type RepairResult =
  | { status: Exclude<RepairSummary['status'], 'refused'>; bytes: Bytes; summary: RepairSummary }
  | { status: 'refused'; bytes: undefined; summary: RepairSummary & Required<Pick<RepairSummary, 'error'>> };

export interface ConvertOptions extends InputOptions {
  /** The output gets this format. By default LOAS stays LOAS, and all else becomes ADTS. */
  to?: TargetName | undefined;
  /** This adds a CRC to every ADTS frame, or takes it away. */
  crc?: 'add' | 'strip' | undefined;
  /** If this is set, each block gets a frame of its own. */
  splitBlocks?: boolean | undefined;
  /** If this is set, a container's tags, cover and chapters go into ADTS as ID3v2. */
  keepTags?: boolean | undefined;
  /** Only the frames with these numbers are kept, both ends included. */
  frames?: Partial<Range> | undefined;
  /** Only the frames that sound between these times, in seconds, are kept. */
  time?: Partial<Range> | undefined;
}

export interface ConvertResult {
  bytes: Bytes;
  summary: Conversion;
}

/** A result that went to a stream has no bytes. */
type Streamed<Result> = Result extends unknown ? Omit<Result, 'bytes'> : never;

/** A repair reads its input twice, and its output once. */
export const REPAIR_PASSES = 3;

const REPAIR_RULES = {
  ...TASK_RULES,
  ...TRACK_RULES,
  ...REPORT_RULES,
  ...OUTPUT_RULES,
  to: choice(REPAIR_FORMATS.map(({ id }) => id)),
  only: choice(['head', 'tail']),
  conceal: FLAG,
  concealWith: choice(CONCEAL_METHODS),
  keepContainer: FLAG,
  keepUnexplained: FLAG,
  stripTags: FLAG,
  keepTags: FLAG,
  allowLoss: FLAG,
};

const CONVERT_RULES = {
  ...READ_RULES,
  ...OUTPUT_RULES,
  to: choice(OUTPUT_TYPES.map(({ id }) => id)),
  crc: choice(['add', 'strip']),
  splitBlocks: FLAG,
  keepTags: FLAG,
  frames: RANGE,
  time: RANGE,
};

/** Writes a playable copy of a stream to `output`. If the repair is refused, nothing is written; the summary says why. */
export function repair(input: WholeInput, options: RepairOptions & OutputOptions): Promise<Streamed<RepairResult>>;
/** Makes a playable copy of a stream in memory. `bytes` is undefined if the repair is refused; the summary says why. */
export function repair(input: WholeInput, options?: RepairOptions): Promise<RepairResult>;
export async function repair(
  input: WholeInput,
  given: RepairOptions & Partial<OutputOptions> = {},
): Promise<RepairResult | Streamed<RepairResult>> {
  const options = { ...nameOf(input), ...checkedOptions(given, REPAIR_RULES) };
  const { track, config, sdp, sampleRate } = options;
  const task = new Task(options);
  const { sink, openScratch, commit, abort } = openOutput(options.output, task);
  try {
    const source = await openWhole(input, { track, config, sdp, sampleRate }, task, 'A repair');
    task.expect(source.size * REPAIR_PASSES);
    const summary = await repairSource(source, task, options, () => sink, { openScratch });
    const { status, error } = summary;
    if (error) abort(new AacscopeError(error.code, error.message));
    const bytes = error ? undefined : await commit();
    task.finish();
    return { status, bytes, summary } as RepairResult;
  } catch (error) {
    abort(error);
    throw error;
  }
}

/** Writes the same audio to `output` in another format, as `aacscope convert` does. */
export function convert(input: AnyInput, options: ConvertOptions & OutputOptions): Promise<Streamed<ConvertResult>>;
/** Changes the format or the CRC protection of a stream, or cuts out a part, as `aacscope convert` does. */
export function convert(input: AnyInput, options?: ConvertOptions): Promise<ConvertResult>;
export async function convert(
  input: AnyInput,
  given: ConvertOptions & Partial<OutputOptions> = {},
): Promise<{ bytes: Bytes | undefined; summary: Conversion }> {
  const options = checkedOptions(given, CONVERT_RULES);
  const { to, crc, splitBlocks, keepTags } = options;
  const task = new Task(options);
  const { sink, openScratch, commit, abort } = openOutput(options.output, task);
  try {
    const asked = { to, crc, splitBlocks, keepTags, ...selectionOf(options) };
    const summary = await convertSource(openInput(input, options, task), task, asked, sink.write, openScratch);
    const bytes = await commit();
    task.finish();
    return { bytes, summary: { ...summary, duration: rounded(summary.duration, TIME_DECIMALS) } };
  } catch (error) {
    abort(error);
    throw error;
  }
}

export function selectionOf({ frames, time }: Pick<ConvertOptions, 'frames' | 'time'>): Selection {
  return { frames: frames && [closed(frames)], time: time && closed(time) };
}

function closed({ from = 0, to = Number.POSITIVE_INFINITY }: Partial<Range>): Range {
  return { from, to };
}
