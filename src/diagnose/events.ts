// This file reports a stream's events as they happen, for `check --follow`. An event's keys are a public contract.

import { type AudioDescription, type AudioProperties, describeAudio } from '../aac/audio-properties.js';
import type { FindingCode } from '../items/finding-code.js';
import { audioPropertiesOf } from '../items/frame-audio.js';
import type { Frame, Item, Place } from '../items/item.js';
import { isHabitCode } from '../items/item.js';
import type { SegmentPlace } from '../items/playlist.js';
import type { StreamInfo } from '../read/info.js';
import { rounded } from '../text/numbers.js';
import { severityOf } from './findings/kinds.js';
import { SCHEMA_VERSION, type Severity } from './report.js';
import { rootProblems } from './root-problems.js';
import { changeWords, Segments } from './segments.js';
import { detailsOf } from './tally.js';

type EventDetails =
  | ({ event: 'start'; station?: string } & AudioDescription)
  | ({ event: 'config-change'; detail: string } & AudioDescription)
  | { event: 'title'; title: string }
  | { event: 'damage'; code: FindingCode; severity: Severity; detail?: string };

export type StreamEvent = {
  schemaVersion: typeof SCHEMA_VERSION;
  frame: number;
  offset: number;
  time: number;
  mediaSegment?: SegmentPlace;
} & EventDetails;

/** The start event waits at most this many frames for the SBR header that tells HE-AAC v1 from v2. */
const MAX_UNSURE_FRAMES = 32;

export class EventWatcher {
  readonly #info: StreamInfo;
  readonly #emit: (event: StreamEvent) => void;
  readonly #segments = new Segments(0, (place, from, to) =>
    this.#send(place, { event: 'config-change', detail: changeWords(from, to), ...describeAudio(to) }),
  );
  #first: Frame | undefined;
  #hasStarted = false;
  #title: string | undefined;

  constructor(info: StreamInfo, emit: (event: StreamEvent) => void) {
    this.#info = info;
    this.#emit = emit;
  }

  add(item: Item): void {
    if (item.kind === 'frame') {
      this.#addFrame(item);
      return;
    }
    const { title, detail } = detailsOf(item);
    if (title && title !== this.#title) this.#send(item, { event: 'title', title });
    this.#title = title ?? this.#title;
    if (item.code && !('causedBy' in item && item.causedBy)) this.#damage(item, item.code, detail);
  }

  #addFrame(frame: Frame): void {
    this.#first ??= frame;
    const audio = this.#hasStarted ? undefined : audioPropertiesOf(frame);
    if (audio && (areToolsKnown(audio) || frame.index >= MAX_UNSURE_FRAMES)) {
      const { station } = this.#info;
      this.#hasStarted = true;
      this.#send(this.#first, { event: 'start', ...(station && { station }), ...describeAudio(audio) });
    }
    this.#segments.add(frame);
    if (frame.problems.length) for (const { code, detail } of rootProblems(frame)) this.#damage(frame, code, detail);
  }

  #damage(place: Place, code: FindingCode, detail: string | undefined): void {
    const severity = severityOf(code);
    if (severity !== 'note' && code !== 'padding' && !isHabitCode(code))
      this.#send(place, { event: 'damage', code, severity, ...(detail && { detail }) });
  }

  #send({ index, offset, time, mediaSegment }: Place, details: EventDetails): void {
    this.#emit({
      schemaVersion: SCHEMA_VERSION,
      ...details,
      frame: index,
      offset,
      time: rounded(time, 6),
      ...(mediaSegment && { mediaSegment }),
    });
  }
}

function areToolsKnown({ sbr, ps, coreChannels }: AudioProperties): boolean {
  return sbr === false || (sbr === true && (ps !== undefined || coreChannels !== 1));
}
