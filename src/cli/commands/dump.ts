import { diagnose } from '../../diagnose/diagnosis.js';
import { extensionOf } from '../../diagnose/extensions.js';
import { openInput, STANDARD_STREAM } from '../../io/input/open.js';
import { shownName } from '../../io/network/address.js';
import type { InputOptions } from '../../io/network/capture.js';
import type { Frame } from '../../items/item.js';
import { failureOf } from '../../jobs/jobs.js';
import { open } from '../../read/open.js';
import { Task } from '../../read/task.js';
import { type Condition, parseCondition } from '../../records/query/condition.js';
import { isPastSelection, isSelected, type Selection } from '../../records/selection.js';
import { AacscopeError } from '../../text/error.js';
import { clock } from '../../text/numbers.js';
import { count } from '../../text/words.js';
import { defineCommand, examples } from '../define-command.js';
import { aacrepairFormatter } from '../dump/aacrepair.js';
import { csvFormatter, textFormatter } from '../dump/columns.js';
import { parseFields } from '../dump/fields.js';
import type { DumpOptions } from '../dump/formatter.js';
import { jsonFormatter, ndjsonFormatter } from '../dump/json.js';
import { OutputBuffer } from '../dump/output-buffer.js';
import { inputOptionsOf, withOneInput } from '../input-options.js';
import { ALL_OPTION, choice, FORCE_OPTION, flag, OUTPUT_OPTION, SELECTION_OPTIONS, valueOption } from '../options.js';
import type { Shell } from '../shell.js';
import { writeOutput } from '../write-output.js';

const FORMATTERS = {
  json: jsonFormatter,
  ndjson: ndjsonFormatter,
  jsonl: ndjsonFormatter,
  csv: csvFormatter,
  text: textFormatter,
  aacrepair: aacrepairFormatter,
};

type FormatName = keyof typeof FORMATTERS;

/** Without --format, the output's extension decides. */
const FORMAT_BY_EXTENSION: Readonly<Record<string, FormatName>> = {
  '.csv': 'csv',
  '.jsonl': 'ndjson',
  '.ndjson': 'ndjson',
  '.txt': 'text',
};

const FRAME_OPTIONS = [
  'frames',
  'time',
  'problems',
  'where',
  'fields',
  'hex',
  'syntax',
  'explain',
  'spectrum',
] as const;

interface DumpArguments extends DumpOptions, Selection, InputOptions {
  input: string;
  output: string;
  format: FormatName;
  explain?: boolean | undefined;
  problems?: boolean | undefined;
  where?: Condition | undefined;
  headersOnly?: boolean | undefined;
  all?: boolean | undefined;
  container?: boolean | undefined;
}

export const dumpCommand = defineCommand({
  command: 'dump <input>',
  describe: 'Print the frames as JSON, CSV or text',
  builder: (yargs) =>
    withOneInput(yargs)
      .options({
        format: choice('How to print (default: json)', Object.keys(FORMATTERS) as FormatName[]),
        output: { ...OUTPUT_OPTION, describe: 'Write to this file; its extension can set the format' },
        force: FORCE_OPTION,
        ...SELECTION_OPTIONS,
        problems: flag('Only frames with a problem'),
        where: valueOption('Only frames that meet a condition: "frame_length > 400"', parseCondition),
        fields: { ...valueOption('Only these fields: index,frame_length,global_gain', String), coerce: parseFields },
        hex: flag("Add each frame's bytes"),
        syntax: flag('Add the tree of every field'),
        explain: flag('Add to the tree a note on each field, and each codeword'),
        spectrum: flag("Add each channel's band levels, in dBFS"),
        'headers-only': flag('Skip the payload and the CRC, for speed'),
        container: flag("Print the container's outline, and no frames"),
        all: ALL_OPTION,
        json: { type: 'boolean', hidden: true },
      })
      .epilogue(
        examples({
          'Eleven frames, and the report': 'dump radio.aac --frames 10-20',
          'A table of the bad frames': 'dump radio.aac --problems --format text',
          'The frames with short windows': 'dump radio.aac --where "window_sequence ~ short"',
          'Frame sizes for a spreadsheet': 'dump radio.aac --fields time,length -o sizes.csv',
          'Every field of one frame': 'dump radio.aac --frames 5 --syntax --format text',
          'The band levels of one frame': 'dump radio.aac --frames 5 --spectrum --format text',
          'The boxes of an MP4 file': 'dump memo.m4a --container --format text',
        }),
      ),
  handler: (given, shell) => {
    const { input, output = STANDARD_STREAM, force, json = false } = given;
    const format = given.format ?? (json ? undefined : FORMAT_BY_EXTENSION[extensionOf(output)]) ?? 'json';
    const options = checked({ ...given, output, format });
    return shell.withInput({ input, json }, () =>
      output === STANDARD_STREAM
        ? dump(
            shell,
            options,
            new OutputBuffer((bytes) => new Promise((resolve) => shell.io.stdout.write(bytes, resolve))),
          )
        : writeOutput(shell, { input, output, force }, (write) => dump(shell, options, new OutputBuffer(write))),
    );
  },
});

