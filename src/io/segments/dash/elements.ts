// This file parses an MPD, and reads the values of its elements, which inherit from those around them.

import { parseXml, XmlElement, XmlError } from '@rgrove/parse-xml';
import { AacscopeError } from '../../../text/error.js';
import { xmlRootOf } from '../../../text/xml-root.js';

/** These elements inherit from each other. The innermost comes first. */
export type Levels = readonly XmlElement[];

/** This many tags list the segments of several days, and the parser keeps an object for each. */
const MAX_TAGS = 300_000;

const DURATION = /^P(?:(\d+)Y)?(?:(\d+)M)?(?:(\d+)D)?(?:T(?:([\d.]+)H)?(?:([\d.]+)M)?(?:([\d.]+)S)?)?$/;
const DAY = 86_400;
const DURATION_UNITS = [365 * DAY, 30 * DAY, DAY, 3600, 60, 1];

export function parseMpd(text: string): XmlElement {
  const root = xmlRootOf(text);
  if (root?.name !== 'MPD') throw new AacscopeError('not-aac', 'This is no DASH manifest. Check the address.');
  if (root.hasDoctype)
    throw new AacscopeError(
      'unsupported',
      'This DASH manifest has a DOCTYPE, whose entities can grow without bounds. Take that out, since no player needs it.',
    );
  if (text.split('<', MAX_TAGS + 1).length > MAX_TAGS) throw tooMany(MAX_TAGS, 'tags');
  try {
    return parseXml(text).root as XmlElement;
  } catch (error) {
    // Elements that are nested very deeply overflow the parser's stack.
    const fault = error instanceof XmlError ? `breaks the rules of XML in line ${error.line}` : 'is nested too deeply';
    throw brokenMpd(fault);
  }
}

export function isDynamic(mpd: XmlElement): boolean {
  return attributeOf([mpd], 'type') === 'dynamic';
}

export function brokenMpd(fault: string): AacscopeError {
  return new AacscopeError('unreadable', `This DASH manifest ${fault}. Get it again.`);
}

export function tooMany(limit: number, things: string): AacscopeError {
  return new AacscopeError(
    'limit',
    `This DASH manifest has over ${limit} ${things}. Check a shorter part of the stream.`,
  );
}

/** A manifest of many representations asks each of their parents for the same children again and again. */
const CHILDREN = new WeakMap<XmlElement, Map<string, XmlElement[]>>();

/** Returns the children of this name, under any prefix. */
export function childrenOf(element: XmlElement, name: string): XmlElement[] {
  let byName = CHILDREN.get(element);
  if (!byName) {
    byName = new Map();
    for (const child of element.children) {
      if (!(child instanceof XmlElement)) continue;
      const local = child.name.slice(child.name.indexOf(':') + 1);
      if (!byName.get(local)?.push(child)) byName.set(local, [child]);
    }
    CHILDREN.set(element, byName);
  }
  return byName.get(name) ?? [];
}

/** Returns the children of this name in the innermost level that has any. */
export function inherited(levels: Levels, name: string): XmlElement[] {
  return levels.map((level) => childrenOf(level, name)).find(({ length }) => length > 0) ?? [];
}

export function attributeOf(levels: Levels, name: string): string | undefined {
  return levels.find(({ attributes }) => name in attributes)?.attributes[name]?.trim();
}

/** Times may be too large for a number to be exact, and go into the names of segments. */
export function integerOf(levels: Levels, name: string): bigint | undefined {
  const text = attributeOf(levels, name) ?? '';
  return /^-?\d{1,20}$/.test(text) ? BigInt(text) : undefined;
}

/** Reads a duration of ISO 8601, such as PT1M5.5S. */
export function secondsOf(element: XmlElement, name: string): number | undefined {
  const parts = DURATION.exec(attributeOf([element], name) ?? '');
  const seconds = parts
    ? DURATION_UNITS.reduce((sum, unit, at) => sum + unit * Number(parts[at + 1] ?? 0), 0)
    : Number.NaN;
  return Number.isFinite(seconds) ? seconds : undefined;
}

/** Reads a date in milliseconds. One without a time zone is in UTC. */
export function dateOf(element: XmlElement, name: string): number | undefined {
  const date = Date.parse((attributeOf([element], name) ?? '').replace(/T[\d:.]+$/, '$&Z'));
  return Number.isNaN(date) ? undefined : date;
}
