import { SCHEMA_VERSION } from '../../diagnose/report.js';
import { withScratch } from '../../io/files/scratch-file.js';
import { openInput, STANDARD_STREAM } from '../../io/input/open.js';
import { shownName } from '../../io/network/address.js';
import { span } from '../../present/rows.js';
import { OUTPUT_TYPES } from '../../read/formats.js';
import { Task } from '../../read/task.js';
import { convertSource } from '../../rewrite/convert.js';
import { clock, rounded } from '../../text/numbers.js';
import { count } from '../../text/words.js';
import { defineCommand, examples } from '../define-command.js';
import { inputOptionsOf, withOneInput } from '../input-options.js';
import {
  choice,
  FORCE_OPTION,
  flag,
  JSON_OPTION,
  KEEP_TAGS_OPTION,
  OUTPUT_OPTION,
  SELECTION_OPTIONS,
} from '../options.js';
import { TARGET_OPTION, targetByName } from '../output-type.js';
import { writeOutput } from '../write-output.js';

export const convertCommand = defineCommand({
  command: 'convert <input>',
  describe: 'Change the format or cut, without re-encoding',
  builder: (yargs) =>
    withOneInput(yargs)
      .options({
        output: { ...OUTPUT_OPTION, demandOption: true },
        to: TARGET_OPTION,
        crc: choice('What to do with ADTS CRCs', ['add', 'strip']),
        'split-blocks': flag('Give each block a frame of its own'),
        'keep-tags': KEEP_TAGS_OPTION,
        ...SELECTION_OPTIONS,
        force: FORCE_OPTION,
        json: JSON_OPTION,
      })
      .epilogue(
        examples({
          'The audio of a container': 'convert segment.ts -o audio.aac',
          'For phones and music players': 'convert radio.aac -o radio.m4a',
          'A part of it': 'convert radio.aac -o part.aac --time 1:00-2:30',
          'DAB+ for a player': 'convert station.dabp -o station.loas',
        }),
      ),
  handler: (given, shell) =>
    shell.withInput(given, async () => {
      const { input, output, crc, splitBlocks, keepTags, frames, time } = given;
      const options = { to: given.to ?? targetByName(output, 'Convert'), crc, splitBlocks, keepTags, frames, time };
      const source = openInput(input, inputOptionsOf(shell, input, given, true));
      const result = await writeOutput(shell, given, (write) =>
        withScratch((openScratch) => convertSource(source, new Task(), options, write, openScratch)),
      );
      const { format, frameCount, duration, framesLeftOut } = result;
      const stream = shell.reportStream(output);
      for (const warning of result.warnings) shell.printError(warning);
      if (framesLeftOut)
        shell.printError(
          `${count(framesLeftOut, 'damaged frame was', 'damaged frames were')} left out. "aacscope repair" may save some.`,
        );
      const heading = { schemaVersion: SCHEMA_VERSION, input: shownName(input), output };
      const name = OUTPUT_TYPES.find(({ id }) => id === format)?.name;
      if (given.json) shell.printJson({ ...heading, ...result, duration: rounded(duration, 6) }, false, stream);
      else if (output !== STANDARD_STREAM)
        shell.printRows([[span(`Wrote ${output}: ${name}, ${count(frameCount, 'frame')}, ${clock(duration)}`)]]);
    }),
});
