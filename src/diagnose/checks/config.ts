import type { AudioProperties } from '../../aac/audio-properties.js';
import { type AudioConfig, isWalkable, type Overruled } from '../../aac/config.js';
import { objectTypeName } from '../../aac/names.js';
import { lengthGuessWarning } from '../../framings/config-claims.js';
import { type Frame, hasProblem } from '../../items/item.js';
import { framingOf, playableTarget } from '../../read/formats.js';
import type { Check, CheckSetup } from '../check.js';
import { guessedAudio } from '../rate-guess.js';
import { tallyOfWhole } from '../tally.js';

/** Raises where the config comes late, is a guess, has a wrong rate, or is one under which the payload is not read. */
export function checkConfig({ raise }: CheckSetup): Check {
  let first: AudioConfig | undefined;
  let lengthGuess: string | undefined;
  let guessed: AudioProperties | undefined;
  let wrongRate: Overruled | undefined;
  let trueConfig: AudioConfig | undefined;
  return {
    addFrame(frame) {
      const framing = framingOf(frame);
      first ??= frame.config;
      if (!trueConfig && frame.problems.length > 0 && hasProblem(frame, 'wrong-config')) trueConfig = frame.config;
      lengthGuess ??= frame.config.rivalConfig && lengthGuessWarning(frame.config);
      // Where the frames declare a wrong rate, that is the finding, and it lists the rates to choose from.
      if (!frame.config.overrules) guessed = guessedAudio(guessed, frame);
      else if (hasProblem(frame, 'wrong-sample-rate')) wrongRate ??= frame.config.overrules;
      if (framing.configSource?.(frame) === 'later') raise('late-config', frame);
      // Where the walk can be skipped, a frame without blocks is the caller's choice and no limit of ours.
      if (!frame.blocks && !framing.canSkipWalk) raise('not-walked', frame, { detail: unwalkedWords(frame) });
    },
    report({ facts, tallies, context }, info) {
      if (guessed) tallies.set('guessed-sample-rate', tallyOfWhole(info.bytes));
      if (first) context.extension = playableTarget(first).extension;
      const failsMostly = (tallies.get('damaged-frame')?.count ?? 0) > facts.frameCount / 2;
      Object.assign(context, {
        guessed,
        wrongRate,
        lengthGuess,
        fmtpLine: trueConfig && info.capture?.fmtpLine?.(trueConfig),
        failsStatedConfig: failsMostly && !!info.options?.config,
      });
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
