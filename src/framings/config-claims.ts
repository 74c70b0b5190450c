// A frame can be read under another configuration than the input declares, because the user or the payload says so.

import { audioWords, describeDeclaredAudio } from '../aac/audio-properties.js';
import { standardConfiguration } from '../aac/channels.js';
import { audioSpecificConfig } from '../aac/config/audio-specific-config.js';
import type { AudioConfig } from '../aac/config.js';
import { BitReader } from '../bits/bit-reader.js';
import type { FrameContent, Problem, ProblemCode } from '../items/item.js';
import type { ReadOptions } from '../items/read-options.js';
import { AacscopeError } from '../text/error.js';
import { hex } from '../text/numbers.js';

const USUAL_BLOCK_SAMPLES = 1024;

const CONFIG_CODES: readonly string[] = [
  'wrong-config',
  'wrong-object-type',
  'wrong-sample-rate',
  'wrong-header-field',
];

/** Returns the configuration that the options state, and throws if its bytes are no whole config. */
export function statedConfig({ config: bytes }: ReadOptions): AudioConfig | undefined {
  if (bytes === undefined) return undefined;
  if (!(bytes instanceof Uint8Array))
    throw new AacscopeError('usage', 'The config option takes the bytes of an AudioSpecificConfig.');
  const bits = new BitReader(bytes);
  const config = audioSpecificConfig(bits, true);
  if (!bits.fault) return config;
  throw new AacscopeError(
    'usage',
    `--config is no whole AudioSpecificConfig: at bit ${bits.fault.bit}, ${bits.fault.message}. One looks like 1210, and "aacscope config" builds it.`,
  );
}

/** Says how a declared configuration differs from the true one. SBR and PS need no signalling, so they do not count. */
export function contradiction(declared: AudioConfig, truth: AudioConfig): string | undefined {
  const isSame =
    declared.objectType === truth.objectType &&
    declared.sampleRate === truth.sampleRate &&
    declared.samplesPerBlock === truth.samplesPerBlock &&
    layoutOf(declared) === layoutOf(truth);
  return isSame ? undefined : `${configWords(truth)} is declared as ${configWords(declared)}`;
}

/** Returns a declared config with the profile, rate and block length of `core`. The payload decodes at `fittingRates`. */
export function overruled(declared: AudioConfig, core: AudioConfig, fittingRates: number[]): AudioConfig {
  const { objectType, samplingFrequencyIndex, sampleRate, samplesPerBlock, rateGuess } = core;
  const { outputSampleRate: output } = declared;
  const keepsRate = sampleRate === declared.sampleRate;
  const factor = output === declared.sampleRate && output !== 2 * sampleRate ? 1 : 2;
  return {
    ...declared,
    objectType,
    samplingFrequencyIndex,
    sampleRate,
    samplesPerBlock,
    ...(output && !keepsRate && { outputSampleRate: factor * sampleRate }),
    rateGuess: keepsRate ? undefined : rateGuess,
    overrules: { sampleRate: declared.overrules?.sampleRate ?? declared.sampleRate, fittingRates },
  };
}

/** Adds the problem of a frame that declares one config and is read under another. */
export function addContradiction(
  problems: Problem[],
  declared: AudioConfig,
  truth: AudioConfig,
  otherwise: ProblemCode = 'wrong-config',
): void {
  const isRate = truth.overrules !== undefined && truth.sampleRate !== declared.sampleRate;
  // A guessed rate must never go unsaid, so wrong channels do not hide it.
  if (!isRate) addConfigProblem(problems, contradiction(declared, truth), otherwise);
  else if (problems.every(({ code }) => code !== 'damaged-frame')) problems.push(wrongRate(declared));
}

function wrongRate({ sampleRate }: AudioConfig): Problem {
  return {
    code: 'wrong-sample-rate',
    message: sampleRate ? `it declares ${sampleRate} Hz` : 'it declares no valid rate',
  };
}

/** Adds the fault of a config to a frame's problems, unless the payload fails to bear out the true config as well. */
export function addConfigProblem(
  problems: Problem[],
  fault: string | undefined,
  code: ProblemCode = 'wrong-config',
): void {
  if (fault && !problems.some(({ code }) => code === 'damaged-frame' || code === 'wrong-channel-config'))
    problems.push({ code, message: fault, ...(code === 'wrong-header-field' && { facts: { field: 'profile' } }) });
}

export function configWords(config: AudioConfig): string {
  const { samplesPerBlock } = config;
  const words = audioWords(describeDeclaredAudio({ ...config, rateGuess: undefined })).join(', ');
  return samplesPerBlock === USUAL_BLOCK_SAMPLES ? words : `${words} in blocks of ${samplesPerBlock} samples`;
}

function layoutOf({ channelConfiguration, program, usac }: AudioConfig): number | string {
  if (usac) return usac.speakers.join();
  return program ? standardConfiguration(program) : channelConfiguration;
}

/** Says whether the frame was read under another configuration than it declares, so that its header is of no use. */
export function hasWrongConfig(frame: FrameContent): boolean {
  return frame.problems.some(({ code }) => isConfigCode(code));
}

export function isConfigCode(code: string): boolean {
  return CONFIG_CODES.includes(code);
}

/** Says that a block length was guessed, and how to choose the other. */
export function lengthGuessWarning({ samplesPerBlock, rivalConfig }: AudioConfig): string | undefined {
  const other = rivalConfig?.map((byte) => hex(byte, 2)).join('');
  return (
    other &&
    `The block length of ${samplesPerBlock} samples is a guess, since 480 and 512 both fit. If the audio sounds rough and its speed is off, give --config ${other}.`
  );
}
