import { channelWords } from '../../aac/audio-properties.js';
import { SCHEMA_VERSION } from '../../diagnose/report.js';
import { withScratch } from '../../io/files/scratch-file.js';
import { openInput, STANDARD_STREAM } from '../../io/input/open.js';
import { shownName } from '../../io/network/address.js';
import { span } from '../../present/rows.js';
import { OUTPUT_TYPES } from '../../read/formats.js';
import { Task } from '../../read/task.js';
import type { EncodeSummary } from '../../sound/encode/encoding.js';
import { needsConversion, type Pcm } from '../../sound/encode/pcm.js';
import { SIGNAL_DEFAULTS, SIGNALS, type SignalOptions, signalPcm } from '../../sound/encode/signals.js';
import { readWav } from '../../sound/encode/wav-reader.js';
import { AacscopeError } from '../../text/error.js';
import { clock } from '../../text/numbers.js';
import { parseBitrate, parseCount } from '../../text/ranges.js';
import { count } from '../../text/words.js';
import { defineCommand, examples } from '../define-command.js';
import { inputOptionsOf, timeOption } from '../input-options.js';
import {
  choice,
  countOption,
  FORCE_OPTION,
  JSON_OPTION,
  OUTPUT_OPTION,
  SAMPLE_RATE_OPTION,
  valueOption,
} from '../options.js';
import { TARGET_OPTION, targetByName } from '../output-type.js';
import { Progress } from '../progress.js';
import type { Shell } from '../shell.js';
import { writeOutput } from '../write-output.js';

const BITRATE_OPTION = valueOption('A constant bit rate: 128k or 128000 (default: 64k a channel)', (text) => {
  const bitrate = parseBitrate(text);
  if (bitrate === undefined)
    throw new AacscopeError('usage', `--bitrate takes a rate such as 128k or 128000, not "${text}".`);
  return bitrate;
});

const SIGNAL_OPTIONS = {
  signal: choice('The sound to make', SIGNALS),
  duration: timeOption('--duration', `Its length: 90, 1:30 or 1h (default: ${SIGNAL_DEFAULTS.duration})`),
  'sample-rate': {
    ...SAMPLE_RATE_OPTION,
    describe: `Its rate: 44100 or 44.1k (default: ${SIGNAL_DEFAULTS.sampleRate})`,
  },
  channels: valueOption(`Its channels: 1 to 8, 5.1 or 7.1 (default: ${SIGNAL_DEFAULTS.channels})`, parseChannels),
};

const NAMED_CHANNELS = new Map(Object.entries({ mono: 1, stereo: 2, '5.1': 6, '6.1': 7, '7.1': 8 }));

export const encodeCommand = defineCommand({
  command: 'encode [input]',
  describe: 'Encode a WAV file or a test signal as AAC LC',
  builder: (yargs) =>
    yargs
      .positional('input', { type: 'string', describe: 'A WAV file, or - for standard input' })
      .options({
        output: { ...OUTPUT_OPTION, demandOption: true },
        to: TARGET_OPTION,
        bitrate: BITRATE_OPTION,
        quality: countOption('--quality', 'A variable bit rate, from 1 (smallest) to 5 (best)'),
        crc: choice('Protect the ADTS frames', ['add']),
        blocks: countOption('--blocks', 'The blocks in each ADTS frame: 1 to 4, though FFmpeg reads only 1'),
        force: FORCE_OPTION,
        json: JSON_OPTION,
        ...SIGNAL_OPTIONS,
      })
      .group([], 'Positionals:')
      .group(['help'], 'Options:')
      .group(Object.keys(SIGNAL_OPTIONS), 'Without an input:')
      .epilogue(
        examples({
          'A stream with CRCs': 'encode in.wav -o out.aac --bitrate 128k --crc add',
          'For phones and music players': 'encode in.wav -o out.m4a --quality 4',
          'A beep from each speaker in turn': 'encode --signal channels --channels 5.1 -o test.aac',
        }),
      ),
  handler: (given, shell) =>
    shell.withInput(given, async () => {
      const { input, output, signal, bitrate, quality, crc, blocks } = given;
      const options = { to: given.to ?? targetByName(output, 'Encode'), bitrate, quality, crc, blocks };
      if ((input === undefined) === (signal === undefined))
        throw new AacscopeError('usage', 'Give either a WAV file to encode, or a --signal such as tone.');
      const task = new Task();
      const { Encoding } = await import('../../sound/encode/encoding.js');
      const encode = (pcm: Pcm): Promise<EncodeSummary> =>
        writeOutput(shell, { ...given, input: input ?? '' }, (write) =>
          withScratch((openScratch) => {
            const encoding = new Encoding(pcm, options, write, openScratch);
            const progress = new Progress(shell.io.stderr, () => `${clock(encoding.duration, 0)} encoded`);
            return encoding.run(task).finally(() => progress.stop());
          }),
        );
      const summary = await (signal
        ? encode(signalPcm(signal, given))
        : withWav(shell, input as string, given, task, encode));
      for (const warning of summary.warnings) shell.printError(warning);
      const heading = { schemaVersion: SCHEMA_VERSION, input: input === undefined ? null : shownName(input), output };
      if (given.json) shell.printJson({ ...heading, ...summary }, false, shell.reportStream(output));
      else if (output !== STANDARD_STREAM) shell.printRows([[span(`Wrote ${output}: ${summaryWords(summary)}`)]]);
    }),
});

async function withWav<Result>(
  shell: Shell,
  input: string,
  asked: SignalOptions,
  task: Task,
  work: (pcm: Pcm) => Promise<Result>,
): Promise<Result> {
  const chunks = task.pass(openInput(input, inputOptionsOf(shell, input, {})).chunks());
  try {
    const pcm = await readWav(chunks, input === STANDARD_STREAM ? 'in.wav' : shownName(input));
    refuseChanges(pcm, asked);
    return await work(pcm);
  } finally {
    await chunks.return();
  }
}

/** The options of a signal may be given with a file only where they agree with it. */
function refuseChanges(pcm: Pcm, asked: SignalOptions): void {
  if (asked.duration !== undefined)
    throw new AacscopeError('usage', '--duration is the length of a --signal. A WAV file is encoded whole.');
  const { sampleRate = pcm.sampleRate, channels = pcm.speakers.length } = asked;
  const changes = [
    ...(sampleRate === pcm.sampleRate ? [] : [`-ar ${sampleRate}`]),
    ...(channels === pcm.speakers.length ? [] : [`-ac ${channels}`]),
  ];
  if (changes.length === 0) return;
  const audio = `${channelWords(pcm.speakers.length)} at ${pcm.sampleRate} Hz`;
  throw needsConversion(pcm, `This is ${audio}, and aacscope neither resamples nor mixes.`, changes.join(' '));
}

function parseChannels(text: string): number {
  const channels = NAMED_CHANNELS.get(text.trim().toLowerCase()) ?? parseCount(text);
  if (channels === undefined)
    throw new AacscopeError('usage', `--channels takes a number such as 2, or 5.1 or 7.1, not "${text}".`);
  return channels;
}

function summaryWords({ format, sampleRate, speakers, bitrate, frameCount, duration }: EncodeSummary): string {
  const name = OUTPUT_TYPES.find(({ id }) => id === format)?.name;
  const audio = [`${sampleRate} Hz`, channelWords(speakers.length), `${Math.round(bitrate / 1000)} kbit/s`];
  return [name, ...audio, count(frameCount, 'frame'), clock(duration)].join(', ');
}
