import { LOAS } from '../framings/loas/framing.js';
import { RAW } from '../framings/raw/framing.js';
import type { FileType } from '../items/file-type.js';
import type { Source } from '../items/source.js';
import { Concealer } from '../playout/conceal/concealer.js';
import { fileTypeOf } from '../read/formats.js';
import { open, readEach } from '../read/open.js';
import { isSegmentTag } from '../read/stages/segment-labels.js';
import type { Task } from '../read/task.js';
import { AacscopeError } from '../text/error.js';
import { count } from '../text/words.js';
import { convertSource } from './convert.js';
import { emitterFor } from './emitter.js';
import { FrameMender } from './frame-mender.js';
import { GroupMender } from './group-mender.js';
import { inPlacePatches } from './in-place.js';
import type { Mender } from './mender.js';
import { leftOut, metadataFor, type RepairFormat } from './output-format.js';
import { lossRefusal, type Refusal, UNREADABLE_REST } from './refusals.js';
import { concealMethodOf, type RepairOptions } from './repair-options.js';
import { copyPatched, type OpenScratch, type Sink, type Write } from './sink.js';
import type { RepairLog, RepairSummary } from './summary.js';
import type { Survey } from './survey.js';
import { trim } from './trim.js';

/** A conversion fails with these codes where the format cannot hold the audio. */
const CANNOT_HOLD: readonly string[] = ['unsupported', 'limit'];

/** This is told the output's file type, and whether that is another than the input's. */
export type OpenOutput = (type: FileType, isOther: boolean) => Sink;

/** A job holds what every way of writing a repair needs. */
interface Job {
  source: Source;
  task: Task;
  found: Survey;
  options: RepairOptions;
  log: RepairLog;
  open: OpenOutput;
  openScratch: OpenScratch;
}

/** This is an output that is yet to be checked, with what the summary must say about it. */
interface Written {
  sink: Sink;
  /** The output can be read only with these options. */
  reading?: Source['options'];
  facts?: Pick<RepairSummary, 'format' | 'leftOut' | 'warnings'>;
}

/** Writes the frames in their own framing, or those of a container as a plain stream. */
export async function writePlain({ source, task, found, options, log, open }: Job): Promise<Written | Refusal> {
  const { target, report, info } = found;
  const sink = open(target ?? fileTypeOf(report), report.textForm !== undefined || target !== undefined);
  if (options.only) await trim(source, task, options.only, log, sink.write);
  else {
    const loss = lossRefusal(await mend(source, task, found, options, log, sink.write), log, found, options);
    if (loss) return loss;
  }
  const isRaw = !target && info.framing === RAW;
  return {
    sink,
    reading: isRaw ? { ...source.options, from: RAW.id } : undefined,
    facts: info.container ? { leftOut: leftOut(found, undefined) } : {},
  };
}

async function mendedStream(job: Job): Promise<Source | Refusal> {
  const { found, openScratch } = job;
  const target = found.target && found.needsWholeConfig ? LOAS : found.target;
  const plain = await writePlain({ ...job, found: { ...found, target }, open: openScratch });
  return 'code' in plain ? plain : { chunks: () => plain.sink.chunks(), options: plain.reading };
}

/** A damaged stream is first mended in a scratch sink, so that every framing keeps its own cures. */
export async function writeConverted(job: Job, format: RepairFormat, isIntact: boolean): Promise<Written | Refusal> {
  const { found, options, log, openScratch } = job;
  const sink = job.open(format, true);
  const mended = isIntact ? job.source : await mendedStream(job);
  if ('code' in mended) return mended;
  const asked = { to: format.id, metadata: metadataFor(found, options) };
  try {
    const { framesLeftOut } = await convertSource(mended, job.task, asked, sink.write, openScratch);
    // A DAB+ repair has counted the bad units that it keeps.
    const uncounted = framesLeftOut - (found.info.framing.groupMending ? log.framesDropped : 0);
    const facts = {
      format: format.id,
      ...(found.info.container && { leftOut: leftOut(found, format) }),
      ...(uncounted > 0 && { warnings: [`${count(uncounted, 'frame')} could not be carried over to ${format.name}.`] }),
    };
    return { sink, facts };
  } catch (error) {
    if (!(error instanceof AacscopeError)) throw error;
    const { code, message } = error;
    if (CANNOT_HOLD.includes(code)) return { code, message };
    if (isIntact || code === 'unwritable') throw error;
    return UNREADABLE_REST;
  }
}

export async function writeInPlace({ source, task, found, options, log, open }: Job): Promise<Written | Refusal> {
  const patches = await inPlacePatches(source, task, found, options, log);
  if ('code' in patches) return patches;
  const loss = lossRefusal(found.report.frameCount - log.framesDropped, log, found, options);
  if (loss) return loss;
  const sink = open(fileTypeOf(found.report), false);
  await copyPatched(source, task, sink.write, patches);
  return { sink, reading: { track: source.options?.track } };
}

/** Returns how many frames were kept. */
async function mend(
  source: Source,
  task: Task,
  found: Survey,
  options: RepairOptions,
  log: RepairLog,
  write: Write,
): Promise<number> {
  const { groupMending } = found.info.framing;
  const concealer = new Concealer(concealMethodOf(options), found.setups);
  const mender: Mender = groupMending
    ? new GroupMender(groupMending, options, log, write, concealer)
    : new FrameMender(found.diagnosis, options, log, write, emitterFor(found, log, write), concealer);
  const editsEveryFrame = options.sampleRate !== undefined || options.profile !== undefined;
  await readEach(open(source, task, editsEveryFrame ? {} : { skipWalk: found.isPlain }), (item) => {
    if (!isSegmentTag(item)) mender.add(item);
  });
  mender.flush();
  return mender.frameCount;
}
