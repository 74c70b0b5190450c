// A conversion changes the framing or the CRC protection, and never the audio.

import type { AudioProperties } from '../aac/audio-properties.js';
import { MissingCounter } from '../diagnose/checks/missing-audio.js';
import { severityOf } from '../diagnose/findings/kinds.js';
import { guessedAudio, rateGuessWarning } from '../diagnose/rate-guess.js';
import type { MissingAudio } from '../diagnose/report.js';
import { hasWrongConfig, lengthGuessWarning } from '../framings/config-claims.js';
import type { Target } from '../framings/framing.js';
import { type Frame, hasProblem, type Item, type ProblemCode } from '../items/item.js';
import type { Source } from '../items/source.js';
import { AS_IT_DECODES, type Played } from '../playout/played.js';
import { playout } from '../playout/playout.js';
import { framingOf, M4A, PLAYABLE_FRAMINGS, playableFramingOf, TARGETS, type TargetName } from '../read/formats.js';
import type { StreamInfo } from '../read/info.js';
import { open, readEach } from '../read/open.js';
import type { Task } from '../read/task.js';
import { isSelected, type Selection } from '../records/selection.js';
import { AacscopeError } from '../text/error.js';
import { clock } from '../text/numbers.js';
import { memorySink, type OpenScratch, type Write } from './sink.js';
import { TimeMap } from './time-map.js';
import { type FrameOptions, FrameWriter } from './writers/frames.js';
import { lackWarnings } from './writers/lacks.js';
import { M4aWriter } from './writers/m4a.js';
import { plainWriter } from './writers/tagged.js';
import type { Writer } from './writers/writer.js';

const [DEFAULT_TARGET] = PLAYABLE_FRAMINGS;

export const REPEAT_DROPPED = 'Audio that came twice was left out the second time.';

const CRC_DROPPED =
  'Frames that fail their CRC were kept without it. Run "aacscope repair" first to correct or drop them.';

export interface ConvertOptions extends Selection {
  /** By default, LOAS stays LOAS and all else becomes ADTS. */
  to?: TargetName | undefined;
  crc?: 'add' | 'strip' | undefined;
  splitBlocks?: boolean | undefined;
  /** The tags, the cover and the chapters go into ADTS as ID3v2. */
  keepTags?: boolean | undefined;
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

type CountingWriter = Writer & { readonly frameCount: number };

/** Returns a writer of frames that each play by themselves: in the target's framing or, with no target, in an M4A file. */
export function convertingWriter(
  target: Target | undefined,
  options: FrameOptions,
  write: Write,
  openScratch: OpenScratch,
): CountingWriter {
  if (!target) return new M4aWriter(write, openScratch());
  return plainWriter(target, { ...options, isTidy: true }, write, openScratch);
}

export async function convertSource(
  source: Source,
  task: Task,
  options: ConvertOptions,
  write: Write,
  openScratch: OpenScratch = memorySink,
): Promise<Conversion> {
  const reading = open(source, task);
  let converter: Converter | undefined;

  const stage = playout(AS_IT_DECODES, (played) => {
    // The input's framing is known once the playout has seen a frame.
    converter ??= new Converter(reading.info, options, write, openScratch);
    converter.add(played);
  });
  await readEach(reading, (item) => stage.add(item));
  stage.flush();
  return (converter as Converter).finish();
}

/** A converter hands the selected part of what plays to a writer, and says what the output lacks or hides. */
class Converter {
  readonly #info: StreamInfo;
  readonly #options: ConvertOptions;

  readonly #target: Target | undefined;
  readonly #writer: CountingWriter;
  readonly #isWhole: boolean;
  readonly #warnings = new Set<string>();
  readonly #times = new TimeMap();
  readonly #missing = new MissingCounter(1);
  #guessed: AudioProperties | undefined;
  #lastIndex = 0;

  #duration = 0;

  #framesLost = 0;

  constructor(info: StreamInfo, options: ConvertOptions, write: Write, openScratch: OpenScratch) {
    const target = targetFor(info, options);
    this.#info = info;
    this.#options = options;

    this.#target = target;
    this.#isWhole = !options.frames && !options.time;
    const keepsTags = this.#isWhole && target === info.framing && target.keepsTags;
    const writesTag = options.keepTags && (!keepsTags || info.container !== undefined);
    this.#writer = convertingWriter(target, { ...options, keepsTags, writesTag }, write, openScratch);
  }

  add(played: Played): void {
    const { item, frames } = played;
    const before = this.#writer.frameCount;
    if (item.kind === 'frame') this.#addFrame(item, played);
    else this.#addOther(item, played);
    // A damaged frame may have been copied, although it does not play.
    const isWritten = item.kind === 'frame' && this.#writer.frameCount > before;
    this.#times.add(played, isWritten ? (frames.length > 0 ? frames : [item]) : []);
  }

