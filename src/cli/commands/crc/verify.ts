import type { LikelyCause, Odds } from '../../../diagnose/crc/causes.js';
import { bitPlace, explainFrame, explainSource } from '../../../diagnose/crc/crc-report.js';
import type { Explanation } from '../../../diagnose/crc/explanation.js';
import { workedFrame } from '../../../diagnose/crc/worked-frame.js';
import { inputWords } from '../../../diagnose/input-words.js';
import { type Report, SCHEMA_VERSION } from '../../../diagnose/report.js';
import { openInput } from '../../../io/input/open.js';
import { shownName } from '../../../io/network/address.js';
import type { Source } from '../../../items/source.js';
import { crcRows, failureWords, workedRows } from '../../../present/crc-rows.js';
import { pastedWords } from '../../../present/report-rows.js';
import { paragraph } from '../../../present/rows.js';
import { Task } from '../../../read/task.js';
import { defineCommand, examples } from '../../define-command.js';
import { inputOptionsOf, withOneInput } from '../../input-options.js';
import { ALL_OPTION, countOption, JSON_OPTION } from '../../options.js';
import { DAMAGED, type Shell } from '../../shell.js';

export const verifyCommand = defineCommand({
  command: ['verify <input>', '$0'],
  describe: 'Verify every CRC of a stream, and explain each mismatch',
  builder: (yargs) =>
    withOneInput(yargs)
      .options({
        frame: countOption('--frame', 'Work this one frame through, step by step'),
        json: JSON_OPTION,
        all: ALL_OPTION,
      })
      .epilogue(
        examples({
          'Why do the CRCs not match?': 'crc radio.aac',
          'The bits that go into one CRC': 'crc radio.aac --frame 5',
        }),
      ),
  handler: ({ input, frame, json = false, all = false, ...given }, shell) =>
    shell.withInput({ input, json }, () => {
      const source = openInput(input, inputOptionsOf(shell, input, given));
      return frame === undefined
        ? verify(shell, source, shownName(input), json, all)
        : workThrough(shell, source, shownName(input), frame, json);
    }),
});

async function verify(shell: Shell, source: Source, input: string, json: boolean, all: boolean): Promise<void> {
  const { result, report } = await explainSource(source, new Task(), { name: input, all });
  if (!json) printReading(shell, report);
  if (json) shell.printJson(result);
  else shell.printRows(crcRows(result, report, inputWords(input, source.options), shell.textWidth, all));
  if (result.mismatchCount || result.sbrCrc.mismatch) shell.raiseStatus(DAMAGED);
}

async function workThrough(shell: Shell, source: Source, input: string, index: number, json: boolean): Promise<void> {
  const { frame, report, explanation } = await explainFrame(source, new Task(), index);
  if (!json) printReading(shell, report);
  const worked = workedFrame(frame);
  const message = failureWords({ frame, explanation });
  const bit = explanation?.cause === 'bit-error' ? bitPlace(frame, explanation) : {};
  if (json)
    shell.printJson({
      schemaVersion: SCHEMA_VERSION,
      input,
      ...(report.textForm && { textForm: report.textForm }),
      ...worked,
      ...(explanation && { cause: explanation.cause, ...bit, ...oddsKeys(explanation), message }),
    });
  else shell.printRows(workedRows(worked, message, shell.textWidth));
  if (explanation || worked.checks.some(({ ordering }) => ordering !== 'normal')) shell.raiseStatus(DAMAGED);
}

function printReading(shell: Shell, report: Report): void {
  if (report.textForm) shell.printRows([...paragraph(`The text was ${pastedWords(report)}.`, shell.textWidth), []]);
}

function oddsKeys(explanation: Explanation): { likely?: LikelyCause; odds?: Odds } {
  if (explanation.cause === 'unexplained' && explanation.likely) return { likely: explanation.likely };
  return 'odds' in explanation ? { odds: explanation.odds } : {};
}
