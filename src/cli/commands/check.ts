import type { StreamEvent } from '../../diagnose/events.js';
import type { Report } from '../../diagnose/report.js';
import { shownName } from '../../io/network/address.js';
import type { InputOptions } from '../../io/network/capture.js';
import { checkTable, trackTable } from '../../jobs/batch-rows.js';
import { type CheckJob, isFailure, type Outcome, type TracksJob } from '../../jobs/jobs.js';
import { eventRow } from '../../present/event-rows.js';
import { reportRows } from '../../present/report-rows.js';
import { AacscopeError } from '../../text/error.js';
import { parseCount } from '../../text/ranges.js';
import { batchOf, reportBatchFailure, runBatch, withBatch } from '../batch.js';
import { defineCommand, examples } from '../define-command.js';
import { inputOptionsOf } from '../input-options.js';
import { ALL_OPTION, flag, JSON_OPTION, valueOption } from '../options.js';
import { DAMAGED, type Shell } from '../shell.js';

const TRACK_OPTION = valueOption('The audio track to read, from 0, or all', (text) => {
  const track = text.trim().toLowerCase() === 'all' ? ('all' as const) : parseCount(text);
  if (track === undefined) throw new AacscopeError('usage', `--track takes a whole number or all, not "${text}".`);
  return track;
});

interface CheckArguments extends Omit<InputOptions, 'track'> {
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
        strict: flag('Exit with 1 on warnings too'),
        levels: flag('Decode, measure loudness and peaks, and warn of silence or clipping'),
        follow: flag('Print titles, damage and changes as they happen'),
      })
      .epilogue(
        examples({
          'Is it intact, and if not, why?': 'check radio.aac',
          'A table of a whole folder': 'check recordings --recursive',
          'Every rendition of a ladder': 'check master.m3u8 --track all',
          'How loud is it, and is there dead air?': 'check radio.aac --levels',
          'Watch a station until Ctrl-C': 'check --follow http://radio.example/live',
          'The report, for a script': 'check --json - < radio.aac',
        }),
      ),
  handler: (given, shell) => runCheck(shell, given.input, given),
});

export async function runCheck(shell: Shell, inputs: readonly string[], given: CheckArguments = {}): Promise<void> {
  const { json = false, all = false, strict = false, follow = false } = given;
  const isEveryTrack = given.track === 'all';
  const reading = { ...given, track: given.track === 'all' ? undefined : given.track };
  const batch = batchOf(inputs, given);
  batch.isMany ||= isEveryTrack;
  if (follow && batch.isMany)
    throw new AacscopeError('usage', `--follow takes one ${isEveryTrack ? 'track' : 'input'}.`);
  const onEvent = follow
    ? (event: StreamEvent): void => (json ? shell.printJson(event, true) : shell.printRows([eventRow(event)]))
    : undefined;
  const outcomes: Outcome<CheckJob>[] = [];
  const isDamaged = ({ status, findings }: Report): boolean =>
    status === 'damaged' || (strict && findings.some(({ severity }) => severity === 'warning'));
  const take = (outcome: Outcome<CheckJob>): void => {
    if (batch.isMany && !json) outcomes.push(outcome);
    if (isFailure(outcome)) {
      reportBatchFailure(shell, outcome, batch, json);
      return;
    }
    if (given.sampleRate) warnOfUnusedRate(shell, outcome, given.sampleRate);
    if (json) shell.printJson(outcome, batch.isMany || follow);
    else if (!batch.isMany) shell.printRows([...(follow ? [[]] : []), ...reportRows(outcome, shell.textWidth, all)]);
    if (isDamaged(outcome)) shell.raiseStatus(DAMAGED);
  };
  await runBatch(
    shell,
    batch,
    ({ input, isListed }): CheckJob | TracksJob => ({
      kind: isEveryTrack ? 'tracks' : 'check',
      input,
      isListed,
      reading: inputOptionsOf(shell, input, reading),
      options: { name: shownName(input), all, levels: given.levels },
      onEvent,
    }),
    follow ? undefined : 1,
    (outcome) => {
      for (const each of outcome.status === 'tracks' ? outcome.outcomes : [outcome]) take(each);
    },
  );
  if (outcomes.length) shell.printRows((isEveryTrack ? trackTable : checkTable)(outcomes, batch, shell.tableWidth));
}

function warnOfUnusedRate(shell: Shell, { input, segments }: Report, given: number): void {
  if (segments.some(({ sampleRate, coreSampleRate }) => given === sampleRate || given === coreSampleRate)) return;
  shell.printError(
    `${input}: --sample-rate ${given} was not used, since the input names its own rate. If that is wrong, state the true config with --config.`,
  );
}