function checked(options: DumpArguments): DumpArguments {
  const { format } = options;
  if (options.container) checkContainerOptions(options);
  const fields = options.fields?.map(({ name }) => name) ?? [];
  const syntax = options.syntax || options.explain || fields.includes('syntax');
  if (syntax && (format === 'csv' || format === 'aacrepair')) {
    throw new AacscopeError('usage', `--format ${format} has no room for the syntax tree. Use json, ndjson or text.`);
  }
  const spectrum = options.spectrum || fields.includes('spectrum');
  if (spectrum && format === 'aacrepair') {
    throw new AacscopeError('usage', '--format aacrepair has no key for the spectrum. Use json, ndjson, csv or text.');
  }
  const option =
    (options.problems && '--problems') || (spectrum && '--spectrum') || (options.where?.needsWalk && 'This condition');
  if (options.headersOnly && option) {
    throw new AacscopeError('usage', `${option} needs the payload, which --headers-only skips. Leave out one of them.`);
  }
  if (fields.length && format === 'aacrepair') {
    throw new AacscopeError('usage', '--format aacrepair has fixed keys. Leave out --fields, or use ndjson.');
  }
  return { ...options, syntax, spectrum, hex: options.hex || fields.includes('hex') };
}

function checkContainerOptions(options: DumpArguments): void {
  if (options.format === 'csv' || options.format === 'aacrepair')
    throw new AacscopeError(
      'usage',
      `--format ${options.format} has no room for the container's tree. Use json or text.`,
    );
  const forFrames = FRAME_OPTIONS.find((name) => options[name]);
  if (forFrames) throw new AacscopeError('usage', `--container prints no frames, so leave out --${forFrames}.`);
}

async function dump(shell: Shell, options: DumpArguments, output: OutputBuffer): Promise<void> {
  if (options.container) {
    const { input, format } = options;
    const { containerOutline } = await import('../dump/container.js');
    output.add(
      await containerOutline({ input, reading: inputOptionsOf(shell, input, options), isText: format === 'text' }),
    );
    return output.flush();
  }
  const notes = options.explain ? await import('../../present/notes/notes.js') : undefined;
  const formatter = FORMATTERS[options.format]({ ...options, withNotes: notes?.explained });
  const source = openInput(options.input, inputOptionsOf(shell, options.input, options));
  const reading = open(source, new Task(), { isPrinted: true, isHeadersOnly: options.headersOnly });
  const diagnosis = formatter.close && diagnose(reading, { name: shownName(options.input), all: options.all });
  let [selected, printed] = [0, 0];
  // A frame waits for the next, since only then is it known not to be the last.
  let waiting: Frame | undefined;
  const release = (isLast: boolean): void => {
    if (!waiting || !isSelected(waiting, options)) return;
    selected++;
    if ((options.problems && !waiting.problems.length) || options.where?.matches(waiting) === false) return;
    printed++;
    formatter.frame(waiting, output, isLast);
  };

  try {
    for await (const batch of (diagnosis ?? reading).batches) {
      for (const item of batch) {
        if (item.kind !== 'frame') continue;
        if (waiting) release(false);
        else output.add(formatter.open());
        waiting = item;
      }
      await output.flush();
      if (!diagnosis && selected > 0 && waiting && isPastSelection(waiting, options)) break;
    }
  } catch (error) {
    // An unfinished file is discarded. What has been printed cannot be taken back, so it is ended with the failure.
    const isPrinted = waiting !== undefined && options.output === STANDARD_STREAM;
    if (!isPrinted || !formatter.fail || !(error instanceof AacscopeError)) throw error;
    const failure = failureOf(options.input, error);
    release(true);
    output.add(formatter.fail(failure));
    await output.flush();
    return shell.reportFailure(failure, false);
  }
  release(true);
  if (formatter.close && diagnosis) output.add(formatter.close(await diagnosis.finish()));
  await output.flush();
  if (selected === 0 && waiting) {
    const [frames, duration] = [count(waiting.index + 1, 'frame'), clock(waiting.time + waiting.duration)];
    shell.printError(`No frame lies in that range: the stream has ${frames}, and lasts ${duration}.`);
  } else if (options.where && printed === 0) shell.printError('No frame meets the condition.');
}
