// Changes framing or protection, and never the audio.
import { severityOf } from '../diagnose/finding-kinds.js';
import { isSelected, type Selection } from '../diagnose/selection.js';
import { isAdts } from '../stream/adts/frame.js';
import { type Frame, hasProblem, type Item } from '../stream/items.js';
import { StreamReader } from '../stream/read.js';
import type { Source } from '../stream/source.js';
import { AacscopeError } from '../text/error.js';
import { buildAdts, headerOf } from './adts-frame.js';
import { Reframer, type Target, unitsOf } from './reframer.js';
import type { Write } from './sink.js';

export interface ConvertOptions extends Selection {
  /** By default, LOAS stays LOAS and all else becomes ADTS. */
  to?: Target | undefined;
  crc?: 'add' | 'strip' | undefined;
  splitBlocks?: boolean | undefined;
}

export interface Conversion {
  format: Target;
  /** Of the output. */
  frameCount: number;
  duration: number;
  /** Damaged or cut frames that were left out. */
  framesLeftOut: number;
  /** What the output lacks or hides. */
  warnings: string[];
}

export async function convertSource(source: Source, options: ConvertOptions, write: Write): Promise<Conversion> {
  const reader = new StreamReader(source);
  const result: Conversion = { format: 'adts', frameCount: 0, duration: 0, framesLeftOut: 0, warnings: [] };
  const warn = (message: string): unknown => result.warnings.includes(message) || result.warnings.push(message);
  const isWhole = !options.frames && !options.time;
  let reframer: Reframer | undefined;
  let last = 0;
  const add = (item: Item): void => {
    const keepsTags = isWhole && (options.to ?? 'adts') === 'adts' && reader.info.format === 'adts';
    if (item.kind === 'tag' && keepsTags) write(item.bytes);
    else if (item.kind === 'tag') warn('Tags were left out.');
    if (item.kind === 'gap' && item.code.endsWith('junk') && isWhole && !item.causedBy) warn('Junk was left out.');
    if (item.kind === 'gap' && item.code === 'truncated-frame' && isWhole && item.causedBy !== 'capture-edge')
      result.framesLeftOut++;
    if (item.kind !== 'frame') return;
    last = item.index;
    if (!reframer) result.format = targetFor(item, options);
    reframer ??= new Reframer(result.format);
    reframer.observe(item);
    if (!isSelected(item, options)) return;
    const frames = convertFrame(item, result.format, reframer, options);
    for (const bytes of frames) write(bytes);
    if (frames.length && result.frameCount === 0 && lacksConfig(item, frames))
      warn(
        'The output starts without its layout or config, so players may refuse it. Start at a frame that has one, or use --to loas.',
      );
    if (frames.length && item.crcStatus === 'mismatch' && frames[0] !== item.bytes)
      warn('Frames that fail their CRC were kept without it. Run "aacscope repair" first to correct or drop them.');
    result.frameCount += frames.length;
    if (frames.length === 0) result.framesLeftOut++;
    if (frames.length) result.duration += item.duration;
  };
  await reader.readAll(add);
  if (result.frameCount > 0) return result;
  if (result.framesLeftOut > 0)
    throw new AacscopeError('damaged', 'Every frame is damaged. "aacscope check" says how.');
  throw new AacscopeError('usage', `No frame lies in that range: the frames are 0 to ${last}.`);
}

/** Whether a frame that is copied as it is relies on one before it. */
function lacksConfig({ bytes, config, blocks, header }: Frame, frames: readonly Uint8Array[]): boolean {
  return (
    frames[0] === bytes &&
    (header.useSameStreamMux === 1 || (config.channelConfiguration === 0 && !config.program && !blocks?.[0]?.program))
  );
}

function targetFor({ context }: Frame, { to, crc }: ConvertOptions): Target {
  const target = to ?? (context.format === 'loas' && !crc ? 'loas' : 'adts');
  if (crc === 'add' && target !== 'adts')
    throw new AacscopeError('usage', 'Only ADTS has a CRC to add. Use --to adts.');
  return target;
}

/** Empty if the frame cannot be carried over. */
function convertFrame(frame: Frame, target: Target, reframer: Reframer, options: ConvertOptions): Uint8Array[] {
  const { crc, splitBlocks } = options;
  const isProtected = crc ? crc === 'add' : isAdts(frame) && frame.crcChecks.length > 0 && target === 'adts';
  const isSplit = splitBlocks && frame.blockCount > 1;
  // LOAS is written afresh where it can be, so that every frame has a config and any part of it plays.
  const keepsFraming = frame.context.format === target && !isSplit && (target !== 'loas' || !frame.units);
  if (keepsFraming && !crc) return [frame.bytes];

  const fault = frame.problems.find(({ code }) => severityOf(code) === 'error' && code !== 'sbr-crc-mismatch');
  if (fault && isProtected) {
    throw new AacscopeError(
      'damaged',
      `Frame ${frame.index} is damaged (${fault.code}), and a fresh CRC would hide that. Run "aacscope repair" first.`,
    );
  }
  if (hasProblem(frame, 'damaged-frame') || frame.causedBy) return [];
  const units = unitsOf(frame);
  if (!units && frame.config.objectType === 0) return [];
  if (!units)
    throw new AacscopeError('unsupported', 'The units of this LATM multiplex cannot be found. Try FFmpeg on it.');
  return keepsFraming && isAdts(frame) && units.length <= 4
    ? [buildAdts(headerOf(frame), units, isProtected)]
    : reframer.wrap(frame, units, isProtected);
}
