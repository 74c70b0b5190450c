import { PROFILES, type Profile } from '../../aac/config.js';
import { SCHEMA_VERSION } from '../../diagnose/report.js';
import { configRows } from '../../present/config-rows.js';
import { configBytes, describeConfig } from '../../records/configs.js';
import { configInSdp } from '../../records/sdp-config.js';
import { AacscopeError } from '../../text/error.js';
import { parseHexOrBase64 } from '../../text/hex-input.js';
import { readPasted } from '../../text/pasted/read-pasted.js';
import { defineCommand, examples } from '../define-command.js';
import { choice, countOption, flag, JSON_OPTION, SAMPLE_RATE_OPTION } from '../options.js';
import { pastedText, sayHowRead } from '../pasted-text.js';
import type { Shell } from '../shell.js';

export const configCommand = defineCommand({
  command: 'config [hex..]',
  describe: 'Explain or build a config or an ADTS header',
  builder: (yargs) =>
    yargs
      .positional('hex', {
        type: 'string',
        array: true,
        describe: 'An AudioSpecificConfig, ADTS header or esds box as text, or SDP',
      })
      .options({
        base64: flag('Read the text as base64, though it could be hex'),
        profile: choice('The profile to build', [...(Object.keys(PROFILES) as Profile[]), 'he', 'hev2']),
        'sample-rate': SAMPLE_RATE_OPTION,
        channels: countOption('--channels', 'The number of channels; 6 for 5.1'),
        length: countOption('--length', 'The bytes of the packet that the ADTS header is for'),
        json: JSON_OPTION,
      })
      .epilogue(
        examples({
          'What does this config say?': 'config 1210',
          'The config for an ADTS stream': 'config FFF150802E7FFC',
          'The config in an SDP file': 'config < camera.sdp',
          'Build both': 'config --sample-rate 48000 --channels 2 --length 371',
        }),
      ),
  handler: ({ hex = [], base64, profile, sampleRate, channels, length, json = false }, shell) =>
    shell.withInput({ json }, async () => {
      const isBuilt = [profile, sampleRate, channels].some((value) => value !== undefined);
      if (isBuilt && (hex.length || sampleRate === undefined || channels === undefined)) {
        throw new AacscopeError(
          'usage',
          'Give a config to read, or else both --sample-rate and --channels to build one.',
        );
      }
      const bytes = isBuilt
        ? configBytes({ profile, sampleRate: sampleRate ?? 0, channels: channels ?? 0 })
        : await configIn(shell, await pastedText(shell, hex), base64);
      const description = describeConfig(bytes, length);
      if (json) shell.printJson({ schemaVersion: SCHEMA_VERSION, ...description });
      else shell.printRows(configRows(description, length));
    }),
});

async function configIn(shell: Shell, text: string, isBase64 = false): Promise<Uint8Array> {
  const found = configInSdp(text) ?? (await unwrapped(bytesIn(shell, text, isBase64)));
  if (found.place) shell.printError(`The config is taken from ${found.place}.`);
  return found.bytes;
}

function bytesIn(shell: Shell, text: string, isBase64: boolean): Uint8Array {
  const pasted = isBase64 ? undefined : readPasted(text);
  // A config in base64 can be as short as EhA=, which only this command has reason to take for bytes.
  if (!pasted) return parseHexOrBase64(text, isBase64);
  sayHowRead(shell, pasted);
  return pasted.bytes;
}

async function unwrapped(bytes: Uint8Array): Promise<{ bytes: Uint8Array; place?: string }> {
  // The box parser is large, so the other commands do not load it at their start.
  const { configInEsds } = await import('../../containers/mp4/esds.js');
  const config = configInEsds(bytes);
  return config ? { bytes: config, place: 'the DecoderSpecificInfo of these esds bytes' } : { bytes };
}
