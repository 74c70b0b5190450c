// This file leads from an MPD to the segments of one representation, through all periods.

import type { XmlElement } from '@rgrove/parse-xml';
import { AAC } from '../../../containers/tracks.js';
import type { Statements } from '../../../items/playlist.js';
import { unlessRefused } from '../../../text/error.js';
import { clock } from '../../../text/numbers.js';
import type { ListedSegment, ManifestText, Presentation, SegmentListing } from '../listing.js';
import { encryptedError, MAX_SEGMENT_SECONDS, USUAL_TARGET_SECONDS } from '../listing.js';
import { chooseOffer } from '../offers.js';
import { availabilityIn, type Span } from './availability.js';
import { brokenMpd, isDynamic, parseMpd, secondsOf, tooMany } from './elements.js';
import { Numbering } from './numbering.js';
import { audioOf, type Period, periodsOf, protectionOf, type Representation, successorIn } from './representations.js';
import { evenRun, originOf, runsOf, type SegmentRun } from './timeline.js';

/** This many hold several days. Of a live stream only the newest are listed, however far back it reaches. */
const MAX_SEGMENTS = 200_000;
const MAX_LIVE_SEGMENTS = 2000;
const MAX_NAMED_SEGMENTS = 1_000_000;

/** The available segments of a run. `opensPeriod` says that the run's very first segment is that of a period. */
interface Stretch extends Span {
  run: SegmentRun;
  opensPeriod: boolean;
}

export function openDash(given: ManifestText, track: number | undefined): Presentation {
  const mpd = parseMpd(given.text);
  const periods = periodsOf(mpd);
  const offers = periods.map(audioOf);
  const offered = offers.find((all) => all.some(({ codec }) => codec === AAC)) ?? offers.flat();
  const { chosen, renditions } = chooseOffer(offered, track, 'a DASH manifest');
  const statements = {
    ...commonStatements(offers.flatMap((all) => successorIn(all, chosen)?.statements ?? [])),
    duration: isDynamic(mpd) ? undefined : secondsOf(mpd, 'mediaPresentationDuration') || undefined,
    isDurationShared: periods.some(({ representations }, at) => representations.length > 1 || !offers[at]?.length),
  };
  const numbering = new Numbering();
  return {
    description: { kind: 'dash', renditions, statements, origin: originOf(chosen.levels) },
    list: (manifest) => listingOf(manifest === given ? mpd : parseMpd(manifest.text), manifest, chosen, numbering),
  };
}

/** Returns the name of every file of every representation, with or without audio, as far as the limits allow. */
export function urisInMpd(manifest: ManifestText): string[] {
  const mpd = parseMpd(manifest.text);
  const available = availabilityIn(mpd, manifest);
  const uris = new Set<string>();
  let room = MAX_NAMED_SEGMENTS;
  for (const period of periodsOf(mpd)) {
    for (const levels of period.representations) {
      for (const run of room > 0 ? (unlessRefused(() => runsOf(levels, period)) ?? []) : []) {
        const { from, to } = available(run);
        // A run that is too long to be read is passed over.
        const length = to - from <= MAX_SEGMENTS ? Math.min(to - from, room) : 0;
        for (let at = 0; at < length; at++) {
          const { uri, init } = run.segmentAt(from + at);
          uris.add(uri).add(init?.uri ?? uri);
        }
        room -= Math.max(1, length);
      }
    }
  }
  return [...uris];
}

/** A statement about the whole track is one that holds in every period. */
function commonStatements(all: readonly Statements[]): Statements {
  const common = <Key extends keyof Statements>(key: Key): Statements[Key] =>
    all.every((each) => `${each[key]}` === `${all[0]?.[key]}`) ? all[0]?.[key] : undefined;
  return {
    codecStrings: common('codecStrings'),
    sampleRate: common('sampleRate'),
    channels: common('channels'),
    bandwidth: all.reduce((most, { bandwidth = 0 }) => Math.max(most, bandwidth), 0) || undefined,
  };
}

