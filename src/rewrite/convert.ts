// A conversion changes the framing or the CRC protection, and never the audio.

import { BitWriter } from '../bits/bit-writer.js';
import { MissingCounter } from '../diagnose/checks/missing-audio.js';
import { severityOf } from '../diagnose/findings/kinds.js';
import { rateGuessWarning } from '../diagnose/rate-guess.js';
import type { MissingAudio } from '../diagnose/report.js';
import type { Target } from '../framings/framing.js';
import { RAW } from '../framings/raw/framing.js';
import { hasWrongConfig, lengthGuessWarning } from '../framings/true-config.js';
import { type Frame, hasProblem, type Item } from '../items/item.js';
import type { Metadata } from '../items/metadata.js';
import type { Source } from '../items/source.js';
import type { TargetName } from '../read/formats.js';
import { framingOf, M4A, PLAYABLE_FRAMINGS, TARGETS } from '../read/formats.js';
import { open, readEach } from '../read/open.js';
import { isSegmentTag } from '../read/stages/segment-labels.js';
import type { Task } from '../read/task.js';
import { isSelected, type Selection } from '../records/selection.js';
import { AacscopeError } from '../text/error.js';
import { clock } from '../text/numbers.js';
import { M4aOutput } from './m4a-output.js';
import { Reframer } from './reframer.js';
import { memorySink, type OpenScratch, type Write } from './sink.js';

const [DEFAULT_TARGET] = PLAYABLE_FRAMINGS;

const CONFIG_CHANGE_WARNING =
  'The codec, rate or channels change in the output, where many players stop. "aacscope check" says how to cut it there.';

export interface ConvertOptions extends Selection {
  /** By default, LOAS stays LOAS and all else becomes ADTS. */
  to?: TargetName | undefined;
  crc?: 'add' | 'strip' | undefined;
  splitBlocks?: boolean | undefined;
  /** An M4A output gets this metadata, in place of that of the input's container. */
  metadata?: Metadata | undefined;
}

export interface Conversion {
  format: string;
  /** The frame count and the duration are those of the output. */
  frameCount: number;
  duration: number;
  /** This counts the damaged or truncated frames that were left out. */
  framesLeftOut: number;
  /** The warnings say what the output lacks or hides. */
  warnings: string[];
}

export async function convertSource(
  source: Source,
  task: Task,
  options: ConvertOptions,
  write: Write,
  openScratch: OpenScratch = memorySink,
): Promise<Conversion> {
  const m4a = options.to === M4A.id ? new M4aOutput(openScratch()) : undefined;
  const reading = open(source, task);
  const result: Conversion = { format: DEFAULT_TARGET.id, frameCount: 0, duration: 0, framesLeftOut: 0, warnings: [] };
  const warn = (message: string): unknown => result.warnings.includes(message) || result.warnings.push(message);
  const isWhole = !options.frames && !options.time;
  let reframer: Reframer | undefined;
  let lengthGuess: string | undefined;
  let lastIndex = 0;
  let startTime: number | undefined;
  const missing = new MissingCounter(1);
  const add = (item: Item): void => {
    const { framing } = reading.info;
    const keepsTags = isWhole && framing.id === (options.to ?? framing.id) && framing.keepsTags;
    if (isSegmentTag(item)) return;
    if (item.kind === 'tag' && keepsTags) write(item.bytes);
    else if (item.kind === 'tag' && m4a) m4a.addTag(item);
    if (item.kind === 'tag' && !keepsTags)
      warn(m4a ? 'Of the tags, only title, artist and album were kept.' : 'Tags were left out.');
    if (item.kind === 'gap' && isWhole) {
      const isJunk = item.code.endsWith('junk') && !item.causedBy;
      const isLostFrame = item.code === 'truncated-frame' && item.causedBy !== 'capture-edge';
      if (isJunk) warn('Junk was left out.');
      if (isLostFrame) result.framesLeftOut++;
    }
    if (item.missing && isSelected({ ...item, duration: 0 }, options)) missing.add(item);
    if (item.kind !== 'frame') return;
    lastIndex = item.index;
    reframer ??= new Reframer(targetFor(item, options));
    result.format = options.to ?? reframer.target.id;
    reframer.observe(item);
    lengthGuess ??= lengthGuessWarning(item.config);
    if (!isSelected(item, options)) return;
    const frames = convertFrame(item, reframer, options);
    if (frames.length) startTime ??= item.time;
    if (!m4a) for (const bytes of frames) write(bytes);
    else if (frames.length) m4a.add(frames, item, reframer.configFor(item));
    if (frames.length && !m4a && result.frameCount === 0 && lacksConfig(item, frames))
      warn(
        'The output starts without its layout or config, so players may refuse it. Start at a frame that has one, or use --to loas.',
      );
    if (frames.length && item.crcStatus === 'mismatch' && frames[0] !== item.bytes)
      warn('Frames that fail their CRC were kept without it. Run "aacscope repair" first to correct or drop them.');
    result.frameCount += frames.length;
    if (frames.length === 0) result.framesLeftOut++;
    if (frames.length) result.duration += item.duration;
  };
  await readEach(reading, add);
  const { rateGuess } = reading.info.container ?? {};
  if (rateGuess) warn(rateGuessWarning(rateGuess));
  if (lengthGuess) warn(lengthGuess);
  if (missing.sum) warn(missingWarning(missing.sum));
  if (m4a?.changesConfig) warn(CONFIG_CHANGE_WARNING);
  if (result.frameCount > 0) {
    const metadata = options.metadata ?? reading.info.metadata ?? {};
    // The priming lies in the first frames, so a later start has that much less of it.
    await m4a?.finish(write, { ...metadata, priming: Math.max(0, (metadata.priming ?? 0) - (startTime ?? 0)) });
    return result;
  }
  if (result.framesLeftOut > 0)
    throw new AacscopeError('damaged', 'Every frame is damaged. "aacscope check" says how.');
  throw new AacscopeError('usage', `No frame lies in that range: the frames are 0 to ${lastIndex}.`);
}

