import { extensionOf, ffmpegCommand, isForeignExtension } from '../diagnose/extensions.js';
import { OUTPUT_TYPES, outputTypeFor, type TargetName } from '../read/formats.js';
import { AacscopeError } from '../text/error.js';
import { choice } from './options.js';

export const TARGET_OPTION = choice(
  "The format, if not by -o's extension",
  OUTPUT_TYPES.map(({ id }) => id),
);

/** Returns the format that an output's name asks for, if it asks for any. `verb` is what the command does. */
export function targetByName(output: string, verb: 'Convert' | 'Encode'): TargetName | undefined {
  const extension = extensionOf(output);
  const target = outputTypeFor(extension);
  if (!isForeignExtension(extension)) return target?.id;
  const command = ffmpegCommand('out.aac', output);
  throw new AacscopeError(
    'usage',
    `aacscope writes .aac, .loas, .m4a and .raw, not ${extension}. ${verb} to one of those${command ? `, and then: ${command}` : '.'}`,
  );
}
