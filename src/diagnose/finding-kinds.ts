// Every finding in words: what happened, what a player does with it, and what cures it.

import { count, list } from '../text/words.js';
import type { Cause } from './crc/causes.js';
import type { PayloadVerdict } from './payload-survey.js';
import type { Finding, FindingCode, Reception, Severity } from './report.js';
import type { Tally } from './tally.js';

/** What a finding's words depend on, apart from its own tally. */
export interface Circumstances {
  /** The input as a command would name it. */
  file: string;
  causes: readonly Cause[];
  reception?: Reception | undefined;
  verdict?: PayloadVerdict | undefined;
}

type Advice = (circumstances: Circumstances, tally: Tally) => string;

interface Kind {
  severity: Severity;
  happened: (tally: Tally, circumstances: Circumstances) => string;
  effect?: string;
  advice: Advice;
}

const frames = (tally: Tally): string => count(tally.count, 'frame');
const bytes = (tally: Tally): string => count(tally.bytes, 'byte');
const detail = (tally: Tally): string => tally.locations[0]?.detail ?? '';
const run =
  (purpose: string, command: string, options = ''): Advice =>
  ({ file }) =>
    `${purpose}: aacscope ${command} ${file}${command === 'repair' && file.includes('://') ? ' -o clean.aac' : ''} ${options}`.trimEnd();
const ratesOf = ({ verdict }: Circumstances): number[] =>
  verdict?.kind === 'wrong-sample-rate' ? verdict.sampleRates : [];
const tag = (name: string): Kind => ({
  severity: 'note',
  happened: (tally) => `The stream carries ${count(tally.count, `${name} tag`)} (${bytes(tally)}).`,
  advice: run('Most players skip tags. To remove them', 'repair', '--strip-tags'),
});

function flippedWords({ causes, count }: Tally): string {
  const flipped = causes?.['bit-error'];
  if (!flipped) return '';
  return ` The cause is one flipped bit${flipped < count ? ` in ${flipped} of them` : ''}, which the CRC locates.`;
}

function causeWords(tally: Tally, causes: readonly Cause[]): string {
  const ofWriter = causes.filter((cause) => 'guess' in cause && tally.causes?.[cause.cause]);
  const unexplained = tally.causes?.unexplained;
  const rest = unexplained ? ` It is unexplained${unexplained < tally.count ? ` in ${unexplained} of them` : ''}.` : '';
  return ofWriter.map(({ message }) => ` ${message}`).join('') + flippedWords(tally) + rest;
}

