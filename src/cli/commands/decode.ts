import { extensionOf, isAudioExtension, isOtherCodecExtension } from '../../diagnose/extensions.js';
import { SCHEMA_VERSION } from '../../diagnose/report.js';
import { isFile, openInput } from '../../io/input/open.js';
import { isSavedPlaylist } from '../../io/input/saved-playlist.js';
import { shownName } from '../../io/network/address.js';
import { destinationAt, isDevice } from '../../io/output/output-file.js';
import { type WavFile, writeWav } from '../../io/output/wav-files.js';
import { type DecodedOutput, decodeRows } from '../../present/decode-rows.js';
import { Task } from '../../read/task.js';
import { SAMPLE_FORMATS } from '../../sound/wav.js';
import { wavPieces } from '../../sound/wav-parts.js';
import { AacscopeError } from '../../text/error.js';
import { clock, rounded } from '../../text/numbers.js';
import { defineCommand, examples } from '../define-command.js';
import { inputOptionsOf, withOneInput } from '../input-options.js';
import { choice, FORCE_OPTION, JSON_OPTION, OUTPUT_OPTION, SELECTION_OPTIONS } from '../options.js';
import { Progress } from '../progress.js';

export const decodeCommand = defineCommand({
  command: 'decode <input>',
  describe: 'Decode to a WAV file, and conceal what is lost',
  builder: (yargs) =>
    withOneInput(yargs)
      .options({
        output: { ...OUTPUT_OPTION, demandOption: true },
        'sample-format': choice('The samples (default: s16)', SAMPLE_FORMATS),
        frames: SELECTION_OPTIONS.frames,
        time: { ...SELECTION_OPTIONS.time, describe: 'Only this span, cut at the sample: 1:00-1:05' },
        force: FORCE_OPTION,
        json: JSON_OPTION,
      })
      .epilogue(
        examples({
          'The whole stream': 'decode radio.aac -o radio.wav',
          'A part, as floats': 'decode book.m4b -o part.wav --time 1:00-1:30 --sample-format f32',
          'Listen to DAB+': 'decode station.dabp -o - | ffplay -',
        }),
      ),
  handler: (given, shell) =>
    shell.withInput(given, async () => {
      const { input, output, frames, time, force = false, sampleFormat = 's16' } = given;
      refuseOtherType(output);
      const source = openInput(input, inputOptionsOf(shell, input, given, true));
      const task = new Task();
      const { Decoding } = await import('../../sound/decoding.js');
      const decoding = new Decoding(source, task, {
        frames,
        time,
        isRereadable: isFile(input) && !isSavedPlaylist(input),
      });
      const destination = destinationAt(output, { force, stdio: shell.io });
      const progress = new Progress(shell.io.stderr, () => `${clock(decoding.duration, 0)} decoded`);
      let files: WavFile[];
      try {
        files = await writeWav(wavPieces(decoding, task, sampleFormat), { input, destination, sampleFormat });
      } finally {
        progress.stop();
      }
      const summary = decoding.summary();
      const outputs = files.map(outputRecord);
      const stream = shell.reportStream(output);
      for (const warning of summary.warnings) shell.printError(warning);
      const heading = { schemaVersion: SCHEMA_VERSION, input: shownName(input), sampleFormat, outputs };
      if (given.json) shell.printJson({ ...heading, ...summary }, false, stream);
      else shell.printRows(decodeRows(isDevice(output) ? [] : outputs, summary), stream);
    }),
});

function outputRecord({ path, part: { time, sampleRate, speakers, sampleCount } }: WavFile): DecodedOutput {
  return { output: path, time: rounded(time, 6), sampleRate, speakers, sampleCount };
}

/** A name such as out.mp3 or out.aac shows that the user expects another format than the one that would be written. */
function refuseOtherType(output: string): void {
  const extension = extensionOf(output);
  if (extension === '.wav' || !(isOtherCodecExtension(extension) || isAudioExtension(extension))) return;
  throw new AacscopeError('usage', `decode writes WAV, not ${extension}. Give -o a name that ends in .wav.`);
}