function listingOf(
  mpd: XmlElement,
  manifest: ManifestText,
  wanted: Representation,
  numbering: Numbering,
): SegmentListing {
  const available = availabilityIn(mpd, manifest);
  const stretches = periodsOf(mpd).flatMap((period, at) =>
    runsIn(period, wanted).map((run, index): Stretch => {
      // A live timeline drops its oldest segments, so in the first period its first need not be the period's.
      const opensPeriod = index === 0 && (at > 0 || run.start - period.start < run.seconds / 2);
      return { run, opensPeriod, ...available(run) };
    }),
  );
  if (stretches.some(({ to }) => !Number.isFinite(to))) throw brokenMpd('does not say where its segments end');
  const isLive = isDynamic(mpd) && manifest.location instanceof URL;
  let surplus =
    stretches.reduce((sum, { from, to }) => sum + to - from, 0) - (isLive ? MAX_LIVE_SEGMENTS : MAX_SEGMENTS);
  if (surplus > 0 && !isLive) throw tooMany(MAX_SEGMENTS, 'segments');

  const [segments, starts]: [ListedSegment[], number[]] = [[], []];
  let firstNumber: number | undefined;
  for (const { run, from, to, opensPeriod } of stretches) {
    if (!Number.isSafeInteger(to)) throw tooMany(MAX_SEGMENTS, 'segments');
    for (let at = from + Math.max(0, surplus); at < to; at++) {
      firstNumber ??= run.number + at;
      segments.push({ ...run.segmentAt(at), isDiscontinuous: opensPeriod && at === 0 });
      starts.push(run.start + at * run.seconds);
    }
    surplus -= to - from;
  }
  const last = stretches.at(-1)?.run;
  const longest = stretches.reduce((most, { run }) => Math.max(most, run.seconds), 0);
  const updateSeconds = secondsOf(mpd, 'minimumUpdatePeriod');
  const isFinal = updateSeconds === undefined || (last !== undefined && reachesEnd(last, mpd));
  return {
    location: manifest.location,
    sequence: numbering.sequenceOf(starts, segments[0]?.seconds ?? 1, firstNumber ?? 0),
    segments,
    targetSeconds: Math.min(longest || USUAL_TARGET_SECONDS, MAX_SEGMENT_SECONDS),
    hasEnded: !isDynamic(mpd) || (isFinal && stretches.every(({ run, to }) => to === run.count)),
    isEvent: false,
    // Segments that the clock calls for come whether or not the manifest changes.
    updateSeconds: last?.isCounted ? Math.min(updateSeconds ?? 0, MAX_SEGMENT_SECONDS) : undefined,
  };
}

function reachesEnd({ start, seconds, count }: SegmentRun, mpd: XmlElement): boolean {
  return start + (count + 0.5) * seconds >= (secondsOf(mpd, 'mediaPresentationDuration') ?? Number.NaN);
}

/** A period whose audio cannot be read is one missing segment. One that has no audio adds nothing. */
function runsIn(period: Period, wanted: Representation): SegmentRun[] {
  const offers = audioOf(period);
  const representation = successorIn(offers, wanted);
  const method = representation && protectionOf(representation);
  if (method) throw encryptedError('DASH', method);
  if (representation) return runsOf(representation.levels, period);
  const link = Object.entries(period.element.attributes).find(([name]) => name.endsWith(':href'))?.[1];
  const isElsewhere = link !== undefined && !link.includes('resolve-to-zero');
  if (!isElsewhere && !offers[0]) return [];
  const absence = offers[0] ? `its audio is ${offers[0].codec}` : 'it is described in another file, which is not read';
  return [
    evenRun(period, 1, () => ({
      uri: `the period at ${clock(period.start)}`,
      range: undefined,
      init: undefined,
      absence,
    })),
  ];
}
