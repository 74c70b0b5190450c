import { STANDARD_STREAM } from '../../io/input/open.js';
import { isAddress, shownName } from '../../io/network/address.js';
import { destinationAt } from '../../io/output/output-file.js';
import { repairTable } from '../../jobs/batch-rows.js';
import { isFailure, type Outcome, type RepairJob } from '../../jobs/jobs.js';
import { planOutputs } from '../../jobs/output-plan.js';
import { CONCEAL_METHODS } from '../../playout/played.js';
import { summaryRows } from '../../present/repair-rows.js';
import { REPAIR_FORMATS } from '../../rewrite/output-format.js';
import { AacscopeError } from '../../text/error.js';
import { refuseOutputAsInput } from '../arguments/output-operand.js';
import { batchOf, reportBatchFailure, runBatch, withBatch } from '../batch.js';
import { defineCommand, examples } from '../define-command.js';
import { inputOptionsOf } from '../input-options.js';
import {
  ALL_OPTION,
  choice,
  FORCE_OPTION,
  flag,
  JSON_OPTION,
  KEEP_TAGS_OPTION,
  OUTPUT_OPTION,
  valueOption,
} from '../options.js';
import { DAMAGED } from '../shell.js';

/** The input is read twice, and the output once. */
const PASSES = 3;

export const repairCommand = defineCommand({
  command: 'repair <input..>',
  describe: 'Write a playable copy; the input is never changed',
  builder: (yargs) =>
    withBatch(yargs)
      .options({
        output: OUTPUT_OPTION,
        'out-dir': valueOption('The folder to write to (default: aac_repair, beside the input)', String),
        to: choice(
          "The output's format",
          REPAIR_FORMATS.map(({ id }) => id),
        ),
        'keep-container': flag('Keep an MP4 an MP4, with its video and tags'),
        only: choice('Trim one end, and leave the rest', ['head', 'tail']),
        conceal: flag("Repeat the last good frame in each lost one's place"),
        'conceal-with': choice('What stands in for a lost frame', CONCEAL_METHODS),
        'strip-tags': flag('Leave out ID3, APE and Lyrics3 tags'),
        'keep-tags': KEEP_TAGS_OPTION,
        'keep-unexplained': flag('Keep frames that decode but fail their CRC, and strip that CRC'),
        'allow-loss': flag('Go on even if most frames would be lost'),
        force: FORCE_OPTION,
        'dry-run': flag('Say what would be done, and write nothing'),
        json: JSON_OPTION,
        all: ALL_OPTION,
      })
      .describe({
        'sample-rate': 'The true core rate, which is written into the headers',
        profile: 'The true profile, likewise: main, lc, ssr or ltp',
      })
      .epilogue(
        examples({
          'Write aac_repair/radio.aac': 'repair radio.aac',
          'Keep the timeline': 'repair radio.aac -o clean.aac --conceal',
          'Keep the video': 'repair clip.mp4 --keep-container',
          'Save a cut recording as an M4A': 'repair cut.m4a -o saved.m4a',
          'A whole folder': 'repair recordings --recursive',
          'Record an hour of a station': 'repair http://radio.example/live -o show.aac --duration 1h',
        }),
      ),
  handler: async (given, shell) => {
    const { output, outDir, only, conceal, stripTags, keepUnexplained, allowLoss } = given;
    const { sampleRate, profile } = given.from ? {} : given;
    const reading = given.from ? given : { ...given, profile: undefined };
    const { json = false, all = false, force = false, dryRun = false } = given;
    const inputs = given.input;
    // A script that reads JSON gets a document for each input, and that includes one that is missing.
    if (output === undefined && outDir === undefined && !json) refuseOutputAsInput(inputs);
    const batch = batchOf(inputs, given);
    if (output !== undefined && (batch.isMany || outDir !== undefined)) {
      throw new AacscopeError(
        'usage',
        '-o names one file for one input. For a folder or several inputs, use --out-dir alone.',
      );
    }
    if (output === undefined && inputs.some((input) => input === STANDARD_STREAM || isAddress(input))) {
      throw new AacscopeError(
        'usage',
        'A pipe or an address has no name to give its copy. Add -o with a file, or -o - for standard output.',
      );
    }
    const plans = planOutputs(batch.files, outDir);
    const stream = shell.reportStream(output);
    const outcomes: Outcome<RepairJob>[] = [];
    await runBatch(
      shell,
      batch,
      ({ input, isListed }, index): RepairJob => {
        const path = output ?? plans[index]?.path ?? '';
        const options = {
          name: shownName(input),
          to: given.to,
          keepContainer: given.keepContainer,
          only,
          conceal,
          concealWith: given.concealWith,
          stripTags,
          keepTags: given.keepTags,
          sampleRate,
          profile,
          keepUnexplained,
          allowLoss,
          all,
        };
        // A job with a stream in it cannot go to a worker.
        const stdio = [input, path].includes(STANDARD_STREAM) ? shell.io : undefined;
        const destination = destinationAt(path, { force, dryRun, makeFolder: output === undefined, stdio });
        return {
          kind: 'repair',
          input,
          isListed,
          options,
          reading: inputOptionsOf(shell, input, reading, true),
          destination,
          stem: output === undefined ? plans[index]?.stem : undefined,
        };
      },
      PASSES,
      (outcome) => {
        if (batch.isMany && !json) outcomes.push(outcome);
        if (isFailure(outcome) || outcome.status === 'refused')
          return reportBatchFailure(shell, outcome, batch, json, stream);
        // A summary or a table holds the warnings, unless it goes where nobody may be reading.
        const isShown = !json && shell.isReadWithErrors(stream);
        for (const warning of isShown ? [] : (outcome.warnings ?? []))
          shell.printError(`${outcome.output ?? outcome.input}: ${warning}`);
        if (json) shell.printJson(outcome, batch.isMany, stream);
        else if (!batch.isMany) shell.printRows(summaryRows(outcome, shell.textWidth, all), stream);
        if (outcome.status === 'partial') shell.raiseStatus(DAMAGED);
      },
    );
    if (outcomes.length) shell.printRows(repairTable(outcomes, batch, dryRun, shell.tableWidth));
  },
});
