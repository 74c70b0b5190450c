import type { Frame } from '../../items/item.js';
import { audible, editsOf, playedLength, totalSeconds } from '../../items/metadata.js';
import type { ReadOptions } from '../../items/read-options.js';
import { elapsed } from '../../read/stages/clock-steps.js';
import { rounded } from '../../text/numbers.js';
import type { Check } from '../check.js';
import { statedClaims } from '../claims/stated.js';

/** Says which part of the audio plays, and when. */
export function checkTiming(): Check {
  let first: Pick<Frame, 'timestamp'> | undefined;
  return {
    addFrame({ timestamp }) {
      first ??= { timestamp };
    },
    report({ facts }, info) {
      const { metadata = {}, options } = info;
      const samples = (seconds: number): number => Math.round(seconds * (facts.segments[0]?.sampleRate ?? 0));
      // The trims count on the whole track, with whatever is missing from it.
      const whole = facts.duration + (facts.missing?.seconds ?? 0);
      const parts = audible(editsOf(metadata, whole));
      const [start, last] = [parts[0]?.start ?? 0, parts.at(-1)];
      const statesEnd = Number.isFinite(metadata.edits?.at(-1)?.seconds ?? playedLength(metadata, whole));
      const hasEnd = last && statesEnd && !isStoppedEarly(facts.duration, options);
      const [sound, picture] = [first?.timestamp, metadata.pictureStart];
      const declared = statedClaims(info).find(({ name, covers }) => name === 'duration' && covers !== 'less');
      facts.timing = {
        ...(start > 0 && { priming: samples(start) }),
        ...(hasEnd && { padding: Math.max(0, samples(whole - last.start - last.seconds)) }),
        playedDuration: rounded(totalSeconds(audible(editsOf(metadata, facts.duration))), 6),
        ...(sound !== undefined &&
          picture !== undefined && { videoOffset: rounded(elapsed(picture, sound + start), 6) }),
        ...(declared && { declaredDuration: rounded(Number(declared.declared), 6) }),
      };
    },
  };
}

/** Says whether the reading has ended after these seconds because no more were asked for. */
export function isStoppedEarly(seconds: number, { duration }: ReadOptions = {}): boolean {
  return duration !== undefined && seconds >= rounded(duration, 6);
}
