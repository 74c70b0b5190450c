import { crcVectors } from '../../../diagnose/crc/vectors.js';
import { extensionOf } from '../../../diagnose/extensions.js';
import { SCHEMA_VERSION } from '../../../diagnose/report.js';
import { STANDARD_STREAM } from '../../../io/input/open.js';
import { span } from '../../../present/rows.js';
import { vectorHeader, vectorRows } from '../../../present/vector-rows.js';
import { AacscopeError } from '../../../text/error.js';
import { count } from '../../../text/words.js';
import { defineCommand, examples } from '../../define-command.js';
import { FORCE_OPTION, JSON_OPTION, OUTPUT_OPTION } from '../../options.js';
import { writeOutput } from '../../write-output.js';

export const vectorsCommand = defineCommand({
  command: 'vectors',
  describe: 'Print reference frames for testing CRC code',
  builder: (yargs) =>
    yargs
      .options({
        output: { ...OUTPUT_OPTION, describe: 'Write a C header to this file, or - for standard output' },
        force: FORCE_OPTION,
        json: JSON_OPTION,
      })
      .epilogue(
        examples({ 'Each frame, worked through': 'crc vectors', 'For a test in C': 'crc vectors -o vectors.h' }),
      ),
  handler: (given, shell) =>
    shell.withInput(given, async () => {
      const { output, force, json } = given;
      const vectors = crcVectors();
      if (output !== undefined) {
        refuseOtherType(output);
        const header = new TextEncoder().encode(vectorHeader(vectors));
        await writeOutput(shell, { input: '', output, force }, async (write) => write(header));
      }
      if (json) shell.printJson({ schemaVersion: SCHEMA_VERSION, vectors }, false, shell.reportStream(output));
      else if (output === undefined) shell.printRows(vectorRows(vectors, shell.textWidth));
      else if (output !== STANDARD_STREAM)
        shell.printRows([[span(`Wrote ${output}: a C header of ${count(vectors.length, 'frame')}`)]]);
    }),
});

function refuseOtherType(output: string): void {
  if (['', '.h', '.hpp', '.c', '.inc'].includes(extensionOf(output))) return;
  throw new AacscopeError(
    'usage',
    '-o writes a C header, so give it a name that ends in .h. Text and --json go to standard output.',
  );
}
