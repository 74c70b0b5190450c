import type { SyntaxNode } from '../bits/field-tree.js';
import type { AdifHeader } from '../framings/adif/header.js';
import type { AdtsHeader } from '../framings/adts/header.js';
import type { DabPlusHeader } from '../framings/dabplus/header.js';
import type { LoasHeader } from '../framings/loas/frame.js';
import { PACKETS, RAW } from '../framings/raw/framing.js';
import type { Frame as FrameItem } from '../items/item.js';
import { framingOf } from '../read/formats.js';
import { open } from '../read/open.js';
import { syntaxOf } from '../read/syntax.js';
import { Task } from '../read/task.js';
import { type FrameRecord, frameRecord } from '../records/frame-record.js';
import { type SpectrumRecord, spectrumRecords } from '../records/spectrum-record.js';
import { openInput } from './input.js';
import { checkedOptions, FLAG, READ_RULES } from './options.js';
import type { AnyInput, Bytes, InputOptions } from './types.js';

export interface FrameOptions extends InputOptions {
  /** If this is set, each frame has its `syntax` tree. */
  syntax?: boolean | undefined;
  /** If this is set, each frame has its `spectrum`. */
  spectrum?: boolean | undefined;
}

/** A frame holds what `aacscope dump` prints, and the frame's bytes. */
export interface Frame extends FrameRecord {
  bytes: Uint8Array;
  /** This is the tree of all the frame's fields, if it was asked for. */
  syntax?: SyntaxNode[];
  /** These are the levels of each channel's bands, if they were asked for. They are null if the payload cannot be read. */
  spectrum?: SpectrumRecord[] | null;
}

/** A test of `framing` narrows `header` to that framing's fields. The header of a `raw` frame holds its track's config. */
export type ParsedFrame = Frame & { bytes: Bytes } & (
    | { framing: 'adts'; header: AdtsHeader }
    | { framing: 'loas'; header: LoasHeader }
    | { framing: 'adif'; header: AdifHeader }
    | { framing: 'dabplus'; header: DabPlusHeader }
    | { framing: 'raw' }
  );

/** An option that is known to be set makes its key certain. */
type Asked<Options> = (Options extends { syntax: true } ? Required<Pick<Frame, 'syntax'>> : unknown) &
  (Options extends { spectrum: true } ? Required<Pick<Frame, 'spectrum'>> : unknown);

const RULES = { ...READ_RULES, syntax: FLAG, spectrum: FLAG };

/** Yields the frames of a stream, in constant memory. Tags and junk are passed over; `check` reports them. */
export function readFrames<Options extends FrameOptions & ({ syntax: true } | { spectrum: true })>(
  input: AnyInput,
  options: Options,
): AsyncGenerator<ParsedFrame & Asked<Options>, void>;
export function readFrames(input: AnyInput, options?: FrameOptions): AsyncGenerator<ParsedFrame, void>;
export async function* readFrames(input: AnyInput, given: FrameOptions = {}): AsyncGenerator<ParsedFrame, void> {
  const options = checkedOptions(given, RULES);
  const task = new Task(options);
  for await (const batch of open(openInput(input, options, task), task, { isPrinted: true }).batches) {
    for (const item of batch) {
      await task.pause();
      if (item.kind === 'frame') yield parsedFrame(item, options);
    }
  }
  task.finish();
}

function parsedFrame(frame: FrameItem, { syntax, spectrum }: FrameOptions): ParsedFrame {
  const framing = framingOf(frame);
  const added = { framing: (framing === PACKETS ? RAW : framing).id, bytes: frame.bytes };
  const parsed = Object.assign(frameRecord(frame), added) as ParsedFrame;
  if (syntax) parsed.syntax = syntaxOf(frame);
  if (spectrum) parsed.spectrum = spectrumRecords(frame);
  return parsed;
}
