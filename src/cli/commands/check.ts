import type { StreamEvent } from '../../diagnose/events.js';
import type { Report } from '../../diagnose/report.js';
import { shownName } from '../../io/network/address.js';
import type { InputOptions } from '../../io/network/capture.js';
import { checkTable } from '../../jobs/batch-rows.js';
import { type CheckOutcome, failingFindings, isProblem } from '../../jobs/check-run.js';
import { type CheckJob, failureOf, isFailure, type TracksJob } from '../../jobs/jobs.js';
import { eventRow } from '../../present/event-rows.js';
import { reportRows } from '../../present/report-rows.js';
import { parseReportCondition } from '../../records/query/report-condition.js';
import { AacscopeError } from '../../text/error.js';
import { parseCount } from '../../text/ranges.js';
import { type Batch, batchOf, reportBatchFailure, runBatch, withBatch } from '../batch.js';
import { defineCommand, examples } from '../define-command.js';
import { inputOptionsOf } from '../input-options.js';
import { ALL_OPTION, flag, JSON_OPTION, valueOption } from '../options.js';
import { prepareReportFile, REPORT_OPTION } from '../report-file.js';
import { DAMAGED, type Shell } from '../shell.js';

const TRACK_OPTION = valueOption('The audio track to read, from 0, or all', (text) => {
  const track = text.trim().toLowerCase() === 'all' ? ('all' as const) : parseCount(text);
  if (track === undefined) throw new AacscopeError('usage', `--track takes a whole number or all, not "${text}".`);
  return track;
});

const EXPECT_OPTION = {
  type: 'string',
  requiresArg: true,
  describe: 'Exit with 1 unless the report meets this condition; may be repeated',
  coerce: (given: string | string[]): string[] => [given].flat(),
} as const;

interface CheckArguments extends Omit<InputOptions, 'track'> {
  expect?: string[] | undefined;
  output?: string | undefined;
  force?: boolean | undefined;
  problems?: boolean | undefined;
  track?: number | 'all' | undefined;
  follow?: boolean | undefined;
  json?: boolean | undefined;
  all?: boolean | undefined;
  strict?: boolean | undefined;
  levels?: boolean | undefined;
  recursive?: boolean | undefined;
  jobs?: number | undefined;
}

export const checkCommand = defineCommand({
  command: 'check <input..>',
  describe: 'Give a verdict, stream facts and findings',
  builder: (yargs) =>
    withBatch(yargs)
      .options({
        track: TRACK_OPTION,
        json: JSON_OPTION,
        all: ALL_OPTION,
        problems: flag('Print only the inputs that are not intact, or that fail'),
        strict: flag('Exit with 1 on warnings too'),
        expect: EXPECT_OPTION,
        output: REPORT_OPTION,
        force: flag('Let -o replace a file that is no earlier report'),
        levels: flag('Decode, measure loudness and peaks, and warn of silence or clipping'),
        follow: flag('Print titles, damage and changes as they happen'),
      })
      .epilogue(
        examples({
          'Is it intact, and if not, why?': 'check radio.aac',
          'A table of a whole folder': 'check recordings --recursive',
          'Every rendition of a ladder': 'check master.m3u8 --track all',
          'A rule for CI, with a JUnit report': "check show.m4a --expect 'sampleRate = 48000' -o report.xml",
          'How loud is it, and is there dead air?': 'check radio.aac --levels',
          'Watch a station until Ctrl-C': 'check --follow http://radio.example/live',
          'The report, for a script': 'check --json - < radio.aac',
        }),
      ),
  handler: (given, shell) => runCheck(shell, given.input, given),
});

export async function runCheck(shell: Shell, inputs: readonly string[], given: CheckArguments = {}): Promise<void> {
  const { expect: expectations = [], strict: isStrict = false, output, force } = given;
  // A slip in a condition is one mistake, and not a failure of every input.
  for (const condition of expectations) parseReportCondition(condition);
  const run = { expectations, isStrict, isJsonLines: shell.isJsonOnOneLine || given.follow === true };
  const reportFileFor = (files: readonly string[]) =>
    output === undefined ? undefined : prepareReportFile(shell, output, files, force);
  let batch: Batch;
  try {
    batch = batchOf(inputs, given);
  } catch (error) {
    // An empty folder must not leave the report of an earlier run to pass for this one's.
    await reportFileFor(inputs)?.({ ...run, outcomes: [failureOf(inputs.join(', '), error)] });
    throw error;
  }
  batch.isMany ||= given.track === 'all';
  const writeReport = reportFileFor(batch.files.map(({ input }) => input));
  const outcomes = await checkBatch(shell, batch, given);
  await writeReport?.({ ...run, outcomes, isJsonLines: run.isJsonLines || batch.isMany });
}

/** Checks each input and prints what it finds. Returns the outcomes, unless nothing needs them once they are printed. */
async function checkBatch(shell: Shell, batch: Batch, given: CheckArguments): Promise<CheckOutcome[]> {
  const { json = false, all = false, strict = false, follow = false } = given;
  const isEveryTrack = given.track === 'all';
  const reading = { ...given, track: given.track === 'all' ? undefined : given.track };
  if (follow && batch.isMany)
    throw new AacscopeError('usage', `--follow takes one ${isEveryTrack ? 'track' : 'input'}.`);
  const onEvent = follow
    ? (event: StreamEvent): void => (json ? shell.printJson(event, true) : shell.printRows([eventRow(event)]))
    : undefined;
  const hasTable = batch.isMany && !json;
  const outcomes: CheckOutcome[] = [];
  const isShown = (outcome: CheckOutcome): boolean => !given.problems || isProblem(outcome, strict);
  const take = (outcome: CheckOutcome): void => {
    if (hasTable || given.output !== undefined) outcomes.push(outcome);
    if (isFailure(outcome)) {
      reportBatchFailure(shell, outcome, batch, json);
      return;
    }
    if (given.sampleRate) warnOfUnusedRate(shell, outcome, given.sampleRate);
    if (failingFindings(outcome, strict).length > 0) shell.raiseStatus(DAMAGED);
    if (!isShown(outcome)) return;
    if (json) shell.printJson(outcome, batch.isMany || follow);
    else if (!batch.isMany) shell.printRows([...(follow ? [[]] : []), ...reportRows(outcome, shell.textWidth, all)]);
  };
  await runBatch(
    shell,
    batch,
    ({ input, isListed }): CheckJob | TracksJob => ({
      kind: isEveryTrack ? 'tracks' : 'check',
      input,
      isListed,
      reading: inputOptionsOf(shell, input, reading),
      options: { name: shownName(input), all, levels: given.levels, expectations: given.expect },
      onEvent,
    }),
    follow ? undefined : 1,
    (outcome) => {
      for (const each of outcome.status === 'tracks' ? outcome.outcomes : [outcome]) take(each);
    },
  );
  if (hasTable)
    shell.printRows(checkTable(outcomes, batch, shell.tableWidth, isEveryTrack ? 'track' : 'file', isShown));
  return outcomes;
}

function warnOfUnusedRate(shell: Shell, { input, segments }: Report, given: number): void {
  if (segments.some(({ sampleRate, coreSampleRate }) => given === sampleRate || given === coreSampleRate)) return;
  shell.printError(
    `${input}: --sample-rate ${given} was not used, since the input names its own rate. If that is wrong, state the true config with --config.`,
  );
}
