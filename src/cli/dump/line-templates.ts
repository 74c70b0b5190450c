// The lines of intact frames differ from their neighbours' in a few numbers. Filling those into a template costs a
// fraction of building and printing a record. A template is the format's own output for a record with marks in it.

import { type FrameRecord, frameRecord, playsWords } from '../../diagnose/frame-record.js';
import type { Frame } from '../../items/item.js';
import { crcHex } from '../../read/crc-kinds.js';
import { rounded } from '../../text/numbers.js';

type Slot = (frame: Frame) => number | string;

interface Template {
  /** The template fits frames that are like this one in all but its slots. */
  model: Frame;
  plays: string | undefined;
  /** These keys of the header have no slot. */
  fixedKeys: string[];
  /** A slot follows each piece of text but the last. */
  pieces: string[];
  slots: Slot[];
}

/** A mark is this number plus the number of its slot. No header field or description has so many digits. */
const MARK = 987_654_321_000;
const MARKS = /987654321(\d{3})/;
const MAX_TEMPLATES = 16;

/** Returns a function that gives what `print` gives for a frame's record. `print` must not pad or compute with values. */
export function templated(print: (record: FrameRecord) => string): (frame: Frame) => string {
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
  return (frame) => {
    if (!isPlain(frame)) return print(frameRecord(frame));
    const plays = playsWords(frame);
    const { pieces, slots } =
      templates.find((template) => template.plays === plays && fits(template, frame)) ?? newTemplate(frame, plays);
    let line = pieces[0] as string;
    for (let at = 0; at < slots.length; at++) line += `${(slots[at] as Slot)(frame)}${pieces[at + 1]}`;
    return line;
  };
}

function isPlain({ problems, crcChecks, blocks }: Frame): boolean {
  const hasSbrCrc = blocks?.some(({ sbr }) => sbr?.some(({ crc }) => crc));
  return problems.length === 0 && !hasSbrCrc && crcChecks.every(({ stored, computed }) => stored === computed);
}

function fits({ model, fixedKeys }: Template, frame: Frame): boolean {
  // The header's `id` is put into words, so it must be the same even where it has a slot.
  const isSameKind = model.config === frame.config && model.header.id === frame.header.id;
  const hasSameCrcs = model.crcStatus === frame.crcStatus && model.crcChecks.length === frame.crcChecks.length;
  return isSameKind && hasSameCrcs && hasSameElements(model, frame) && hasSameHeader(model, frame, fixedKeys);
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

function hasSameHeader({ header: a }: Frame, { header: b }: Frame, keys: readonly string[]): boolean {
  return Object.keys(a).length === Object.keys(b).length && keys.every((key) => a[key] === b[key]);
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
    varyingKeys.has(key) ? mark((frame) => frame.header[key] as number) : value,
  ]);
  const checks = record.crc.checks.map((check, at) => {
    const value = String(mark((frame) => crcHex(check.scope, frame.crcChecks[at]?.stored ?? 0)));
    return { ...check, stored: value, computed: value };
  });
  const parts = print({
    ...record,
    index: mark(({ index }) => index),
    offset: mark(({ offset }) => offset),
    length: mark(({ length }) => length),
    time: mark(({ time }) => rounded(time, 6)),
    header: Object.fromEntries(header),
    crc: { ...record.crc, checks },
  }).split(MARKS);
  return {
    model,
    plays,
    fixedKeys: Object.keys(model.header).filter((key) => !varyingKeys.has(key)),
    pieces: parts.filter((_, at) => at % 2 === 0),
    slots: parts.filter((_, at) => at % 2 === 1).map((slot) => marked[Number(slot)] as Slot),
  };
}
