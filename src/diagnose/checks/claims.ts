import { claimOf, type StatedClaim } from '../../items/claim.js';
import type { Frame, Item, Tag } from '../../items/item.js';
import { totalSeconds } from '../../items/metadata.js';
import type { MediaSegment, Playlist } from '../../items/playlist.js';
import { rounded } from '../../text/numbers.js';
import type { Check, CheckSetup } from '../check.js';
import { ClockMeter } from '../claims/clock-meter.js';
import { SegmentMeter } from '../claims/media-segments.js';
import { RULES, slackOf, type Truth } from '../claims/rules.js';
import { statedClaims } from '../claims/stated.js';
import { severityOf } from '../findings/kinds.js';
import type { TestedClaim } from '../report.js';
import { tallyOfWhole } from '../tally.js';
import { isStoppedEarly } from './timing.js';

// This check measures the audio, and holds all that a container or a manifest states against it.

/** A claim about one media segment names it. */
type Tested = TestedClaim & { uri?: string };

export function checkClaims({ info }: CheckSetup): Check {
  const [clock, media] = [new ClockMeter(), new SegmentMeter()];
  let [blockBits, isWhole, isConfigSure, isFinished] = [0, true, true, false];
  return {
    addFrame(frame) {
      const { overrules, rateGuess, isLengthUnknown } = frame.config;
      if (overrules || rateGuess || isLengthUnknown) isConfigSure = false;
      blockBits += blockBitsOf(frame);
      clock.add(frame);
      if (info.playlist) media.add(info.playlist, frame);
    },
    addOther(item) {
      if (item.kind === 'tag') return;
      clock.interrupt();
      if (!breaksLength(item)) return;
      isWhole = false;
      if (info.playlist) media.addFault(info.playlist, item.offset);
    },
    finish() {
      isFinished = true;
    },
    report({ facts, tallies, context }) {
      const { playlist, metadata = {}, container } = info;
      const { segments, duration: seconds, timing } = facts;
      const peakBitrate = playlist && media.peakBitrate(playlist);
      if (peakBitrate) facts.peakBitrate = peakBitrate;
      facts.claims = [];
      // Only the payload shows SBR, and a config that it has overruled has a finding of its own.
      if (!isConfigSure || !seconds || info.mode.isHeadersOnly) return;

      const hasEnded = isFinished && !isStoppedEarly(seconds, info.options);
      const blockSeconds = seconds / facts.blockCount;
      // The pictures decide where a segment with video ends.
      const measured = container?.hasVideo ? [] : media.lengths(hasEnded);
      const pauses = totalSeconds((metadata.edits ?? []).filter(({ start }) => start === undefined));
      const lengths = [seconds, timing.playedDuration].flatMap((length) =>
        [0, pauses, playlist ? 0 : (clock.start ?? 0)].map((lateStart) => length + lateStart),
      );
      const truth: Truth = {
        segments,
        seconds,
        blockSeconds,
        lengths: isWhole && hasEnded ? lengths : undefined,
        bitrate: Math.round(blockBits / seconds),
        longestSegment: playlist && longestSegment(playlist, new Map(measured), slackOf({ blockSeconds })),
      };
      const { gain } = clock;
      const span = gain === undefined ? [] : claimOf('clock', 'timestamps', seconds + gain);
      const claims: Tested[] = [
        ...[...statedClaims(info), ...span].flatMap((claim) => tested(claim, truth)),
        ...worstSegment(measured, truth, metadata.priming),
      ];
      facts.claims = claims.map(({ uri: _, ...claim }) => claim);
      const locations = claims.flatMap((claim) =>
        claim.holds ? [] : tallyOfWhole(info.bytes, { detail: claimWords(claim) }).locations,
      );
      if (locations.length > 0) tallies.set('wrong-claim', { count: locations.length, bytes: info.bytes, locations });
      context.isPlaylist = playlist !== undefined;
    },
  };
}

function blockBitsOf({ blocks, length }: Frame): number {
  let bits = 0;
  for (const { start, end } of blocks ?? []) bits += end - start;
  return bits || 8 * length;
}

/** Says whether audio may be missing or added at an item, so that the counted length is not what was written. */
function breaksLength(item: Exclude<Item, Frame | Tag>): boolean {
  const { code, missing, isRepeat } = item;
  if (missing || isRepeat) return true;
  return code !== undefined && (severityOf(code) === 'error' || code === 'timestamp-gap' || code === 'connection-lost');
}

function tested(claim: StatedClaim, truth: Truth, measured?: number): TestedClaim[] {
  const { name, source, declared } = claim;
  const outcome = RULES[name].test(claim, truth, measured);
  const tidy = (value: number | string): number | string => (typeof value === 'number' ? rounded(value, 6) : value);
  return outcome
    ? [{ name, source, declared: tidy(declared), actual: tidy(outcome.actual), holds: outcome.holds }]
    : [];
}

/** Of the lengths that a manifest lists, the one that is furthest off stands for all. */
function worstSegment(measured: readonly [MediaSegment, number][], truth: Truth, priming = 0): Tested[] {
  const all = measured.flatMap(([{ stated, uri }, seconds], at) => {
    const claims = stated ? claimOf('segmentDuration', stated.source, stated.seconds) : [];
    // The first length may be given with or without the priming.
    const tries = claims.flatMap((claim) =>
      (at === 0 ? [seconds, seconds - priming] : [seconds]).flatMap((length) => tested(claim, truth, length)),
    );
    const claim = tries.find(({ holds }) => holds) ?? tries[0];
    return claim ? { ...claim, uri } : [];
  });
  const offBy = ({ declared, actual }: Tested): number => Math.abs(Number(declared) - Number(actual));
  return all.sort((a, b) => Number(a.holds) - Number(b.holds) || offBy(b) - offBy(a)).slice(0, 1);
}

/** A segment counts with the length that is listed for it, unless its audio shows another. */
function longestSegment(playlist: Playlist, measured: Map<MediaSegment, number>, slack: number): number | undefined {
  let longest = 0;
  for (const segment of playlist.segments) {
    const listed = segment.stated?.seconds ?? 0;
    const seconds = measured.get(segment) ?? listed;
    longest = Math.max(longest, Math.abs(seconds - listed) <= slack ? listed : seconds);
  }
  return longest || undefined;
}

function claimWords({ name, source, declared, actual, uri }: Tested): string {
  const { words, unit } = RULES[name];
  const [stated, real] = [declared, actual].map(
    (value) => `${typeof value === 'number' ? rounded(value, 3) : value}${unit}`,
  );
  return `The ${words}${uri ? ` of ${uri}` : ''} is given as ${stated} (${source}), but is ${real}`;
}
