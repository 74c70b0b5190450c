// Carving finds access units by walking them, where no index says where they are. This file is the way in.

import { ratesOf } from '../../aac/config/rate-choice.js';
import { writeConfig } from '../../aac/config/write-config.js';
import type { AudioConfig } from '../../aac/config.js';
import type { Reader } from '../../items/byte-window.js';
import { fetching } from '../../items/fetching.js';
import type { ReadOptions } from '../../items/read-options.js';
import { inMemory, type RandomAccess } from '../../items/source.js';
import { AacscopeError } from '../../text/error.js';
import { list } from '../../text/words.js';
import type { Demuxer } from '../container.js';
import { AAC, chooseTrack } from '../tracks.js';
import { Carver } from './carver.js';
import { CarvingData } from './data.js';
import { type IndexRemains, indexRemains, statedConfig } from './index-remains.js';
import { learnStream, MIN_LONE_UNITS, type StreamModel } from './learn.js';
import { PieceWriter, type Place } from './piece-writer.js';
import { chooseRate } from './sample-rate.js';
import { runTrial } from './trial.js';

const NO_REMAINS: IndexRemains = { stated: undefined, timescales: [] };
/** Units that walk by chance make up less than this share of any data. */
const MIN_AUDIO_SHARE = 0.002;

/**
 * Carves the audio of an MP4 file that begins at `origin` in the input, or returns undefined if it shows none.
 * `cause` says why the index is of no use, as in "it has no moov box".
 */
export function* carveMp4(
  file: RandomAccess,
  origin: number,
  options: ReadOptions,
  cause: string,
): Reader<Demuxer | undefined> {
  const data = new CarvingData(file);
  const given = statedConfig(options.config);
  const remains = given ? { ...NO_REMAINS, stated: given } : yield* fetching(() => indexRemains(file));
  const confirmed = remains.stated && (yield* learnStream(data, true, remains.stated.config));
  const model = yield* learnStream(data, true);
  if (given) {
    checkGivenConfig(confirmed, model);
    return confirmed && (yield* open(data, confirmed, { origin, cause }, options, remains));
  }
  // A config that is left in a broken index may be broken too, so it must fit what the payload shows by itself.
  const isConfirmed = confirmed && (!model || model.configs.some((config) => isLike(config, confirmed.configs[0])));
  if (isConfirmed && !options.sampleRate) return yield* open(data, confirmed, { origin, cause }, options, remains);
  return model && (yield* open(data, model, { origin, cause }, options, { ...remains, stated: undefined }));
}

/** Returns the way to carve an input of no known format, if its first bytes hold bare blocks among other bytes. */
export function* probeBareBlocks(
  head: Uint8Array,
  options: ReadOptions,
): Reader<((file: RandomAccess) => Reader<Demuxer>) | undefined> {
  const data = new CarvingData(inMemory(head));
  const stated = statedConfig(options.config);
  const model = yield* learnStream(data, false, stated?.config);
  if (stated) checkGivenConfig(model, yield* learnStream(data, false));
  // With no container to vouch for it, silence is no evidence.
  if (!model?.evidence) return undefined;
  const { units, unitBytes } = yield* runTrial(data, model, false);
  if (units < MIN_LONE_UNITS || unitBytes < MIN_AUDIO_SHARE * head.length) return undefined;
  return (file) => open(new CarvingData(file), model, { origin: 0 }, options, { ...NO_REMAINS, stated });
}

/** A few units walk under any config, so a wrong one would give scraps of the audio. It is refused. */
function checkGivenConfig(underConfig: StreamModel | undefined, found: StreamModel | undefined): void {
  if (!found || (underConfig?.evidence ?? 0) >= found.evidence / 2) return;
  const rates = ratesOf(found.configs);
  throw new AacscopeError(
    'usage',
    `The audio does not decode under this --config, but does at ${list(rates, 'or')} Hz. Give another, or leave it out.`,
  );
}

function isLike(a: AudioConfig, b: AudioConfig): boolean {
  return a.sampleRate === b.sampleRate && (a.channelConfiguration === b.channelConfiguration || Boolean(b.program));
}

function* open(
  data: CarvingData,
  model: StreamModel,
  place: Place,
  { track, sampleRate }: ReadOptions,
  { stated, timescales }: IndexRemains,
): Reader<Demuxer> {
  const isMp4 = place.cause !== undefined;
  const trial = yield* runTrial(data, model, isMp4);
  const config = chooseRate(model, trial, timescales, stated ? undefined : sampleRate);
  const audioSpecificConfig = stated?.bytes ?? writeConfig(config).finish();
  const trackConfig = { audioSpecificConfig, isHeaderless: true, rateGuess: config.rateGuess };
  return {
    tracks: chooseTrack([{ id: 0, codec: AAC }], track, 'carved audio').tracks,
    hasVideo: trial.hasVideo || (isMp4 && trial.isInterleaved),

    *demux(_, output) {
      const writer = new PieceWriter(data, output, trackConfig, trial, place);
      for (const piece of new Carver(data, model, config, trial.surroundings).pieces()) {
        if (typeof piece === 'number') yield;
        else if (piece instanceof Promise) yield piece;
        else yield* fetching(() => writer.write(piece));
      }
      writer.finish();
    },
  };
}
