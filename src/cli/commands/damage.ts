import { parseRecipe, spellRecipe } from '../../diagnose/crc/recipes/spelling.js';
import { SCHEMA_VERSION } from '../../diagnose/report.js';
import { withScratch } from '../../io/files/scratch-file.js';
import { keepInput } from '../../io/input/kept-input.js';
import { isAddress, shownName } from '../../io/network/address.js';
import { Task } from '../../read/task.js';
import { damageSource, FAULT_KINDS } from '../../rewrite/damage.js';
import { writeByRecipe } from '../../rewrite/recipe-crcs.js';
import { AacscopeError } from '../../text/error.js';
import { defineCommand, examples } from '../define-command.js';
import { inputOptionsOf, withOneInput } from '../input-options.js';
import { countOption, FORCE_OPTION, flag, OUTPUT_OPTION, valueOption } from '../options.js';
import { writeOutput } from '../write-output.js';

const DEFAULT_FAULTS = { 'flip-bits': 1, 'drop-bytes': 1, junk: 1 };

export const damageCommand = defineCommand({
  command: 'damage <input>',
  describe: 'Write a copy with faults, for testing players',
  builder: (yargs) =>
    withOneInput(yargs)
      .options({
        output: { ...OUTPUT_OPTION, demandOption: true },
        seed: countOption('--seed', 'The same seed gives the same faults (default: 1)'),
        'flip-bits': countOption('--flip-bits', 'Flip a bit in this many frames'),
        'wrong-crcs': countOption('--wrong-crcs', 'Give this many frames a wrong CRC'),
        'drop-frames': countOption('--drop-frames', 'Drop this many whole frames'),
        'drop-bytes': countOption('--drop-bytes', 'Drop a run of bytes from this many frames'),
        junk: countOption('--junk', 'Put junk before this many frames'),
        'cut-head': flag('Start inside the first frame'),
        'cut-tail': flag('End inside the last frame'),
        'crc-recipe': valueOption('Write CRCs as a faulty muxer does: header-omitted,element-bits=128', parseRecipe),
        force: FORCE_OPTION,
        json: { type: 'boolean', hidden: true },
      })
      .epilogue(
        examples({
          'A flipped bit, a dropout and some junk': 'damage clean.aac -o bad.aac',
          'Ten flipped bits': 'damage clean.aac -o bad.aac --flip-bits 10 --seed 7',
          'The CRCs of a faulty muxer': 'damage clean.aac -o bad.aac --crc-recipe length-short=2',
        }),
      ),
  handler: (given, shell) =>
    shell.withInput(given, async () => {
      const { input, output, seed = 1, crcRecipe } = given;
      if (given.duration && !isAddress(input))
        throw new AacscopeError(
          'usage',
          'The whole file is copied. Cut a part out first, with "aacscope convert --time".',
        );
      const asked = FAULT_KINDS.flatMap((kind) => (given[kind] === undefined ? [] : [[kind, Number(given[kind])]]));
      const source = keepInput(input, inputOptionsOf(shell, input, given, true));
      const counts = asked.length || crcRecipe ? Object.fromEntries(asked) : DEFAULT_FAULTS;
      const faults = await writeOutput(shell, given, (write) =>
        withScratch(async (openScratch) => {
          const [task, scratch] = [new Task(), crcRecipe && openScratch()];
          if (crcRecipe && scratch) await writeByRecipe(source, task, crcRecipe, scratch.write);
          return damageSource(scratch ?? source, task, seed, counts, write);
        }),
      );
      source.close();
      shell.printJson(
        {
          schemaVersion: SCHEMA_VERSION,
          input: shownName(input),
          output,
          seed,
          ...(crcRecipe && { crcRecipe: spellRecipe(crcRecipe) }),
          faults,
        },
        false,
        shell.reportStream(output),
      );
    }),
});