  #addOther(item: Exclude<Item, Frame>, played: Played): void {
    this.#writer.add(played);
    if (!isSelected({ ...item, duration: 0 }, this.#options)) return;
    this.#missing.add(item);

    if (item.kind !== 'gap' || !this.#isWhole) return;
    if (item.code.endsWith('junk') && !item.causedBy) this.#warnings.add('Junk was left out.');
    if (item.code === 'truncated-frame' && played.fate === 'lost') this.#framesLost++;
  }

  async finish(): Promise<Conversion> {
    const { frameCount } = this.#writer;
    if (frameCount === 0 && this.#warnings.has(REPEAT_DROPPED))
      throw new AacscopeError(
        'usage',
        'That range holds only audio that came before. Choose the frames where it first comes.',
      );
    if (frameCount === 0 && this.#framesLost > 0)
      throw new AacscopeError('damaged', 'Every frame is damaged. "aacscope check" says how.');
    if (frameCount === 0)
      throw new AacscopeError('usage', `No frame lies in that range: the frames are 0 to ${this.#lastIndex}.`);
    const metadata = this.#times.moved(this.#info.metadata ?? {}, !this.#target);
    const { leftOut, lacks = [], caveats = [] } = await this.#writer.finish(metadata);
    const [guessed, missing] = [this.#guessed, this.#missing.sum];
    return {
      format: this.#target?.id ?? M4A.id,
      frameCount,
      duration: this.#duration,
      framesLeftOut: this.#framesLost,
      warnings: [
        ...leftOut,
        ...lackWarnings(lacks, (purpose) => `${purpose}: give -o a name that ends in .m4a.`),
        ...this.#warnings,
        ...(guessed ? [rateGuessWarning(guessed)] : []),
        ...(missing ? [missingWarning(missing)] : []),
        ...caveats,
      ],
    };
  }

  #addFrame(frame: Frame, played: Played): void {
    const writer = this.#writer;
    this.#lastIndex = frame.index;
    const isWanted = isSelected(frame, this.#options);
    if (isWanted && played.fate === 'repeat') this.#warnings.add(REPEAT_DROPPED);
    if (!isWanted || played.fate === 'repeat') {
      // The writer must see every frame, since a layout may come in one that is left out.
      writer.add({ ...played, frames: [] });
      return;
    }
    const before = writer.frameCount;
    if (writer instanceof FrameWriter && played.fixes.length > 0 && this.#copiesAsItIs(frame)) writer.copy(frame);
    else {
      this.#checkFault(frame);
      writer.add(played);
      if (writer.frameCount === before) {
        this.#framesLost++;
        return;
      }
      this.#noteChanges(frame, played);
    }

    this.#duration += frame.duration;
  }

  /** Where nothing is asked of a frame with a header of its own, its faults stay plain to see. A stated config is written. */
  #copiesAsItIs(frame: Frame): boolean {
    const { crc, splitBlocks } = this.#options;
    const framing = framingOf(frame);
    const isAsked = crc || (splitBlocks && frame.blockCount > 1) || (hasWrongConfig(frame) && !frame.config.overrules);
    return framing === this.#target && !framing.configSource && !isAsked;
  }

  #checkFault(frame: Frame): void {
    const { crc } = this.#options;
    const isProtected = crc ? crc === 'add' : framingOf(frame) === this.#target && frame.crcChecks.length > 0;
    // A wrong header whose CRC holds is a fault of the writer, and no damage that a fresh CRC could hide.
    const isHidden = (code: ProblemCode): boolean =>
      code !== 'sbr-crc-mismatch' && !(code === 'wrong-header-field' && frame.crcStatus === 'ok');
    const fault = frame.problems.find(({ code }) => severityOf(code) === 'error' && isHidden(code));
    if (!fault || !isProtected) return;
    throw new AacscopeError(
      'damaged',
      `Frame ${frame.index} is damaged (${fault.code}), and a fresh CRC would hide that. Run "aacscope repair" first.`,
    );
  }

  #noteChanges(frame: Frame, { frames }: Played): void {
    if (frames[0] !== frame || frame.config.overrules || hasProblem(frame, 'wrong-header-field'))
      this.#warnings.add('Wrong headers were put right.');
    const lengthGuess = lengthGuessWarning(frame.config);
    if (lengthGuess) this.#warnings.add(lengthGuess);
    if (frame.crcStatus === 'mismatch') this.#warnings.add(CRC_DROPPED);
    this.#guessed = guessedAudio(this.#guessed, frame);
  }
}

function missingWarning({ seconds, estimated, lowerBound, count, locations: [first] }: MissingAudio): string {
  const amount = `${lowerBound ? 'At least ' : estimated ? 'About ' : ''}${seconds.toFixed(3)} s of audio`;
  const place = `${count > 1 ? `in ${count} places from` : 'at'} ${clock(first?.time ?? 0)}`;
  return `${amount} is missing ${place}, so the output is shorter. "aacscope repair --conceal" keeps the timeline.`;
}

/** Returns the framing of the output, or undefined for M4A. */
function targetFor(info: StreamInfo, { to, crc }: ConvertOptions): Target | undefined {
  const wanted = TARGETS.find(({ id }) => id === to);
  const target = to ? wanted : ((crc ? undefined : playableFramingOf(info)) ?? DEFAULT_TARGET);
  if (crc === 'add' && !target?.writer.canProtect)
    throw new AacscopeError('usage', 'Only ADTS has a CRC to add. Use --to adts.');
  return target;
}
