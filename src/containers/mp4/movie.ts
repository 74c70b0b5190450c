// A movie is one MP4 file whose index has an AAC track. This file opens one, or says why the file has no audio to read.

import { audioWords, describeDeclaredAudio } from '../../aac/audio-properties.js';
import { audioSpecificConfig } from '../../aac/config/audio-specific-config.js';
import { BitReader } from '../../bits/bit-reader.js';
import type { Reader } from '../../items/byte-window.js';
import { fetching } from '../../items/fetching.js';
import type { TrackConfig } from '../../items/packet.js';
import { AacscopeError } from '../../text/error.js';
import { hex } from '../../text/numbers.js';
import { AAC, chooseTrack, type TrackList } from '../tracks.js';
import { type AudioTrack, audioTracks, ENCRYPTED_AAC } from './audio-tracks.js';
import { type Box, boxAt, damagedIndex } from './boxes.js';
import type { Layout } from './layout.js';
import { fragmentStart } from './sample-times.js';
import { indexedRuns, sampleCount } from './samples.js';

export interface Movie extends TrackList {
  layout: Layout;
  moov: Box;
  track: AudioTrack;
}

export function openMovie(layout: Layout, wanted: number | undefined): Movie {
  const { file, moov } = layout;
  if (!moov) {
    const advice = firstFragment(layout)
      ? 'It is a media segment: put its init segment in front of it.'
      : 'Its recording or download was cut short. Get it again, or rescue its video or other audio with untrunc.';
    throw new AacscopeError(
      'no-index',
      `This MP4 file has no index (moov box), and no AAC audio was found in its data. ${advice}`,
    );
  }
  const { audio, hasVideo } = audioTracks(file, moov);
  if (audio.length === 0 && moov.end > file.size) throw damagedIndex('no audio track is left in it');
  refuseEncrypted(audio, wanted);
  const { chosen, tracks } = chooseTrack(audio, wanted, 'an MP4 file');
  return { layout, moov, track: chosen, tracks, hasVideo };
}

function refuseEncrypted(audio: readonly AudioTrack[], wanted: number | undefined): void {
  const asked = wanted === undefined ? audio : [audio[wanted] ?? audio.find(({ id }) => id === wanted)];
  const codecs = asked.map((track) => track?.codec);
  if (codecs.includes(ENCRYPTED_AAC) && !codecs.includes(AAC))
    throw new AacscopeError(
      'encrypted',
      'This MP4 file holds encrypted AAC, which cannot be read without its key. Get the audio through a player or a downloader that has the key.',
    );
}

/** Says why the sample tables of a file's only audio track are of no use, if they are not. */
export function tableFault({ layout, track, tracks }: Movie): string | undefined {
  if (layout.isFragmented || tracks.length > 1) return undefined;
  try {
    let samples = 0;
    for (const { offset, count } of indexedRuns(layout.file, track.table)) {
      if (offset === 0 && count > 0) return 'its table of chunk offsets holds zeros';
      samples += count;
    }
    return samples === 0 ? 'its moov box lists no samples' : undefined;
  } catch (error) {
    if (error instanceof AacscopeError) return error.code === 'no-index' ? 'its sample tables are damaged' : undefined;
    throw error;
  }
}

/** Returns the error for a file that is an index and nothing else. */
export function* withoutAudio({ layout, moov, track }: Movie): Reader<AacscopeError | undefined> {
  const { file, media, isFragmented } = layout;
  if (media.some(({ body, dataEnd }) => dataEnd > body)) return undefined;
  if (isFragmented && moov.end <= file.size && !(yield* fetching(() => firstFragment(layout))) && !layout.fault)
    return new AacscopeError(
      'empty',
      `This is an MP4 init segment${configWords(track.entries[0])}. Its audio is in the media segments, so join them to it: cat init.mp4 1.m4s 2.m4s > whole.mp4`,
    );
  if (isFragmented || media.length === 0 || (yield* fetching(() => sampleCount(file, track.table))) === 0)
    return undefined;
  return new AacscopeError(
    'empty',
    'This MP4 file has an index, but its media box (mdat) is empty: the audio was taken out, or never written. Get the file again.',
  );
}

function configWords({ audioSpecificConfig: bytes }: TrackConfig = {}): string {
  if (!bytes) return ' without a config';
  const bits = new BitReader(bytes);
  const config = audioSpecificConfig(bits, true);
  const named = `the config ${Array.from(bytes, (byte) => hex(byte, 2)).join('')}`;
  if (bits.fault) return ` with ${named}, which cannot be read`;
  return ` for ${audioWords(describeDeclaredAudio(config)).join(', ')}, with ${named}`;
}

/** Says whether a movie only repeats the init segment of the one before it, as a recorded stream may, and goes on. */
export function continues(movie: Movie, previous: Movie): boolean {
  const configOf = ({ track }: Movie): string => String(track.entries[0]?.audioSpecificConfig);
  if (!movie.layout.isFragmented || !previous.layout.isFragmented || configOf(movie) !== configOf(previous))
    return false;
  const [start, earlier] = [startTime(movie.layout), startTime(previous.layout)];
  return !firstFragment(movie.layout) || !firstFragment(previous.layout) || start > earlier;
}

function startTime(layout: Layout): number {
  return fragmentStart(layout.file, boxAt(layout.file, firstFragment(layout), 'traf/tfdt')) ?? 0;
}

function firstFragment({ file }: Layout): Box | undefined {
  return boxAt(file, { body: 0, end: file.size }, 'moof');
}
