import { type AudioConfig, type Overruled, PROFILES, plainConfig, tableIndexFor } from '../aac/config.js';
import { isSuspect } from '../diagnose/crc/explanation.js';
import { neighboursOf } from '../diagnose/crc/suspect.js';
import { repairCommandLine } from '../diagnose/findings/wording.js';
import { inPlaceObstacle } from '../diagnose/in-place.js';
import { crcVerdictOf } from '../diagnose/root-problems.js';
import { overruled } from '../framings/config-claims.js';
import { RAW } from '../framings/raw/framing.js';
import type { FileType } from '../items/file-type.js';
import { walksCleanly } from '../items/item.js';
import type { Patch } from '../items/patch.js';
import type { ReadMode } from '../items/read-options.js';
import { randomAccessTo, type Source } from '../items/source.js';
import type { Policy } from '../playout/played.js';
import { containerOf, fileTypeOf, PLAYABLE_FRAMINGS, playableFramingOf } from '../read/formats.js';
import { open } from '../read/open.js';
import { parseFrame } from '../read/syntax.js';
import type { Task } from '../read/task.js';
import { AacscopeError } from '../text/error.js';
import { count } from '../text/words.js';
import { convertingWriter } from './convert.js';
import { hasFormat, isM4a, leftOut, metadataFor, type RepairFormat } from './output-format.js';
import { inPlaceRefusal, lossRefusal, type Refusal } from './refusals.js';
import { concealMethodOf, type RepairOptions } from './repair-options.js';
import { copyPatched, type OpenScratch, type Sink } from './sink.js';
import type { RepairLog, RepairSummary } from './summary.js';
import type { Survey } from './survey.js';
import { TimeMap } from './time-map.js';
import { trim } from './trim.js';
import { GroupWriter } from './writers/groups.js';
import { InPlaceWriter } from './writers/in-place.js';
import { lackWarnings } from './writers/lacks.js';
import { plainWriter } from './writers/tagged.js';
import { copyWriter, type Writer, writeOut } from './writers/writer.js';

// A repair's second pass plays the stream out into the writer of the output that is wanted.

/** A writer fails with these codes where its format cannot hold the audio. */
const CANNOT_HOLD: readonly string[] = ['unsupported', 'limit'];

/** This is told the output's file type, and whether that is another than the input's. */
export type OpenOutput = (type: FileType, isOther: boolean) => Sink;

/** A job holds what every way of writing a repair needs. */
export interface RepairJob {
  source: Source;
  task: Task;
  found: Survey;
  options: RepairOptions;
  log: RepairLog;
  open: OpenOutput;
  openScratch: OpenScratch;
}

/** This is an output that is yet to be checked, with what the summary must say about it. */
interface Unchecked {
  sink: Sink;
  /** The output can be read only with these options. */
  reading?: Source['options'];
  facts?: Partial<Pick<RepairSummary, 'format' | 'leftOut' | 'warnings' | 'bytesCut'>>;
}

/** Writes the frames in their own framing, or those of a container as a plain stream. */
export async function writePlain(job: RepairJob): Promise<Unchecked | Refusal> {
  const { source, task, found, options, log } = job;
  const { target, report, info } = found;
  const sink = job.open(target ?? fileTypeOf(report), report.textForm !== undefined || target !== undefined);
  const isRaw = !target && info.framing === RAW;
  const unchecked = { sink, reading: isRaw ? { ...source.options, from: RAW.id } : undefined };
  if (options.only) return trim(source, task, options.only, log, sink.write).then(() => unchecked);

  const output = target ?? playableFramingOf(info);
  const { groupMending } = info.framing;
  const write = (bytes: Uint8Array): void => sink.write(bytes);
  const writer = output
    ? plainWriter(output, { keepsTags: true, writesTag: writesTag(job) }, write, job.openScratch)
    : groupMending
      ? new GroupWriter(groupMending, write)
      : copyWriter(write);
  // A frame that is only copied need not be walked again.
  const mode = output === info.framing ? { skipWalk: found.isPlain } : {};
  const times = await play(job, writer, policyOf(job), mode);
  return lossRefusal(log, found, options) ?? { ...unchecked, facts: await finish(job, writer, times) };
}

export async function writeConverted(
  job: RepairJob,
  format: RepairFormat,
  isIntact: boolean,
): Promise<Unchecked | Refusal> {
  const { found, options, log } = job;
  const sink = job.open(format, true);
  const target = PLAYABLE_FRAMINGS.find((framing) => framing === format);
  const keepsTags = target?.keepsTags || hasFormat(found, format);
  const writer = convertingWriter(target, { keepsTags, writesTag: writesTag(job) }, sink.write, job.openScratch);
  try {
    const times = await play(job, writer, isIntact ? {} : policyOf(job));
    const loss = isIntact ? undefined : lossRefusal(log, found, options);
    return loss ?? { sink, facts: { format: format.id, ...(await finish(job, writer, times, format)) } };
  } catch (error) {
    if (!(error instanceof AacscopeError) || !CANNOT_HOLD.includes(error.code)) throw error;
    return { code: error.code, message: error.message };
  }
}

