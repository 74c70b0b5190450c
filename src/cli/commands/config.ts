import { PROFILES, type Profile } from '../../aac/config.js';
import { SCHEMA_VERSION } from '../../diagnose/report.js';
import { configRows } from '../../present/config-rows.js';
import { configBytes, describeConfig } from '../../rewrite/configs.js';
import { AacscopeError } from '../../text/error.js';
import { parseHexOrBase64 } from '../../text/hex-input.js';
import { defineCommand, examples } from '../define-command.js';
import { choice, countOption, flag, JSON_OPTION, SAMPLE_RATE_OPTION } from '../options.js';
import { printJson, printRows } from '../output.js';
import { pastedText } from '../pasted-text.js';
import { withInput } from '../status.js';

export const configCommand = defineCommand({
  command: 'config [hex..]',
  describe: 'Put an AudioSpecificConfig or ADTS header in words, and each as the other',
  builder: (yargs) =>
    yargs
      .positional('hex', { type: 'string', array: true, describe: 'The config or header, in hex or base64' })
      .options({
        base64: flag('It is base64, though it could be hex'),
        profile: choice('Build one, of this profile', [...(Object.keys(PROFILES) as Profile[]), 'he', 'hev2']),
        'sample-rate': SAMPLE_RATE_OPTION,
        channels: countOption('--channels', 'The number of channels; 6 for 5.1'),
        length: countOption('--length', "The packet's bytes, without the ADTS header to be made"),
        json: JSON_OPTION,
      })
      .epilogue(
        examples({
          'What does this config say?': 'config 1210',
          'The config for an ADTS stream': 'config FFF150802E7FFC',
          'Build both': 'config --sample-rate 48000 --channels 2 --length 371',
        }),
      ),
  handler: ({ hex = [], base64, profile, sampleRate, channels, length, json = false }) =>
    withInput('', json, async () => {
      const isBuilt = [profile, sampleRate, channels].some((value) => value !== undefined);
      if (isBuilt && (hex.length || sampleRate === undefined || channels === undefined)) {
        throw new AacscopeError(
          'usage',
          'Give a config to read, or else both --sample-rate and --channels to build one.',
        );
      }
      const bytes = isBuilt
        ? configBytes({ profile, sampleRate: sampleRate ?? 0, channels: channels ?? 0 })
        : parseHexOrBase64(await pastedText(hex, ' '), base64);
      const description = describeConfig(bytes, length);
      if (json) printJson({ schemaVersion: SCHEMA_VERSION, ...description });
      else printRows(configRows(description, length));
    }),
});
