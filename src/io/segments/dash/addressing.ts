// This file says where the segments of one representation are: by a template, in a list, or as one whole file.

import type { XmlElement } from '@rgrove/parse-xml';
import { isAddress } from '../../network/address.js';
import { type ByteRange, type Part, soundRange } from '../listing.js';
import { attributeOf, brokenMpd, childrenOf, inherited, integerOf, type Levels, tooMany } from './elements.js';

export interface Addressing {
  /** These are the SegmentTemplate, SegmentList or SegmentBase elements that apply. */
  elements: Levels;
  init: Part | undefined;
  /** A list or a whole file has this many segments, while a template has no end. */
  count: number;
  isWholeFile: boolean;
  /** The index counts the period's segments from 0, and the time is in the ticks of its timeline. */
  partAt(index: number, time: bigint): Part;
}

const KINDS = ['SegmentTemplate', 'SegmentList', 'SegmentBase'];
/** Every segment has its own copy of its name. */
const MAX_NAME_LENGTH = 4096;

export function addressingOf(levels: Levels): Addressing {
  const [kind = ''] = levels.flatMap((level) => KINDS.filter((name) => childrenOf(level, name).length > 0));
  const elements = levels.flatMap((level) => childrenOf(level, kind).slice(0, 1));
  const base = levels.reduceRight((outer, level) => resolved(childrenOf(level, 'BaseURL')[0]?.text.trim(), outer), '');
  const partOf = ({ attributes }: XmlElement, uri: string, range: string): Part => ({
    uri: resolved(attributes[uri], base),
    range: rangeOf(attributes[range]),
  });
  const values = { RepresentationID: attributeOf(levels, 'id'), Bandwidth: attributeOf(levels, 'bandwidth') };
  const named = (template: string, more = {}): Part => ({
    uri: resolved(filledIn(template, { ...values, ...more }), base),
    range: undefined,
  });
  const [media, initTemplate] = [attributeOf(elements, 'media'), attributeOf(elements, 'initialization')];
  const [section] = inherited(elements, 'Initialization');
  const init = initTemplate ? named(initTemplate) : section && partOf(section, 'sourceURL', 'range');

  if (media) {
    const first = startNumberOf(elements);
    const partAt = (index: number, time: bigint): Part => named(media, { Number: first + BigInt(index), Time: time });
    return { elements, init, count: Number.POSITIVE_INFINITY, isWholeFile: false, partAt };
  }
  const list = inherited(elements, 'SegmentURL');
  if (kind === 'SegmentList') {
    const partAt = (index: number): Part => partOf(list[index] as XmlElement, 'media', 'mediaRange');
    return { elements, init, count: list.length, isWholeFile: false, partAt };
  }
  if (!base) throw brokenMpd('gives no address for the segments of its audio');
  const partAt = (): Part => ({ uri: base, range: undefined });
  return { elements, init: init?.uri === base ? undefined : init, count: 1, isWholeFile: true, partAt };
}

export function startNumberOf(elements: Levels): bigint {
  return integerOf(elements, 'startNumber') ?? 1n;
}

/** Puts values in the places of identifiers such as $Number%05d$. */
function filledIn(template: string, values: Readonly<Record<string, string | bigint | undefined>>): string {
  let length = template.length;
  return template.replace(
    /\$(?:(RepresentationID|Bandwidth|Number|Time)(?:%0?(\d{0,2})d)?)?\$/g,
    (written, name, width) => {
      const value = name ? `${values[name] ?? written}`.padStart(Number(width ?? 0), '0') : '$';
      length += value.length;
      if (length > MAX_NAME_LENGTH) throw tooMany(MAX_NAME_LENGTH, 'characters in a name');
      return value;
    },
  );
}

/** Resolves a reference against a base that may itself be relative, to an address or to a folder (RFC 3986, section 5.2). */
function resolved(reference: string | undefined, base: string): string {
  if (!reference) return base;
  if (base.length + reference.length > MAX_NAME_LENGTH) throw tooMany(MAX_NAME_LENGTH, 'characters in a name');
  if (isAddress(reference) || reference.startsWith('//')) return reference;
  const [, server = '', path = ''] = /^((?:[a-z][a-z\d+.-]*:)?\/\/[^/?#]*)?([^?#]*)/i.exec(base) ?? [];
  const folder = reference.startsWith('/') ? '' : path.slice(0, path.lastIndexOf('/') + 1) || (server && '/');
  return server + folder + reference;
}

/** Both ends of a range belong to it. */
function rangeOf(text: string | undefined): ByteRange | undefined {
  if (text === undefined) return undefined;
  const [, first, last] = /^\s*(\d+)-(\d*)\s*$/.exec(text) ?? [];
  return soundRange(Number(first), (last ? Number(last) + 1 : Number.MAX_SAFE_INTEGER) - Number(first));
}
