// The lines of intact frames differ from their neighbours' in a few numbers. Filling those into a template costs a
// fraction of building and printing a record. A template is the format's own output for a record with marks in it.

import type { Frame } from '../../items/item.js';
import { type FrameRecord, frameRecord, playsWords, TIME_DECIMALS } from '../../records/frame-record.js';
import type { LinePrinter } from './formatter.js';

/** A slot prints one value of a frame. */
type Slot = LinePrinter;

interface Template {
  /** The template fits frames that are like this one in all but its slots. */
  model: Frame;
  plays: string | undefined;
  /** These are the values of the header in order, with undefined for each that has a slot. */
  fixedValues: (number | undefined)[];
  /** A slot follows each piece of text but the last. */
  pieces: Uint8Array[];
  slots: Slot[];
}

/** A mark is this number plus the number of its slot. No header field or description has so many digits. */
const MARK = 987_654_321_000;
const MARKS = /987654321(\d{3})/;
const MAX_TEMPLATES = 16;

/** Returns a printer that prints what `print` gives for a frame's record. `print` must not pad or compute with values. */
export function templated(print: (record: FrameRecord) => string): LinePrinter {
  const templates: Template[] = [];
  const varyingKeys = new Set<string>();
  const newTemplate = (frame: Frame, plays: string | undefined): Template => {
    const before = templates[0]?.model.header ?? frame.header;
    for (const [key, value] of Object.entries(frame.header)) if (before[key] !== value) varyingKeys.add(key);
    const template = templateOf(frame, plays, varyingKeys, print);
    templates.unshift(template);
    templates.splice(MAX_TEMPLATES);
    return template;
  };
  return (frame, output) => {
    if (!isPlain(frame)) return output.add(print(frameRecord(frame)));
    const plays = playsWords(frame);
    const { pieces, slots } =
      templates.find((template) => template.plays === plays && fits(template, frame)) ?? newTemplate(frame, plays);
    for (let at = 0; at < pieces.length; at++) {
      output.addBytes(pieces[at] as Uint8Array);
      slots[at]?.(frame, output);
    }
  };
}

function isPlain({ problems, crcChecks, blocks }: Frame): boolean {
  const hasSbrCrc = blocks?.some(({ sbr }) => sbr?.some(({ crc }) => crc));
  return problems.length === 0 && !hasSbrCrc && crcChecks.every(({ stored, computed }) => stored === computed);
}

function fits({ model, fixedValues }: Template, frame: Frame): boolean {
  // The header's `id` is put into words, so it must be the same even where it has a slot.
  const isSameKind = model.config === frame.config && model.header.id === frame.header.id;
  if (model.frameTypes?.[0] !== frame.frameTypes?.[0]) return false;
  const hasSameCrcs = model.crcStatus === frame.crcStatus && model.crcChecks.length === frame.crcChecks.length;
  return isSameKind && hasSameCrcs && hasSameElements(model, frame) && hasValues(frame.header, fixedValues);
}

function hasSameElements({ blocks: a }: Frame, { blocks: b }: Frame): boolean {
  if (!a || !b) return a === b;
  return (
    a.length === b.length &&
    a.every(({ elements }, block) => {
      const others = b[block]?.elements;
      return elements.length === others?.length && elements.every(({ name }, at) => name === others[at]?.name);
    })
  );
}

function hasValues(header: Frame['header'], values: readonly (number | undefined)[]): boolean {
  let at = 0;
  for (const key in header) if (header[key] !== (values[at++] ?? header[key])) return false;
  return at === values.length;
}

function templateOf(
  model: Frame,
  plays: string | undefined,
  varyingKeys: ReadonlySet<string>,
  print: (record: FrameRecord) => string,
): Template {
  const marked: Slot[] = [];
  const mark = (slot: Slot): number => MARK + marked.push(slot) - 1;
  const record = frameRecord(model);
  const header = Object.entries(model.header).map(([key, value]): [string, number] => [
    key,
    varyingKeys.has(key) ? mark((frame, output) => output.addDigits(frame.header[key] as number)) : value,
  ]);
  const checks = record.crc.checks.map((check, at) => {
    const value = String(
      mark(({ crcChecks }, output) => output.addDigits(crcChecks[at]?.stored ?? 0, 16, check.stored.length)),
    );
    return { ...check, stored: value, computed: value };
  });
  const parts = print({
    ...record,
    index: mark(({ index }, output) => output.addDigits(index)),
    offset: mark(({ offset }, output) => output.addDigits(offset)),
    length: mark(({ length }, output) => output.addDigits(length)),
    time: mark(({ time }, output) => output.addDecimal(time, TIME_DECIMALS)),
    header: Object.fromEntries(header),
    crc: { ...record.crc, checks },
  }).split(MARKS);
  return {
    model,
    plays,
    fixedValues: Object.entries(model.header).map(([key, value]) => (varyingKeys.has(key) ? undefined : value)),
    pieces: parts.filter((_, at) => at % 2 === 0).map((piece) => Buffer.from(piece)),
    slots: parts.filter((_, at) => at % 2 === 1).map((slot) => marked[Number(slot)] as Slot),
  };
}
