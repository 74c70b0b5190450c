// This table words each error: what happened, what a player does with it, and what cures it. Root causes come first.
import { objectTypeName } from '../../aac/names.js';
import { IN_PACKET } from '../../framings/adts/frame.js';
import { count, list } from '../../text/words.js';
import {
  bytes,
  causeWords,
  detail,
  type FindingText,
  fittingRates,
  flippedWords,
  frames,
  repairWithVideo,
  run,
} from './wording.js';

export const ERRORS = {
  encrypted: {
    severity: 'error',
    happened: (tally, { verdict }) =>
      verdict?.kind === 'encrypted'
        ? `The framing is intact, but the payload is unreadable in ${frames(tally)}: the audio is encrypted, as by HLS SAMPLE-AES.`
        : `The transport packets are scrambled in ${count(tally.count, 'stretch', 'stretches')}.`,
    effect: 'A player without the key plays noise, or nothing.',
    advice: () => 'No repair helps. Get the audio through a player or a downloader that has the key.',
  },
  'unreadable-payload': {
    severity: 'error',
    happened: (tally, { verdict }) => {
      const clue = verdict?.kind === 'unreadable-payload' ? verdict.clue : undefined;
      return `The framing is intact, but in ${frames(tally)} the payload is not what the header says: ${clue ?? 'it decodes at no rate and under no profile'}.`;
    },
    effect: 'A player reports errors, or plays noise.',
    advice: () => 'No repair is known. Find out what wrote the file: the headers may stand over another kind of data.',
  },
  'wrong-sample-rate': {
    severity: 'error',
    happened: (tally, context) =>
      `The header names the wrong sample rate: ${count(tally.count, 'frame decodes', 'frames decode')} only at ${list(fittingRates(context), 'or')} Hz.`,
    effect: 'A player reports errors, or plays noise.',
    advice: (context, tally) =>
      run(
        'Choose the rate at which the pitch is right',
        'repair',
        `--sample-rate ${fittingRates(context)[0]}`,
      )(context, tally),
  },
  'wrong-header-field': {
    severity: 'error',
    happened: (tally) => `A field of the header is wrong in ${frames(tally)}: ${detail(tally)}.`,
    effect: 'A player that believes it reports errors, or plays noise.',
    advice: run('Write the right value, losing nothing', 'repair'),
  },
  'swapped-bytes': {
    severity: 'error',
    happened: (tally) =>
      `The bytes of every ${8 * (tally.facts?.wordSize ?? 0)}-bit word are reversed, as when a stream is handled as samples of the other byte order.`,
    effect: 'No player opens the file.',
    advice: run('Put them in order, losing nothing', 'repair'),
  },
  'old-header': {
    severity: 'error',
    happened: (tally) =>
      `The header has the 58 bits of early MPEG-4 in ${frames(tally)}: two bits of emphasis put the length and the payload two bits late.`,
    effect: 'Only "faad -t" plays it.',
    advice: run('Write the header of today, losing nothing', 'repair'),
  },
  'aligned-frames': {
    severity: 'error',
    happened: (tally) =>
      `Fill that frame_length does not count brings each frame to a multiple of ${tally.facts?.alignment} bytes: ${bytes(tally)} in ${count(tally.count, 'place')}. No audio is missing.`,
    effect: 'A player loses sync at the fill, and skips frames.',
    advice: run('Take it out, losing nothing', 'repair'),
  },
  'wrong-config': {
    severity: 'error',
    happened: (tally) => `The audio lacks its true config in ${frames(tally)}: ${detail(tally)}.`,
    effect: 'A player refuses the file, plays noise, or plays at the wrong speed.',
    advice: (context, tally) =>
      (context.fmtpLine ? `Put this line into the sender's SDP: ${context.fmtpLine} ` : '') +
      run('Write the true config, losing nothing', 'repair')(context, tally),
  },
  'wrong-object-type': {
    severity: 'error',
    happened: (tally, { verdict, lengthGuess }) => {
      const truth =
        verdict?.kind === 'wrong-object-type'
          ? `${objectTypeName(verdict.objectType)}, with further data such as SBR that only the encoder's config describes`
          : detail(tally);
      return `In ${frames(tally)}, the audio is of a type that an ADTS header cannot name: ${truth}. ${lengthGuess ?? ''}`.trimEnd();
    },
    effect: 'A player refuses the file, or plays noise.',
    advice: (context, tally) =>
      context.verdict?.kind === 'wrong-object-type'
        ? run(
            "Take that config from the sender's SDP or the encoder's first buffer",
            'repair',
            '--config HEX',
          )(context, tally)
        : `Write it as M4A, losing nothing: aacscope repair ${context.file} -o clean.m4a`,
  },
  'text-mode': {
    severity: 'error',
    happened: (tally) =>
      `The file was transferred or written in text mode, which put a byte 0D before each 0A: ${count(tally.count, 'byte')} in all.`,
    effect: 'A player plays noise, or nothing.',
    advice: run('Take those bytes out', 'repair'),
  },
  'no-index': {
    severity: 'error',
    happened: (tally, { hasVideo }) =>
      `This file has no usable index: ${detail(tally)}. Its frames were found by reading the data itself.${hasVideo ? ' Video is not restored; untrunc may do that, given an intact file from the same recorder.' : ''}`,
    effect: 'No player opens the file as it is.',
    advice: run('Write the audio to a new file', 'repair'),
  },
  'packet-headers': {
    severity: 'error',
    happened: (tally) =>
      `Bytes that are not AAC, such as a length, an RTP header or a container that aacscope does not read, stand before the blocks in ${count(tally.count, 'place')}.`,
    effect: 'An AAC player takes them for audio, and fails.',
    advice: run('Write the audio without them', 'repair'),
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
  'joined-files': {
    severity: 'error',
    happened: (tally) => `${tally.count + 1} files were joined end to end, each with a header or an index of its own.`,
    effect: 'A player stops after the first, or reads the others with its config.',
    advice: run('Make one stream of them', 'repair'),
  },
  'wrong-offsets': {
    severity: 'error',
    happened: () =>
      'The index points beside the audio: bytes were added or removed, as by a tagger, and the offsets left as they were.',
    effect: 'A player reports errors, or plays noise.',
    advice: repairWithVideo('Take the frames from where they are', 'Put the offsets right'),
  },
  'damaged-box': {
    severity: 'error',
    happened: (tally) => `The file's index or its boxes are damaged: ${detail(tally)}.`,
    effect: 'A player that follows them finds no index, or not all of the audio.',
    advice: run('Write the audio afresh', 'repair'),
  },
  'cluster-crc-mismatch': {
    severity: 'error',
    happened: (tally) =>
      `The CRC-32 does not match in ${count(tally.count, 'cluster')} of the Matroska file, so bytes there have changed since it was written. They may belong to any track.`,
    effect: 'Players do not verify it, and play whatever is there.',
    advice: run('Get the file again if you can. To keep the frames that read well', 'repair'),
  },
  'missing-segment': {
    severity: 'error',
    happened: (tally) => `Segments of the playlist cannot be fetched or read, in ${count(tally.count, 'place')}.`,
    effect: 'A player skips, stalls or stops there.',
    advice: run('Get them again if you can. To write the rest and keep its timing', 'repair', '--conceal'),
  },
  'lost-packets': {
    severity: 'error',
    happened: (tally) => `Transport packets of the audio are missing in ${count(tally.count, 'place')}.`,
    effect: 'A player clicks or skips there.',
    advice: run('Write a plain stream without the frames that they cut', 'repair'),
  },
  'snapped-packets': {
    severity: 'error',
    happened: (tally) =>
      `The capture's snapshot length has cut packets of the audio in ${count(tally.count, 'place')}.`,
    effect: 'The receiver may well have got them whole.',
    advice: run('Capture again with whole packets, as by tcpdump -s 0. To write what is there', 'repair', '--conceal'),
  },
  'repeated-audio': {
    severity: 'error',
    happened: (tally) =>
      `The same audio comes twice in ${count(tally.count, 'place')}, as when a segment is fetched again or a download is resumed too early.`,
    effect: 'A player jumps back there.',
    advice: run('Drop the repeat, losing nothing', 'repair'),
  },
  uncorrectable: {
    severity: 'error',
    happened: (tally, { reception }) =>
      `Reception was too poor for Reed-Solomon in ${count(tally.count, 'super frame')}${reception ? `, and cost ${count(reception.lostUnits, 'unit')}` : ''}.`,
    effect: 'A player mutes or burbles there.',
    advice: run('Keep the units whose CRC holds, with stand-ins for the rest', 'repair', '--conceal'),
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
      `The first frame comes after ${bytes(tally)} of junk, as when a recording starts in mid-frame or a header was saved with it.`,
    effect: 'Browsers and strict players refuse such a file.',
    advice: run('Trim the start', 'repair'),
  },
  junk: {
    severity: 'error',
    happened: (tally) => `There is junk among the frames: ${bytes(tally)} in ${count(tally.count, 'place')}.`,
    effect: 'A player stalls, skips or stops there. The junk may have taken the place of audio.',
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
    advice: (context, tally) =>
      context.failsStatedConfig
        ? 'Most frames fail under the --config given, so it may be wrong. Try without it.'
        : repairWithVideo('Correct what can be corrected and drop the rest', 'Put silence in their place')(
            context,
            tally,
          ),
  },
  'crc-mismatch': {
    severity: 'error',
    happened: (tally, { causes }) => `The CRC does not match in ${frames(tally)}.${causeWords(tally, causes)}`,
    effect: 'Decoders that check the CRC mute such frames; the others play whatever is there.',
    advice: (context, tally) =>
      (tally.causes?.unexplained
        ? run(
            'Repair drops frames whose CRC is unexplained. These do decode, and can be kept without it',
            'repair',
            '--keep-unexplained',
          )
        : run('"aacscope crc" shows the evidence. To put it right', 'repair'))(context, tally),
  },
  'sbr-crc-mismatch': {
    severity: 'error',
    happened: (tally) =>
      `The CRC of the SBR data does not match in ${frames(tally)}. Outside ELD, the core audio is not affected.`,
    effect: 'A decoder that checks it leaves out the treble there.',
    advice: () => 'Repair leaves such frames in. If every SBR CRC is wrong, the encoder is at fault.',
  },
  'missing-crc-field': {
    severity: 'error',
    happened: (tally) => `Protection is flagged in ${frames(tally)}, but no CRC follows the header.`,
    effect: 'A player takes the first two audio bytes for the CRC, and fails.',
    advice: run('Clear the flag, losing nothing', 'repair'),
  },
  'wrong-frame-length': {
    severity: 'error',
    happened: (tally) => `The header gives a wrong length in ${frames(tally)}; the audio is all there.`,
    effect: 'A player cuts such a frame at the wrong place and loses sync.',
    advice: run('Write the true lengths', 'repair'),
  },
  'merged-frames': {
    severity: 'error',
    happened: (tally) => `Several blocks stand where a header or an index counts only one, in ${frames(tally)}.`,
    effect: 'Most players play the first block and skip the others.',
    advice: run('Give each block a frame of its own, losing nothing', 'repair'),
  },
  'double-header': {
    severity: 'error',
    happened: (tally) =>
      detail(tally) === IN_PACKET
        ? `The container holds ${frames(tally)} with an ADTS header, where bare blocks belong.`
        : `A second ADTS header is wrapped around ${frames(tally)}.`,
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
} satisfies Record<string, FindingText>;
