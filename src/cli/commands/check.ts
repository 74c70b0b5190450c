import { checkSource } from '../../diagnose/check.js';
import { openInput } from '../../io/input.js';
import { reportRows } from '../../present/report-rows.js';
import { defineCommand } from '../define-command.js';
import { ALL_OPTION, JSON_OPTION, withOneInput } from '../options.js';
import { printJson, printRows, textWidth } from '../output.js';
import { DAMAGED, raiseStatus, withInput } from '../status.js';

interface CheckArguments {
  input: string;
  json?: boolean;
  all?: boolean;
  strict?: boolean;
}

export const checkCommand = defineCommand({
  command: 'check <input>',
  describe: 'Give a verdict, stream facts and findings',
  builder: (yargs) =>
    withOneInput(yargs)
      .options({
        json: JSON_OPTION,
        all: ALL_OPTION,
        strict: { type: 'boolean', default: false, describe: 'Count warnings as damage' },
      })
      .example('$0 check radio.aac', 'Is it sound, and if not, why?')
      .example('$0 check --json - < radio.aac', 'The same for a script'),
  handler: (given) => runCheck(given),
});

export function runCheck({ input, json = false, all = false, strict = false }: CheckArguments): Promise<void> {
  return withInput(input, json, async () => {
    const report = await checkSource(openInput(input), { name: input, all });
    if (json) printJson(report);
    else printRows(reportRows(report, textWidth(), all));
    const warned = report.findings.some(({ severity }) => severity === 'warning');
    if (report.status === 'damaged' || (strict && warned)) raiseStatus(DAMAGED);
  });
}