export async function writeInPlace(job: RepairJob): Promise<Unchecked | Refusal> {
  const { source, task, found, options, log } = job;
  const { report, info } = found;
  const obstacle = inPlaceObstacle(info, new Map(report.findings.map((finding) => [finding.code, finding])));
  if (obstacle) return inPlaceRefusal(obstacle);

  let patches: Patch[] = [];
  const writer = new InPlaceWriter(async (damage, ofSamples) => {
    const file = await randomAccessTo(source);
    const trackId = report.tracks?.find(({ selected }) => selected)?.id;
    const patching = containerOf(report)?.indexPatches?.(file, { ...damage, trackId });
    const ofIndex = await (patching ? task.run(patching) : Promise.resolve([])).finally(() => file.close?.());
    patches = [...ofIndex, ...ofSamples].sort((a, b) => a.offset - b.offset);
  });
  await play(job, writer, { conceal: concealMethodOf(options) ?? 'silence', setups: found.setups, isInPlace: true });
  try {
    await writer.finish();
  } catch (error) {
    if (!(error instanceof AacscopeError)) throw error;
    return inPlaceRefusal(
      error.code === 'unsupported' ? error.message : 'the index of one of its tracks cannot be read',
    );
  }
  const loss = lossRefusal(log, found, options);
  if (loss) return loss;
  const sink = job.open(fileTypeOf(report), false);
  await copyPatched(source, task, sink.write, patches);
  return { sink, reading: { track: source.options?.track }, facts: { bytesCut: 0 } };
}

/** A plain stream's own tags are copied, and need no other. */
function writesTag({ found, options }: RepairJob): boolean {
  return options.keepTags === true && found.info.container !== undefined;
}

async function play(
  { source, task, log }: RepairJob,
  writer: Writer,
  policy: Policy,
  mode?: ReadMode,
): Promise<TimeMap> {
  const times = new TimeMap();
  await writeOut(open(source, task, mode), policy, writer, (played) => {
    log.add(played);
    times.add(played, played.frames);
  });
  return times;
}

async function finish(
  { found, options }: RepairJob,
  writer: Writer,
  times: TimeMap,
  format?: RepairFormat,
): Promise<NonNullable<Unchecked['facts']>> {
  // The writer's caveats are not needed, since the output is checked.
  const written = await writer.finish(times.moved(metadataFor(found, options), isM4a(format)));
  const { lacks = [], framesLeftOut } = written;
  const toM4a = (purpose: string): string => `${purpose}: ${repairCommandLine(found.context.file, true)}`;
  // An M4A file keeps the tags that matter, so that it lacks others is worth a mention and no warning.
  const warnings = isM4a(format) ? [] : [...written.leftOut, ...lackWarnings(lacks, toM4a)];
  const lacking = leftOut(found, format, options, lacks);
  if (framesLeftOut)
    warnings.push(`${count(framesLeftOut, 'frame')} could not be carried over to ${format?.name ?? 'the output'}.`);
  return { ...(lacking.length > 0 && { leftOut: lacking }), ...(warnings.length > 0 && { warnings }) };
}

function policyOf({ found, options }: RepairJob): Policy {
  const { diagnosis, setups, target, info } = found;
  return {
    crcVerdict: (frame, previous, next) =>
      isSuspect(frame) ? crcVerdictOf(frame, diagnosis.crc.explain(frame, neighboursOf(previous, next))) : undefined,
    restate: restatement(options, found.context.wrongRate),
    keepUnexplained: options.keepUnexplained,
    stripTags: options.stripTags,
    conceal: concealMethodOf(options),
    setups,
    // Other framings have their headers where a decoder needs them, and no room for more.
    completesStart: (target ?? playableFramingOf(info)) !== undefined,
  };
}

/** Where some frames are known to declare a wrong rate, the rate that the user gives is only for those that declare it. */
function restatement(
  { sampleRate, profile }: RepairOptions,
  wrongRate: Overruled | undefined,
): NonNullable<Policy['restate']> {
  let last: { given: AudioConfig; wanted: AudioConfig | undefined } | undefined;
  const wantedFor = (config: AudioConfig): AudioConfig | undefined => {
    const isMeant = !wrongRate || wrongRate.sampleRate === (config.overrules ?? config).sampleRate;
    const rate = (isMeant && sampleRate) || config.sampleRate;
    const objectType = profile ? PROFILES[profile] : config.objectType;
    if (rate === config.sampleRate && objectType === config.objectType) return undefined;
    return overruled(config, plainConfig(objectType, tableIndexFor(rate), 0, config.samplesPerBlock), [rate]);
  };
  return ({ config, bytes, context }) => {
    if (last?.given !== config) last = { given: config, wanted: wantedFor(config) };
    const trueConfig = last.wanted;
    // Another part of the stream may declare the same rate rightly.
    const isRight =
      trueConfig && wrongRate && !config.overrules && !walksCleanly(parseFrame(bytes, { ...context, trueConfig }));
    return isRight ? undefined : trueConfig;
  };
}
