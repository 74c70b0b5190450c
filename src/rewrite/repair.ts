// A repair reads a stream twice, writes what can be saved of it, and checks what it wrote.

import { checkSource } from '../diagnose/diagnosis.js';
import { playerWarnings } from '../diagnose/findings/kinds.js';
import { rateGuessWarning } from '../diagnose/rate-guess.js';
import { type Finding, hasUncountedLoss, type Report, uncheckedFrames } from '../diagnose/report.js';
import { TAG_CODES } from '../items/item.js';
import { type Source, seemsLive } from '../items/source.js';
import { isFillable } from '../playout/conceal/concealer.js';
import { fileTypeOf } from '../read/formats.js';
import type { Task } from '../read/task.js';
import { AacscopeError } from '../text/error.js';
import { clock } from '../text/numbers.js';
import { count, list } from '../text/words.js';
import { formatFor, hasFormat } from './output-format.js';
import { checkOptions, type Refusal, refusalOf, UNREADABLE_REST } from './refusals.js';
import { concealMethodOf, type RepairOptions } from './repair-options.js';
import { type OpenOutput, writeConverted, writeInPlace, writePlain } from './repair-output.js';
import { copyPatched, memorySink, type OpenScratch } from './sink.js';
import { RepairLog, type RepairSummary } from './summary.js';
import { type Survey, survey } from './survey.js';

export interface OutputOptions {
  /** The user has given the output a name with this extension. */
  extension?: string;
  openScratch?: OpenScratch;
}

/** Unless the repair is refused, the sink that `open` returns holds the result. */
export async function repairSource(
  source: Source,
  task: Task,
  given: RepairOptions,
  open: OpenOutput,
  { extension, openScratch = memorySink }: OutputOptions = {},
): Promise<RepairSummary> {
  checkOptions(given);
  const found = await survey(source, task, given.name ?? '-');
  const options = isReadAtRate(found, given.sampleRate) ? { ...given, sampleRate: undefined } : given;
  const refused = (error: Refusal): RepairSummary => ({ ...new RepairLog(options).summary('refused'), error });
  const refusal = refusalOf(found, options);
  if (refusal) return refused(refusal);

  // A trim leaves the rest of the stream as it is, and answers only for its end.
  const log = new RepairLog(options, options.only ? undefined : found.report.missing);
  const { textForm } = found.report;
  const isText = textForm !== undefined;
  const isUncounted = !options.only && hasUncountedLoss(found.report);
  const reading = { ...(isText && { textForm }), ...(isUncounted && { uncountedLoss: true as const }) };
  const isInPlace = options.keepContainer && found.info.container;
  const format = isInPlace ? undefined : formatFor(found, options, extension);
  const isIntact = !found.info.capture && needsNothing(source, found.report, options);
  const wantsContainer = isInPlace || fileTypeOf(found.report).playsAs.includes(extension ?? '');
  if (isIntact && (wantsContainer || !found.opensUntimed) && (!format || hasFormat(found, format))) {
    await copyPatched(source, task, open(fileTypeOf(found.report), isText).write);
    return { ...log.summary('sound'), ...reading, ...caveatsOf(found.report.findings) };
  }
  const job = { source, task, found, options, log, open, openScratch };
  const written = await (isInPlace
    ? writeInPlace(job)
    : format
      ? writeConverted(job, format, isIntact)
      : writePlain(job));
  if ('code' in written) return refused(written);
  const { sink, facts } = written;
  const findings = await findingsIn({ ...sink, options: written.reading }, task, sink.name ?? 'output');
  if (!findings) return refused(UNREADABLE_REST);
  const remaining = findings.filter(({ severity }) => severity === 'error');
  const [{ guessed }, { lengthGuess }] = [log, found.context];
  const doubts = found.report.findings.filter(({ code }) => code === 'cluster-crc-mismatch').map(keptInDoubt);
  const summary = {
    ...log.summary('repaired'),
    ...reading,
    ...facts,
    ...(guessed && { sampleRateGuess: rateGuessWarning(guessed) }),
    ...caveatsOf(findings, [lengthGuess ?? [], doubts, facts?.warnings ?? []].flat()),
  };
  if (remaining.length) return { ...summary, status: 'partial', remaining };
  return summary.actions.length || found.report.status === 'damaged' ? summary : { ...summary, status: 'sound' };
}

function keptInDoubt({ count: clusters, locations }: Finding): string {
  const starts = locations.slice(0, 5).map(({ frame, time }) => `frame ${frame} (${clock(time)})`);
  const rest = clusters > starts.length ? [`${clusters - starts.length} more`] : [];
  return `The frames of ${count(clusters, 'cluster')} with a failing CRC-32 read well and were kept, but may be altered. They start at ${list([...starts, ...rest], 'and')}.`;
}

/** Says whether the rate has done its work in the reading, so that no header is left to be changed. */
function isReadAtRate({ canRestate, report }: Survey, rate: number | undefined): boolean {
  const hasRate = report.segments.some(
    ({ sampleRate, coreSampleRate }) => rate === sampleRate || rate === coreSampleRate,
  );
  return hasRate && !canRestate;
}

/** Returns the output's findings, or undefined if it can no longer be read as a stream. */
async function findingsIn(output: Source, task: Task, name: string): Promise<Finding[] | undefined> {
  try {
    return (await checkSource(output, task, { name })).findings;
  } catch (error) {
    if (error instanceof AacscopeError) return undefined;
    throw error;
  }
}

/** Returns what must be said of an output with these findings, although they are no damage. */
function caveatsOf(
  findings: Finding[],
  others: readonly string[] = [],
): Pick<RepairSummary, 'warnings' | 'framesUnchecked'> {
  const warnings = [...others, ...playerWarnings(findings)];
  const framesUnchecked = uncheckedFrames({ findings });
  return { ...(warnings.length > 0 && { warnings }), ...(framesUnchecked > 0 && { framesUnchecked }) };
}

function needsNothing(
  { broadcast, options: reading }: Source,
  { status, findings, missing }: Report,
  options: RepairOptions,
): boolean {
  const { stripTags, sampleRate, profile } = options;
  const lostConnection = findings.some(({ code }) => code === 'connection-lost');
  const lacksLayout = findings.some(({ code }) => code === 'missing-pce');
  const hasTags = findings.some(({ code }) => TAG_CODES.some((tag) => tag === code));
  const hasGapToFill = concealMethodOf(options) && missing?.locations.some(isFillable);
  const asksForChange = (stripTags && hasTags) || sampleRate || profile || hasGapToFill;
  const isCapture = seemsLive(broadcast) || broadcast?.playlist || reading?.duration;
  return status === 'ok' && !lacksLayout && !lostConnection && !asksForChange && !isCapture;
}