const KINDS: Readonly<Record<FindingCode, Kind>> = {
  encrypted: {
    severity: 'error',
    happened: (tally, { verdict }) =>
      verdict?.kind === 'encrypted'
        ? `The framing is sound, but the payload is unreadable in ${frames(tally)}: the audio is encrypted, as by HLS SAMPLE-AES.`
        : `The transport packets are scrambled in ${count(tally.count, 'stretch', 'stretches')}.`,
    effect: 'A player without the key plays noise, or nothing.',
    advice: () => 'No repair helps. Get the audio through a player or a downloader that has the key.',
  },
  'wrong-sample-rate': {
    severity: 'error',
    happened: (tally, circumstances) =>
      `The header names the wrong sample rate: ${count(tally.count, 'frame parses', 'frames parse')} only at ${list(ratesOf(circumstances), 'or')} Hz.`,
    effect: 'A player reports errors, or plays noise.',
    advice: (circumstances, tally) =>
      run(
        'Choose the rate at which the pitch is right',
        'repair',
        `--sample-rate ${ratesOf(circumstances)[0]}`,
      )(circumstances, tally),
  },
  'icy-metadata': {
    severity: 'error',
    happened: (tally) =>
      `The radio server's ICY metadata was saved with the audio: ${bytes(tally)} in ${count(tally.count, 'place')}. No audio is missing.`,
    effect: 'A player clicks, skips or stalls at each of them.',
    advice: run('Take it out, losing nothing', 'repair'),
  },
  'http-chunks': {
    severity: 'error',
    happened: (tally) =>
      `HTTP's own bytes were saved with the audio: ${bytes(tally)} of headers or chunk markers in ${count(tally.count, 'place')}. No audio is missing.`,
    effect: 'A player clicks, skips or stalls at each of them.',
    advice: run('Take them out, losing nothing', 'repair'),
  },
  'lost-packets': {
    severity: 'error',
    happened: (tally) => `Transport packets of the audio are missing in ${count(tally.count, 'place')}.`,
    effect: 'A player clicks or skips there.',
    advice: run('Write a plain stream without the frames that they cut', 'repair'),
  },
  uncorrectable: {
    severity: 'error',
    happened: (tally, { reception }) =>
      `Reception was too poor for Reed-Solomon in ${count(tally.count, 'super frame')}${reception ? `, and cost ${count(reception.lostUnits, 'unit')}` : ''}.`,
    effect: 'A player mutes or burbles there.',
    advice: run('Keep the units whose CRC holds, with silence for the rest', 'repair', '--conceal'),
  },
  'corrected-errors': {
    severity: 'error',
    happened: (tally, { reception }) =>
      `Reed-Solomon restored ${reception ? count(reception.correctedBytes, 'byte') : 'bytes'} in ${count(tally.count, 'super frame')}. No audio is missing there.`,
    effect: 'A player that does not correct them drops those units.',
    advice: run('Write the corrected super frames', 'repair'),
  },
  'leading-junk': {
    severity: 'error',
    happened: (tally) =>
      `The first frame comes after ${bytes(tally)} of junk, as when a recording starts in mid-frame.`,
    effect: 'Browsers and strict players refuse such a file.',
    advice: run('Trim the start', 'repair'),
  },
  junk: {
    severity: 'error',
    happened: (tally) => `There is junk among the frames: ${bytes(tally)} in ${count(tally.count, 'place')}.`,
    effect: 'A player stalls, skips or stops there.',
    advice: run('Cut it out', 'repair'),
  },
  'truncated-frame': {
    severity: 'error',
    happened: (tally) => `Bytes are missing from ${frames(tally)}, as after a dropout or a cut.`,
    effect: 'A player clicks and loses the next frame too, or stalls if this is the end.',
    advice: run('Drop what is left of them', 'repair'),
  },
  'damaged-frame': {
    severity: 'error',
    happened: (tally) => `The payload breaks the AAC syntax in ${frames(tally)}.${flippedWords(tally)}`,
    effect: 'A player mutes, clicks or stops there.',
    advice: (circumstances, tally) => {
      const { verdict } = circumstances;
      if (verdict?.kind !== 'wrong-profile')
        return run('Correct what can be corrected and drop the rest', 'repair')(circumstances, tally);
      return run(
        'They parse under another profile, so the header is wrong',
        'repair',
        `--profile ${verdict.profile}`,
      )(circumstances, tally);
    },
  },
  'crc-mismatch': {
    severity: 'error',
    happened: (tally, { causes }) => `The CRC does not match in ${frames(tally)}.${causeWords(tally, causes)}`,
    effect: 'Decoders that check the CRC mute such frames; the others play whatever is there.',
    advice: (circumstances, tally) =>
      (tally.causes?.unexplained
        ? run(
            'Repair drops frames whose CRC is unexplained. These do parse, and can be kept without it',
            'repair',
            '--keep-unexplained',
          )
        : run('"aacscope crc" shows the evidence. To put it right', 'repair'))(circumstances, tally),
  },
  'sbr-crc-mismatch': {
    severity: 'error',
    happened: (tally) => `The CRC of the SBR data does not match in ${frames(tally)}. The core audio is not affected.`,
    effect: 'A decoder that checks it leaves out the treble there.',
    advice: () => 'Repair leaves such frames in. If every SBR CRC is wrong, the encoder is at fault.',
  },
  'damaged-sbr': {
    severity: 'warning',
    happened: (tally) =>
      `The SBR data does not parse in ${frames(tally)}: it is damaged, or its header was lost at a cut.`,
    effect: 'A player leaves out the treble there, or chirps.',
    advice: () => 'The core audio is sound, so repair leaves such frames in.',
  },
  'missing-crc-field': {
    severity: 'error',
    happened: (tally) => `Protection is flagged in ${frames(tally)}, but no CRC follows the header.`,
    effect: 'A player takes the first two audio bytes for the CRC, and fails.',
    advice: run('Clear the flag, losing nothing', 'repair'),
  },
  'wrong-frame-length': {
    severity: 'error',
    happened: (tally) => `The header gives a wrong frame_length in ${frames(tally)}; the audio is all there.`,
    effect: 'A player cuts such a frame at the wrong place and loses sync.',
    advice: run('Write the true lengths', 'repair'),
  },
  'merged-frames': {
    severity: 'error',
    happened: (tally) => `One header stands over several blocks, yet counts only one, in ${frames(tally)}.`,
    effect: 'Most players play the first block and skip the others.',
    advice: run('Give each block its header, losing nothing', 'repair'),
  },
  'double-header': {
    severity: 'error',
    happened: (tally) => `A second ADTS header is wrapped around ${frames(tally)}.`,
    effect: 'A player takes the inner header for audio, and fails.',
    advice: run('Unwrap them, losing nothing', 'repair'),
  },
  'config-frame': {
    severity: 'error',
    happened: (tally) => `The encoder's AudioSpecificConfig was written as if it were audio, in ${frames(tally)}.`,
    effect: 'Strict players, such as those on iOS, refuse the file.',
    advice: run('Drop it, losing nothing', 'repair'),
  },
  'wrong-channel-config': {
    severity: 'error',
    happened: (tally) => `The header names the wrong number of channels in ${frames(tally)}.`,
    effect: 'A player fails, or plays the channels on the wrong speakers.',
    advice: run('Write the right value', 'repair'),
  },
  'connection-lost': {
    severity: 'warning',
    happened: (tally) =>
      `The connection was lost ${tally.count === 1 ? 'once' : `${tally.count} times`}, and what was sent meanwhile is missing.`,
    advice: () => 'With --reconnect, a capture goes on after a drop.',
  },
  'table-crc-mismatch': {
    severity: 'warning',
    happened: (tally) => `The CRC does not match in ${count(tally.count, 'program table')} of the transport stream.`,
    effect: 'A player ignores those, and may not find the audio if none is sound.',
    advice: run('The audio is not affected. To take it out', 'convert', '-o audio.aac'),
  },
  'config-change': {
    severity: 'warning',
    happened: (tally) => `The codec, rate or channels change ${tally.count === 1 ? 'once' : `${tally.count} times`}.`,
    effect: 'Many players stop there, or go on at the wrong speed.',
    advice: run('Cut out one part', 'convert', '--frames <first>-<last> -o part.aac'),
  },
  'multi-block': {
    severity: 'warning',
    happened: (tally) => `Several blocks share one header in ${frames(tally)}.`,
    effect: 'The standard allows it, but FFmpeg and many players built on it fail.',
    advice: run('Give each block a frame', 'convert', '--split-blocks -o split.aac'),
  },
  'missing-pce': {
    severity: 'warning',
    happened: (tally) => `The layout is left to a program config element, but none comes before ${frames(tally)}.`,
    effect: 'Many players stay silent until they meet one.',
    advice: () => 'Cut the source again, at a frame whose elements include a PCE.',
  },
  padding: {
    severity: 'warning',
    happened: (tally) => `Zero bytes follow the END element in ${frames(tally)}.`,
    effect: 'FFmpeg plays such frames; the FDK decoder of Android does not.',
    advice: () => 'Have the writer pad with fill elements, inside the block.',
  },
  'late-config': {
    severity: 'note',
    happened: (tally) =>
      `The first config comes after ${frames(tally)}, as when a capture starts between two. They were read with it where it fits.`,
    effect: 'A player skips them.',
    advice: run('Give every frame a config', 'convert', '--to loas -o whole.loas'),
  },
  'not-walked': {
    severity: 'note',
    happened: (tally) => `The payload of ${frames(tally)} is counted but not walked: ${detail(tally)}.`,
    advice: () => 'That is a limit of aacscope, and no damage. Only a decoder can check this audio.',
  },
  'icy-title': {
    severity: 'note',
    happened: (tally) => `The station sent ${count(tally.count, 'title')}.`,
    advice: () => 'They were taken out of the audio.',
  },
  'unused-profile': {
    severity: 'note',
    happened: (tally) => `The header says ${detail(tally)}, but no frame uses that profile's tools.`,
    effect: 'The audio is plain AAC LC, yet players that know only LC refuse it.',
    advice: run('Declare it as LC', 'repair', '--profile lc'),
  },
  'wrong-extension': {
    severity: 'note',
    happened: (tally) => `The file's name does not fit its content: ${detail(tally)}.`,
    effect: 'Players and web servers that go by the name fail on it.',
    advice: () => 'Rename the file.',
  },
  id3v2: tag('ID3v2'),
  id3v1: tag('ID3v1'),
  ape: tag('APE'),
};

const CODES = Object.keys(KINDS);
const SEVERITIES: readonly Severity[] = ['error', 'warning', 'note'];

export function severityOf(code: FindingCode): Severity {
  return KINDS[code].severity;
}

export function findingOf(code: FindingCode, tally: Tally, circumstances: Circumstances): Finding {
  const { severity, happened, effect, advice } = KINDS[code];
  const message = happened(tally, circumstances) + (effect ? ` ${effect}` : '');
  return {
    code,
    severity,
    count: tally.count,
    message,
    advice: advice(circumstances, tally),
    ...(code === 'wrong-sample-rate' && { sampleRates: ratesOf(circumstances) }),
    locations: tally.locations,
  };
}

/** The worst first, and then in a fixed order. */
export function byWeight(a: Finding, b: Finding): number {
  return (
    SEVERITIES.indexOf(a.severity) - SEVERITIES.indexOf(b.severity) || CODES.indexOf(a.code) - CODES.indexOf(b.code)
  );
}
