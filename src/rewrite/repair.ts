// Reads a stream twice, writes what can be had of it, and checks what it wrote.

import type { AudioConfig } from '../aac/config.js';
import { checkSource } from '../diagnose/check.js';
import type { Finding, Report } from '../diagnose/report.js';
import type { Carrier } from '../stream/carriers.js';
import { carrierOf, isContainer } from '../stream/carriers.js';
import { StreamReader } from '../stream/read.js';
import type { Source } from '../stream/source.js';
import { AacscopeError } from '../text/error.js';
import { count } from '../text/words.js';
import type { Emit } from './concealer.js';
import { DabMender } from './mend-dabplus.js';
import { Mender } from './mender.js';
import { Reframer, type Target, unitsOf } from './reframer.js';
import { checkOptions, lossRefusal, type Refusal, refusalOf, UNREADABLE_REST } from './refusals.js';
import type { RepairOptions } from './repair-options.js';
import { copyPatched, type Sink, type Write } from './sink.js';
import { Ledger, type RepairSummary } from './summary.js';
import { type Survey, survey } from './survey.js';
import { trim } from './trim.js';

/** `open` is told the output's carrier, and whether that is another than the input's. Unless the repair is refused, its sink holds the result. */
export async function repairSource(
  source: Source,
  options: RepairOptions,
  open: (carrier: Carrier, isOther: boolean) => Sink,
): Promise<RepairSummary> {
  checkOptions(options);
  const found = await survey(source, options.name ?? '-');
  const refused = (error: Refusal): RepairSummary => ({ ...new Ledger(options).summary('refused'), error });
  const refusal = refusalOf(found, options);
  if (refusal) return refused(refusal);

  const ledger = new Ledger(options);
  const carrier = carrierOf(found.report);
  if (needsNothing(source, found.report, options)) {
    await copyPatched(source, open(carrier, false).write);
    return ledger.summary('sound');
  }
  const target = plainTarget(found);
  const sink = open(target ?? carrier, target !== undefined);
  if (options.only) await trim(source, options.only, ledger, sink.write);
  else {
    const loss = lossRefusal(
      await mend(source, found, options, ledger, sink.write),
      ledger.framesDropped,
      found.report,
      options,
    );
    if (loss) return refused(loss);
  }
  const remaining = await errorsIn({ chunks: () => sink.chunks(), options: source.options?.from && source.options });
  if (!remaining) return refused(UNREADABLE_REST);
  const summary = { ...ledger.summary('repaired'), ...(target && { leftOut: leftOut(found) }) };
  if (remaining.length) return { ...summary, status: 'partial', remaining };
  return summary.actions.length || found.report.status === 'damaged' ? summary : { ...summary, status: 'sound' };
}

/** Undefined if it is no stream any more. */
async function errorsIn(output: Source): Promise<Finding[] | undefined> {
  try {
    return (await checkSource(output, { name: 'output' })).findings.filter(({ severity }) => severity === 'error');
  } catch (error) {
    if (error instanceof AacscopeError) return undefined;
    throw error;
  }
}

function needsNothing(
  { broadcast, options: reading }: Source,
  { status, findings }: Report,
  { stripTags, sampleRate, profile }: RepairOptions,
): boolean {
  const hasHole = findings.some(({ code }) => code === 'connection-lost');
  const hasTags = findings.some(({ code }) => code === 'id3v2' || code === 'id3v1' || code === 'ape');
  return (
    status === 'ok' &&
    !hasHole &&
    !(stripTags && hasTags) &&
    !sampleRate &&
    !profile &&
    !broadcast?.isLive &&
    !reading?.duration
  );
}

/** What comes out of a container. Undefined for a plain stream, which keeps its framing. */
function plainTarget({ report, fitsAdts }: Survey): Target | undefined {
  if (!isContainer(carrierOf(report))) return undefined;
  return report.format === 'loas' || !fitsAdts ? 'loas' : 'adts';
}

function leftOut({ info: { container } }: Survey): string[] {
  const others = (container?.tracks.length ?? 1) - 1;
  return [
    ...(container?.hasVideo ? ['the video'] : []),
    ...(others ? [count(others, 'other audio track')] : []),
    "the container's tags and timing",
  ];
}

/** MP4 samples get a framing. In LOAS, the frame after one that was dropped with a new config gets that config. */
function emitterFor({ report: { format, findings, frameCount }, fitsAdts }: Survey, write: Write): Emit {
  if (format !== 'mp4' && format !== 'loas') return write;
  const reframer = new Reframer(format === 'mp4' && fitsAdts ? 'adts' : 'loas');
  // Frames before the first config are left as they are, unless no whole frame has one.
  const isConfigKept = !findings.some(({ code, count }) => code === 'late-config' && count === frameCount);
  let stated: AudioConfig | undefined;
  return (bytes, like) => {
    const { context, config, header } = like;
    const isEarly = context.format === 'loas' && context.isEarly && header.useSameStreamMux === 1 && isConfigKept;
    const isKept = format === 'loas' && bytes === like.bytes && !isEarly;
    const lacksConfig = isKept && header.useSameStreamMux === 1 && like.blocks?.length === 1 && config !== stated;
    if (isKept) stated = config;
    const frames =
      format === 'mp4' || lacksConfig
        ? reframer.wrap(like, format === 'mp4' ? [bytes] : (unitsOf(like) ?? []))
        : [bytes];
    for (const frame of frames) write(frame);
  };
}

/** Returns how many frames were kept. */
async function mend(
  source: Source,
  found: Survey,
  options: RepairOptions,
  ledger: Ledger,
  write: Write,
): Promise<number> {
  const { format } = found.report;
  const emit = emitterFor(found, write);
  const mender =
    format === 'dabplus'
      ? new DabMender(options, ledger, write)
      : new Mender(found.diagnosis, options, ledger, write, emit);
  const editsEveryFrame = options.sampleRate !== undefined || options.profile !== undefined;
  await new StreamReader(source, editsEveryFrame ? {} : { skipWalk: found.isPlain }).readAll((item) =>
    mender.add(item),
  );
  mender.flush();
  return mender.frameCount;
}
