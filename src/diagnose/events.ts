// This file reports a stream's events as they happen, for `check --follow`. An event's keys are a public contract.

import { type AudioDescription, type AudioProperties, describeAudio } from '../aac/audio-properties.js';
import type { FindingCode } from '../items/finding-code.js';
import { audioPropertiesOf } from '../items/frame-audio.js';
import type { Frame, Place } from '../items/item.js';
import type { SegmentPlace } from '../items/playlist.js';
import type { StreamInfo } from '../read/info.js';
import { rounded } from '../text/numbers.js';
import type { Listener, Raise } from './check.js';
import { isSuspect } from './crc/explanation.js';
import { isIncident, severityOf } from './findings/kinds.js';
import { SCHEMA_VERSION, type Severity } from './report.js';
import { rootProblems } from './root-problems.js';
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
  packet?: number;
} & EventDetails;

/** The start event waits at most this many frames for the SBR header that tells HE-AAC v1 from v2. */
const MAX_UNSURE_FRAMES = 32;

/** Returns a listener that turns a diagnosis into events. */
export function follower(info: StreamInfo, emit: (event: StreamEvent) => void): Listener {
  let first: Frame | undefined;
  let hasStarted = false;
  let lastTitle: string | undefined;
  const send = ({ index, offset, time, mediaSegment, packet }: Place, details: EventDetails): void => {
    const place = {
      frame: index,
      offset,
      time: rounded(time, 6),
      ...(mediaSegment && { mediaSegment }),
      ...(packet && { packet }),
    };
    emit({ schemaVersion: SCHEMA_VERSION, ...details, ...place });
  };
  const hear: Raise = (code, place, { detail = '', cause } = {}, audio) => {
    if (audio) send(place, { event: 'config-change', detail, ...describeAudio(audio) });
    else if (!cause && isIncident(code))
      send(place, { event: 'damage', code, severity: severityOf(code), ...(detail && { detail }) });
  };
  return {
    hear,
    addFrame(frame) {
      first ??= frame;
      const audio = hasStarted ? undefined : audioPropertiesOf(frame);
      if (audio && (areToolsKnown(audio) || frame.index >= MAX_UNSURE_FRAMES)) {
        hasStarted = true;
        send(first, { event: 'start', ...(info.station && { station: info.station }), ...describeAudio(audio) });
      }
      // A bad CRC is raised only with its cause, which may take a thousand frames. So it is told now, and not again then.
      if (isSuspect(frame)) for (const { code, ...details } of rootProblems(frame)) hear(code, frame, details);
    },
    addOther(item) {
      const { title = lastTitle } = detailsOf(item);
      if (title && title !== lastTitle) send(item, { event: 'title', title });
      lastTitle = title;
    },
  };
}

function areToolsKnown({ sbr, ps, coreChannels }: AudioProperties): boolean {
  return sbr === false || (sbr === true && (ps !== undefined || coreChannels !== 1));
}
