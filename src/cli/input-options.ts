// These options say how to read an input. Every command that reads one has them.

import type { Argv } from 'yargs';
import { PROFILES, type Profile } from '../aac/config.js';
import { STANDARD_STREAM } from '../io/input/open.js';
import { isSavedPlaylist } from '../io/input/saved-playlist.js';
import { readSdp } from '../io/input/sdp-file.js';
import { isAddress, shownName } from '../io/network/address.js';
import { DEFAULT_TIMEOUT, type InputOptions } from '../io/network/capture.js';
import { AacscopeError } from '../text/error.js';
import { parseHex } from '../text/hex-input.js';
import { clock } from '../text/numbers.js';
import { parseTime } from '../text/ranges.js';
import { choice, countOption, flag, SAMPLE_RATE_OPTION, valueOption } from './options.js';
import { FAILED, type Shell } from './shell.js';

export function timeOption(option: string, describe: string) {
  return valueOption(describe, (text) => {
    const time = parseTime(text);
    if (!time)
      throw new AacscopeError('usage', `${option} takes a time above zero, such as 90, 1:30 or 1h, not "${text}".`);
    return time;
  });
}

const OPTIONS = {
  track: countOption('--track', 'The audio track to read, from 0'),
  from: choice('Take the input for bare blocks', ['raw']),
  'sample-rate': { ...SAMPLE_RATE_OPTION, describe: 'The core sample rate, if the input does not say it' },
  config: valueOption('The true AudioSpecificConfig, in hex', (text) => parseHex(text, '--config')),
  sdp: valueOption('A file with the session description of a capture', (path) => path),
  profile: choice('The profile of raw blocks', Object.keys(PROFILES) as Profile[]),
  duration: timeOption('--duration', 'Stop after this much audio: 90, 1:30 or 1h'),
  timeout: timeOption('--timeout', `Seconds until a silent connection is lost (default: ${DEFAULT_TIMEOUT})`),
  reconnect: flag('Go on after a live stream drops'),
};

export function withInputOptions<Given>(yargs: Argv<Given>) {
  return yargs
    .options(OPTIONS)
    .group([], 'Positionals:')
    .group(['help'], 'Options:')
    .group(Object.keys(OPTIONS), 'Reading the input:');
}

export function withOneInput<Given>(yargs: Argv<Given>) {
  return withInputOptions(yargs).positional('input', {
    type: 'string',
    demandOption: true,
    describe: 'A file, a playlist, an http(s) address, or - for standard input',
  });
}

/**
 * Returns the options for reading an input. With `isRecording`, a capture that ends early still counts as a success.
 */
export function inputOptionsOf(shell: Shell, input: string, given: InputOptions, isRecording = false): InputOptions {
  const { track, from, config, sampleRate, profile, duration, timeout, reconnect } = given;
  if (!from && profile)
    throw new AacscopeError(
      'usage',
      '--profile describes raw blocks here. Add --from raw, or change headers with "aacscope repair".',
    );
  // On the command line, the option names the file, whose text the reading needs.
  const sdp = given.sdp === undefined ? {} : { sdp: readSdp(given.sdp), sdpName: given.sdp };
  const options = { ...sdp, track, from, config, sampleRate, profile, duration, timeout, reconnect };
  const onEarlyEnd = (audio: number): void =>
    shell.printError(
      `${input === STANDARD_STREAM ? 'standard input' : shownName(input)}: It ended after ${clock(audio, 2)} of audio, before the ${clock(duration ?? 0, 2)} of --duration.`,
    );
  if (input === STANDARD_STREAM) return { ...options, onEarlyEnd, stdio: shell.io };
  if (!isAddress(input) && !isSavedPlaylist(input)) return options;
  return {
    ...options,
    onEarlyEnd,
    captures: shell.captures,
    onNotice: (message) => shell.printError(`${shownName(input)}: ${message}`),
    onLoss({ message }, isFinal) {
      shell.printError(
        `${shownName(input)}: ${message} ${isFinal ? 'The capture ends here, with what had come.' : 'Reconnecting.'}`,
      );
      if (isFinal && !isRecording) shell.raiseStatus(FAILED);
    },
  };
}
