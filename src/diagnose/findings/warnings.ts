// This table words each warning and note. None of them makes a stream count as damaged.

import { count, list } from '../../text/words.js';
import { NO_SBR_DATA } from '../checks/sbr-gaps.js';
import { rateGuessWords } from '../rate-guess.js';
import { convertTo, cutIntoParts, detail, type FindingText, frames, listenAt, run, tag } from './wording.js';

export const WARNINGS_AND_NOTES = {
  'damaged-sbr': {
    severity: 'warning',
    happened: (tally) =>
      tally.locations.some(({ detail }) => detail === NO_SBR_DATA)
        ? `The SBR data is absent or does not decode in ${frames(tally)}, amid frames that have it.`
        : `The SBR data does not decode in ${frames(tally)}: it is damaged, or its header was lost at a cut.`,
    effect: 'A player leaves out the treble there, or chirps.',
    advice: () => 'The core audio is intact, so repair leaves such frames in.',
  },
  'connection-lost': {
    severity: 'warning',
    happened: (tally) =>
      `The connection was lost ${tally.count === 1 ? 'once' : `${tally.count} times`}, and what was sent meanwhile is missing.`,
    advice: () => 'With --reconnect, a capture goes on after a drop.',
  },
  'guessed-sample-rate': {
    severity: 'warning',
    happened: (_, { guessed }) => (guessed ? rateGuessWords(guessed) : ''),
    advice: (context, tally) =>
      run(
        'If it does, give the other rate',
        'repair',
        `--sample-rate ${context.guessed?.config.rateGuess?.others[0]}`,
      )(context, tally),
  },
  'timestamp-gap': {
    severity: 'warning',
    happened: (tally) =>
      `The clock jumps in ${count(tally.count, 'place')}, as where a segment is missing or recordings were joined.`,
    effect: 'A player pauses or skips there, or falls out of step with the video.',
    advice: run('To keep the timing where audio is missing', 'repair', '--conceal'),
  },
  'misaligned-renditions': {
    severity: 'warning',
    happened: (tally) => `This rendition is not aligned with the first: ${detail(tally)}.`,
    effect: 'A player that switches between them skips, repeats or stops.',
    advice: () => 'Encode and package all renditions from the same audio, with the same breaks.',
  },
  'wrong-claim': {
    severity: 'warning',
    happened: ({ locations }) => locations.map(({ detail }) => `${detail}.`).join(' '),
    effect: 'A player that believes the claim may show a wrong length, seek to the wrong place or refuse the audio.',
    advice: (context, tally) =>
      context.isPlaylist
        ? 'The audio is not affected. Correct the manifest, or package the stream again.'
        : run('To write the audio with true headers', 'convert', '-o audio.m4a')(context, tally),
  },
  'table-crc-mismatch': {
    severity: 'warning',
    happened: (tally) => `The CRC does not match in ${count(tally.count, 'table')} of the container.`,
    effect: 'A player ignores such a table, or believes what is wrong in it.',
    advice: run('The audio is not affected. To take it out', 'convert', '-o audio.aac'),
  },
  'wrong-stream-type': {
    severity: 'warning',
    happened: (tally) => `The program table is wrong about the audio: ${detail(tally)}.`,
    effect: 'A player that believes the table stays silent.',
    stopsPlayers: true,
    advice: convertTo('The audio is not affected. To take it out', '', 'audio'),
  },
  'container-quirk': {
    severity: 'warning',
    happened: ({ locations }) =>
      `The audio is whole, but ${list([...new Set(locations.map(({ detail }) => detail ?? ''))], 'and')}.`,
    stopsPlayers: true,
    advice: run('Write the audio to a new file', 'convert', '-o audio.m4a'),
  },
  'wrong-tag-size': {
    severity: 'warning',
    isTrait: true,
    happened: (tally) => `PreviousTagSize is wrong after ${count(tally.count, 'tag')}. No audio is missing.`,
    effect: 'FFmpeg and the players built on it skip such tags, or give up.',
    stopsPlayers: true,
    advice: run('Write the audio to a new file', 'convert', '-o audio.m4a'),
  },
  silence: {
    severity: 'warning',
    happened: (tally) => `All channels fall silent in ${count(tally.count, 'place')}.`,
    advice: listenAt,
  },
  clipping: {
    severity: 'warning',
    happened: (tally) => `The audio is driven into full scale in ${count(tally.count, 'place')}.`,
    effect: 'It sounds distorted there, and turning it down afterwards does not help.',
    advice: listenAt,
  },
  'dead-channel': {
    severity: 'warning',
    happened: () => 'One channel of a pair is all but silent throughout.',
    effect: 'The sound comes from one side only.',
    advice: () => "Look at the cable or the routing at the encoder's input.",
  },
  antiphase: {
    severity: 'warning',
    happened: () => 'Left and right are out of phase.',
    effect: 'They cancel each other on a mono speaker, such as that of a phone.',
    advice: () => "Look for a reversed cable or an inverted channel at the encoder's input.",
  },
  'wrong-profile': {
    severity: 'warning',
    isTrait: true,
    happened: (tally) =>
      `The header says AAC SSR over LC audio in ${frames(tally)}. The muxer probably wrote the object type, where the profile is that less 1.`,
    effect: 'FFmpeg plays it, but faad and most other decoders refuse it.',
    stopsPlayers: true,
    advice: run('Declare it as LC', 'repair', '--profile lc'),
  },
  'config-change': {
    severity: 'warning',
    happened: (tally) => `The codec, rate or channels change ${tally.count === 1 ? 'once' : `${tally.count} times`}.`,
    effect: 'Many players stop there, or go on at the wrong speed.',
    stopsPlayers: true,
    advice: cutIntoParts,
  },
  'multi-block': {
    severity: 'warning',
    isTrait: true,
    happened: (tally) => `Several blocks share one header in ${frames(tally)}.`,
    effect: 'The standard allows it, but FFmpeg and many players built on it fail.',
    stopsPlayers: true,
    advice: convertTo('Give each block a frame', '--split-blocks', 'split'),
  },
  'needs-conversion': {
    severity: 'note',
    happened: (tally) => `Common players, FFmpeg among them, cannot open this format (${detail(tally)}).`,
    stopsPlayers: true,
    advice: convertTo('Put the same audio in a framing that they can open', '', 'playable'),
  },
  'missing-pce': {
    severity: 'warning',
    isTrait: true,
    happened: (tally) => `The layout is left to a program config element, but none comes before ${frames(tally)}.`,
    effect: 'Many players stay silent until they meet one.',
    stopsPlayers: true,
    advice: run('Write one into the first frame', 'repair'),
  },
  padding: {
    severity: 'warning',
    isTrait: true,
    happened: (tally) => `Zero bytes follow the END element in ${frames(tally)}.`,
    effect: 'FFmpeg plays such frames; the FDK decoder of Android does not.',
    advice: () => 'Have the writer pad with fill elements, inside the block.',
  },
  'trailing-bytes': {
    severity: 'warning',
    isTrait: true,
    happened: (tally) => `Stray bytes follow a whole block in ${frames(tally)}, by a habit of the writer.`,
    effect: 'No audio is lost, but faad stops at them, and FFmpeg may report errors.',
    stopsPlayers: true,
    advice: convertTo('Cut them off', '', 'clean'),
  },
  'stray-bits': {
    severity: 'warning',
    isTrait: true,
    happened: (tally) => `Bits that are no extension payload follow the audio in ${frames(tally)}.`,
    effect: 'The FDK decoder of Android rejects some such frames.',
    advice: () =>
      'They come so often that they look like a habit of the encoder, so repair keeps the frames. Damage can hide among them.',
  },
  'unusual-elements': {
    severity: 'warning',
    isTrait: true,
    happened: (tally) => `The channels come from other elements than the layout names in ${frames(tally)}.`,
    effect:
      'Most players play dual mono, and HE-AAC v2 that is declared as stereo. FFmpeg rejects some other mixtures.',
    advice: () => 'The stream is like this throughout, so it is no damage, and repair keeps it.',
  },
  'encoder-habit': {
    severity: 'warning',
    isTrait: true,
    happened: (tally) => `The encoder breaks a rule of the standard in ${frames(tally)}, which are whole.`,
    effect: 'FFmpeg rejects high TNS orders, and faad the reserved bit.',
    stopsPlayers: true,
    advice: () => 'That is a habit and no damage, so repair keeps such frames. Decode them with the other of the two.',
  },
  'oversize-frame': {
    severity: 'warning',
    isTrait: true,
    happened: (tally) => `A block is larger than a decoder's input buffer in ${frames(tally)}.`,
    effect: 'No audio is lost, but a decoder with a buffer of the standard size may drop such frames, or stop.',
    advice: () => 'Encode it again at a lower bitrate, or with an encoder that keeps to the limit.',
  },
  'wrong-buffer-fullness': {
    severity: 'warning',
    isTrait: true,
    happened: (tally) => `buffer_fullness is more than a decoder's buffer can hold in ${frames(tally)}.`,
    effect: 'Most players ignore it, but one that paces its input by it may wait or fail.',
    advice: () => 'Have the writer state the true value, or 2047 for a variable bitrate.',
  },
  'unmet-expectation': {
    severity: 'warning',
    happened: ({ locations }) => locations.map(({ detail }) => detail).join(' '),
    advice: () => 'That is no damage, but it fails the check.',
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
    happened: (tally) => `The payload of ${frames(tally)} is counted but not read: ${detail(tally)}.`,
    advice: () => 'That is a limit of aacscope, and no damage. Only a decoder can check this audio.',
  },
  discontinuity: {
    severity: 'note',
    happened: (tally) =>
      `The playlist announces ${count(tally.count, 'discontinuity', 'discontinuities')}, as where an advert or another clip begins.`,
    advice: () => 'The clock starts afresh there, which is no loss.',
  },
  'reordered-packets': {
    severity: 'note',
    happened: (tally) => `${count(tally.count, 'RTP packet')} came after later ones.`,
    effect: 'A receiver with too short a buffer takes such packets for lost.',
    advice: () => 'They were put in order, unless they came more than 512 packets late.',
  },
  'duplicate-packets': {
    severity: 'note',
    happened: (tally) => `${count(tally.count, 'packet')} came again, as in a capture on several interfaces.`,
    advice: () => 'The copies were dropped.',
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
  lyrics3: tag('Lyrics3'),
} satisfies Record<string, FindingText>;