function missingWarning({ seconds, estimated, lowerBound, count, locations: [first] }: MissingAudio): string {
  const amount = `${lowerBound ? 'At least ' : estimated ? 'About ' : ''}${seconds.toFixed(3)} s of audio`;
  const place = `${count > 1 ? `in ${count} places from` : 'at'} ${clock(first?.time ?? 0)}`;
  return `${amount} is missing ${place}, so the output is shorter. "aacscope repair --conceal" keeps the timeline.`;
}

/** Says whether a frame was copied as it is, although it relies on a config or a PCE in an earlier frame. */
function lacksConfig(frame: Frame, frames: readonly Uint8Array[]): boolean {
  const { bytes, config, blocks } = frame;
  const hasOwnConfig = (framingOf(frame).configSource?.(frame) ?? 'own') === 'own';
  const hasLayout = config.channelConfiguration !== 0 || config.program || blocks?.[0]?.program;
  return frames[0] === bytes && !(hasOwnConfig && hasLayout);
}

function targetFor(frame: Frame, { to, crc }: ConvertOptions): Target {
  const own = PLAYABLE_FRAMINGS.find((framing) => framing === framingOf(frame));
  const wanted = to === M4A.id ? RAW : TARGETS.find(({ id }) => id === to);
  const target = wanted ?? (crc ? undefined : own) ?? DEFAULT_TARGET;
  if (crc === 'add' && !target.writer.canProtect)
    throw new AacscopeError('usage', 'Only ADTS has a CRC to add. Use --to adts.');
  return target;
}

/** The result is empty if the frame cannot be carried over. */
function convertFrame(frame: Frame, reframer: Reframer, { crc, splitBlocks }: ConvertOptions): Uint8Array[] {
  const framing = framingOf(frame);
  const isSameFraming = framing === reframer.target;
  const isProtected = crc ? crc === 'add' : isSameFraming && frame.crcChecks.length > 0;
  const isSplit = splitBlocks && frame.blockCount > 1;
  // Where not every frame has a config, frames are written afresh if they can be, so that any part of the output plays.
  const getsConfig = framing.configSource !== undefined && frame.units !== undefined;
  const keepsFraming = isSameFraming && !isSplit && !getsConfig && !hasWrongConfig(frame);
  const fault = frame.problems.find(({ code }) => severityOf(code) === 'error' && code !== 'sbr-crc-mismatch');
  const hasTrailingBytes = hasProblem(frame, 'trailing-bytes');
  // Cutting a protected frame takes a fresh CRC, which one with a fault must not get.
  const isCut = hasTrailingBytes && !(fault && isProtected);
  if (keepsFraming && !crc && !isCut) return [frame.bytes];

  if (fault && isProtected) {
    throw new AacscopeError(
      'damaged',
      `Frame ${frame.index} is damaged (${fault.code}), and a fresh CRC would hide that. Run "aacscope repair" first.`,
    );
  }
  if (hasProblem(frame, 'damaged-frame') || frame.causedBy) return [];
  const units = hasTrailingBytes ? bareBlocks(frame) : framing.accessUnits(frame);
  if (!units && frame.config.objectType === 0) return [];
  if (!units)
    throw new AacscopeError('unsupported', 'The units of this LATM multiplex cannot be found. Try FFmpeg on it.');
  const rebuilt = keepsFraming ? framing.rebuild?.(frame, units, isProtected) : undefined;
  return rebuilt ? [rebuilt] : reframer.wrap(frame, units, isProtected);
}

function bareBlocks({ bytes, blocks }: Frame): Uint8Array[] | undefined {
  return blocks?.map(({ start, end }) => new BitWriter().copy(bytes, start, end - start).finish());
}
