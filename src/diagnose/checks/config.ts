import type { AudioConfig } from '../../aac/config.js';
import { isWalkable } from '../../aac/config.js';
import { objectTypeName } from '../../aac/names.js';
import { lengthGuessWarning } from '../../framings/true-config.js';
import type { Frame } from '../../items/item.js';
import { framingOf, playableTarget } from '../../read/formats.js';
import type { Check, CheckSetup } from '../check.js';
import { tallyOfWhole } from '../tally.js';

/** Raises where the config comes late, is a guess, or is one under which the payload is not read. */
export function checkConfig({ raise }: CheckSetup): Check {
  let first: AudioConfig | undefined;
  let lengthGuess: string | undefined;
  return {
    addFrame(frame) {
      const framing = framingOf(frame);
      first ??= frame.config;
      lengthGuess ??= frame.config.rivalConfig && lengthGuessWarning(frame.config);
      if (framing.configSource?.(frame) === 'later') raise('late-config', frame);
      // Where the walk can be skipped, a frame without blocks is the caller's choice and no limit of ours.
      if (!frame.blocks && !framing.canSkipWalk) raise('not-walked', frame, { detail: unwalkedWords(frame) });
    },
    report({ facts, tallies, context }, info) {
      const rateGuess = info.container?.rateGuess;
      if (rateGuess) tallies.set('guessed-sample-rate', tallyOfWhole(info.bytes));
      if (first) context.extension = playableTarget(first).extension;
      const failsMostly = (tallies.get('damaged-frame')?.count ?? 0) > facts.frameCount / 2;
      Object.assign(context, { rateGuess, lengthGuess, failsStatedConfig: failsMostly && !!info.options?.config });
    },
  };
}

function unwalkedWords({ config }: Frame): string {
  if (config.objectType === 0) return 'no config is known that fits it';
  if (config.unreadTool) return `${objectTypeName(config.objectType)} is not read with ${config.unreadTool}`;
  return isWalkable(config)
    ? 'the multiplex has several streams, or payloads of fixed length'
    : `${objectTypeName(config.objectType)} has another syntax`;
}
