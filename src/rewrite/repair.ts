// A repair reads a stream twice, writes what can be saved of it, and checks what it wrote.

import { checkSource } from '../diagnose/check.js';
import { playerWarnings } from '../diagnose/finding-kinds.js';
import { rateGuessWarning } from '../diagnose/rate-guess.js';
import type { Finding, Report } from '../diagnose/report.js';
import { RAW } from '../framings/raw/framing.js';
import type { FileType } from '../items/file-type.js';
import { isSegmentTag } from '../items/segment-labels.js';
import type { Source } from '../items/source.js';
import { fileTypeOf } from '../read/formats.js';
import { StreamReader } from '../read/stream-reader.js';
import { AacscopeError } from '../text/error.js';
import { count } from '../text/words.js';
import { isFillable } from './concealer.js';
import { emitterFor } from './emitter.js';
import { FrameMender } from './frame-mender.js';
import { GroupMender } from './group-mender.js';
import type { Mender } from './mender.js';
import { checkOptions, lossRefusal, type Refusal, refusalOf, UNREADABLE_REST } from './refusals.js';
import type { RepairOptions } from './repair-options.js';
import { copyPatched, type Sink, type Write } from './sink.js';
import { RepairLog, type RepairSummary } from './summary.js';
import { type Survey, survey } from './survey.js';
import { trim } from './trim.js';

/**
 * `open` is told the output's file type, and whether that is another than the input's.
 * Unless the repair is refused, the sink that it returns holds the result.
 */
export async function repairSource(
  source: Source,
  given: RepairOptions,
  open: (type: FileType, isOther: boolean) => Sink,
): Promise<RepairSummary> {
  checkOptions(given);
  const found = await survey(source, given.name ?? '-');
  const options = isReadAtRate(found, given.sampleRate) ? { ...given, sampleRate: undefined } : given;
  const refused = (error: Refusal): RepairSummary => ({ ...new RepairLog(options).summary('refused'), error });
  const refusal = refusalOf(found, options);
  if (refusal) return refused(refusal);

  // A trim leaves the rest of the stream as it is, and answers only for its end.
  const log = new RepairLog(options, options.only ? undefined : found.report.missing);
  const type = fileTypeOf(found.report);
  const { textForm } = found.report;
  const isText = textForm !== undefined;
  const reading = isText ? { textForm } : {};
  if (needsNothing(source, found.report, options)) {
    await copyPatched(source, open(type, isText).write);
    return { ...log.summary('sound'), ...reading, ...warningsOf(found.report.findings) };
  }
  const { target } = found;
  const sink = open(target ?? type, isText || target !== undefined);
  if (options.only) await trim(source, options.only, log, sink.write);
  else {
    const loss = lossRefusal(await mend(source, found, options, log, sink.write), log, found, options);
    if (loss) return refused(loss);
  }
  const isRaw = !target && found.info.framing === RAW;
  const output = { chunks: () => sink.chunks(), options: isRaw ? { ...source.options, from: RAW.id } : undefined };
  const findings = await findingsIn(output, sink.name ?? 'output');
  if (!findings) return refused(UNREADABLE_REST);
  const remaining = findings.filter(({ severity }) => severity === 'error');
  const rateGuess = found.info.container?.rateGuess;
  const summary = {
    ...log.summary('repaired'),
    ...reading,
    ...(found.info.container && { leftOut: leftOut(found) }),
    ...(rateGuess && { sampleRateGuess: rateGuessWarning(rateGuess) }),
    ...warningsOf(findings),
  };
  if (remaining.length) return { ...summary, status: 'partial', remaining };
  return summary.actions.length || found.report.status === 'damaged' ? summary : { ...summary, status: 'sound' };
}

/** Says whether the rate has done its work in the reading, so that no header is left to be changed. */
function isReadAtRate({ info, report }: Survey, rate: number | undefined): boolean {
  const hasRate = report.segments.some(
    ({ sampleRate, coreSampleRate }) => rate === sampleRate || rate === coreSampleRate,
  );
  return hasRate && !info.framing.frameMending;
}

/** Returns the output's findings, or undefined if it can no longer be read as a stream. */
async function findingsIn(output: Source, name: string): Promise<Finding[] | undefined> {
  try {
    return (await checkSource(output, { name })).findings;
  } catch (error) {
    if (error instanceof AacscopeError) return undefined;
    throw error;
  }
}

function warningsOf(findings: readonly Finding[]): Pick<RepairSummary, 'warnings'> {
  const warnings = playerWarnings(findings);
  return warnings.length ? { warnings } : {};
}

function needsNothing(
  { broadcast, options: reading }: Source,
  { status, findings, missing }: Report,
  { conceal, stripTags, sampleRate, profile }: RepairOptions,
): boolean {
  const lostConnection = findings.some(({ code }) => code === 'connection-lost');
  const lacksLayout = findings.some(({ code }) => code === 'missing-pce');
  const hasTags = findings.some(({ code }) => code === 'id3v2' || code === 'id3v1' || code === 'ape');
  const hasGapToFill = conceal && missing?.locations.some(isFillable);
  const asksForChange = (stripTags && hasTags) || sampleRate || profile || hasGapToFill;
  const isCapture = broadcast?.isLive || broadcast?.playlist || reading?.duration;
  return status === 'ok' && !lacksLayout && !lostConnection && !asksForChange && !isCapture;
}

function leftOut({ info: { container } }: Survey): string[] {
  const others = (container?.tracks.length ?? 1) - 1;
  return [
    ...(container?.hasVideo ? ['the video'] : []),
    ...(others ? [count(others, 'other audio track')] : []),
    "the container's tags and timing",
  ];
}

/** Returns how many frames were kept. */
async function mend(
  source: Source,
  found: Survey,
  options: RepairOptions,
  log: RepairLog,
  write: Write,
): Promise<number> {
  const { groupMending } = found.info.framing;
  const mender: Mender = groupMending
    ? new GroupMender(groupMending, options, log, write)
    : new FrameMender(found.diagnosis, options, log, write, emitterFor(found, log, write));
  const editsEveryFrame = options.sampleRate !== undefined || options.profile !== undefined;
  await new StreamReader(source, editsEveryFrame ? {} : { skipWalk: found.isPlain }).readAll((item) => {
    if (!isSegmentTag(item)) mender.add(item);
  });
  mender.flush();
  return mender.frameCount;
}
