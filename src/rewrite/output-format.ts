// A repair keeps a stream's framing, unless another format is asked for. This file decides that, and says what is lost by it.

import type { Metadata } from '../items/metadata.js';
import { fileTypeOf, M4A, PLAYABLE_FRAMINGS } from '../read/formats.js';
import { count } from '../text/words.js';
import type { RepairOptions } from './repair-options.js';
import type { Survey } from './survey.js';
import { type Lack, lackNames, THE_TAGS } from './writers/lacks.js';

export const REPAIR_FORMATS = [...PLAYABLE_FRAMINGS, M4A] as const;

export type RepairFormat = (typeof REPAIR_FORMATS)[number];

/**
 * Returns the format that the output must have, or undefined if the input decides. `extension` is that of a name which the
 * user chose. A recording that has lost its index was meant for a player of MP4 files, so by default it becomes one again.
 */
export function formatFor({ report }: Survey, { to, only }: RepairOptions, extension = ''): RepairFormat | undefined {
  if (to || only) return REPAIR_FORMATS.find(({ id }) => id === to);
  const named = REPAIR_FORMATS.find(({ playsAs }) => playsAs.includes(extension));
  if (report.findings.some(({ code }) => code === 'no-index')) return named ?? M4A;
  return isM4a(named) ? named : undefined;
}

export function isM4a(format: RepairFormat | undefined): boolean {
  return format === M4A;
}

/** Says whether the input is a file of this format already. */
export function hasFormat({ report }: Survey, format: RepairFormat): boolean {
  return fileTypeOf(report).extension === format.extension;
}

/** Lists what a container has besides the audio, and what the output therefore lacks. */
export function leftOut(
  { info: { container }, report }: Survey,
  format: RepairFormat | undefined,
  { keepTags }: RepairOptions,
  lacks: readonly Lack[],
): string[] {
  const others = (container?.tracks.length ?? 1) - 1;
  const tracks = [
    ...(container?.hasVideo ? ['the video'] : []),
    ...(others > 0 ? [count(others, 'other audio track')] : []),
  ];
  if (!isM4a(format)) {
    const hasTag = keepTags && lacks.every(({ what }) => what !== THE_TAGS);
    return container ? [...tracks, `the container's ${hasTag ? '' : 'tags and '}timing`] : [];
  }
  const hasIndex = report.findings.every(({ code }) => code !== 'no-index');
  return [...tracks, ...(hasIndex ? lackNames(lacks) : ['any tags'])];
}

export function metadataFor({ info: { metadata = {} } }: Survey, { stripTags }: RepairOptions): Metadata {
  return stripTags ? { ...metadata, tags: [], chapters: [], unread: [] } : metadata;
}
