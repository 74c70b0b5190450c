import { copyOf } from '../../bits/bytes.js';
import type { Reader } from '../../items/byte-window.js';
import { fetching } from '../../items/fetching.js';
import type { ReadOptions } from '../../items/read-options.js';
import type { RandomAccess } from '../../items/source.js';
import { AacscopeError } from '../../text/error.js';
import { carveMp4 } from '../carving/carve.js';
import type { Demuxer } from '../container.js';
import { MAX_TABLE_BYTES } from '../mp4/boxes.js';
import { configInEsds } from '../mp4/esds.js';
import { within } from '../mp4/layout.js';
import { BATCH_SAMPLES, type Placed } from '../mp4/placement.js';
import { type SalvageSetup, salvaged } from '../mp4/salvage/salvage.js';
import { JoinedClock, runTimes } from '../mp4/sample-times.js';
import { SampleWriter } from '../mp4/sample-writer.js';
import type { SampleRun } from '../mp4/samples.js';
import { AAC, chooseTrack } from '../tracks.js';
import type { Description } from './chunks.js';
import {
  chunksOf,
  DESCRIPTION_BYTES,
  description,
  infoTags,
  PACKET_TABLE,
  packetEntries,
  packetTrims,
} from './chunks.js';

// This file turns the packets of a CAF file into units. Their table may follow them, or never have been written.

/** An edit count stands before the packets. */
export const EDIT_COUNT_BYTES = 4;
const MAX_TEXT_BYTES = 64 * 1024;

export function* openCaf(file: RandomAccess, options: ReadOptions): Reader<Demuxer> {
  const { chunks, end: chunksEnd } = yield* chunksOf(file);
  const read = (type: string, limit: number): Reader<Uint8Array> => {
    const { body = 0, end = 0 } = chunks.get(type) ?? {};
    return fetching(() => copyOf(file.read(body, Math.min(end - body, limit))));
  };
  const [described, data] = [yield* read('desc', DESCRIPTION_BYTES), chunks.get('data')];
  if (described.length < DESCRIPTION_BYTES) throw unreadable('it does not describe its audio');
  const format = description(described);
  const { tracks } = chooseTrack([{ id: 0, codec: format.codec }], options.track, 'a CAF file');

  const { sampleRate } = format;
  const config = { audioSpecificConfig: configInCookie(yield* read('kuki', MAX_TEXT_BYTES)), sampleRate };
  const media = {
    start: data ? data.body + EDIT_COUNT_BYTES : chunksEnd,
    // What follows the last chunk may be audio, as where a size is out of date or files were joined.
    end: data && chunksEnd === file.size ? Math.min(data.end, file.size) : file.size,
  };
  const table = yield* read('pakt', MAX_TABLE_BYTES);
  const info = yield* read('info', MAX_TEXT_BYTES + 1);
  const unread = info.length > MAX_TEXT_BYTES ? [`the tags after the first ${MAX_TEXT_BYTES / 1024} KiB`] : [];
  const metadata = { tags: infoTags(info), unread, ...packetTrims(table, format) };
  if (!data || (table.length <= PACKET_TABLE.entriesAt && media.end > media.start)) {
    const audio = within(file, media.start, media.end - media.start);
    const cause = data
      ? 'it has no packet table, as when a recording was never closed'
      : 'its chunks do not lead to its data';
    const carved = yield* carveMp4(
      audio,
      media.start,
      { ...options, config: options.config ?? (data && config.audioSpecificConfig) },
      cause,
    );
    if (!carved) throw unreadable(`${cause}, and no AAC audio was found in its data`);
    return { ...carved, hasVideo: false, metadata };
  }
  const track = { entries: [{ codec: AAC, ...config }], timescale: sampleRate };
  return {
    tracks,
    hasVideo: false,
    metadata,
    demux(_, output) {
      const runs = salvaged(runsIn(table, format, media), { file, track, media, hasVideo: false, hasRival: false });
      return new SampleWriter(file, 0, track, new JoinedClock(), output).writeAll(runs, false);
    },
  };
}

function* runsIn(table: Uint8Array, format: Description, media: SalvageSetup['media']): Generator<Placed> {
  const times = format.packetSamples ? runTimes(0, () => format.packetSamples) : undefined;
  let [offset, sizes]: [number, number[]] = [media.start, []];
  const run = (own: readonly number[]): SampleRun => {
    const start = offset;
    offset = own.reduce((sum, size) => sum + size, start);
    return { offset: start, count: own.length, sizeOf: (at) => own[at] ?? 0, description: 1, times };
  };
  for (const { size } of packetEntries(table, format)) {
    if (sizes.push(size) < BATCH_SAMPLES) continue;
    yield run(sizes);
    sizes = [];
  }
  yield run(sizes);
  // The data chunk holds nothing but packets, so a table that ends before it has lost some.
  if (offset < media.end) yield { type: 'mdat', start: offset, body: offset, end: media.end };
}

/** The magic cookie is the descriptor that an esds box holds. Without it, the packets show their config. */
function configInCookie(cookie: Uint8Array): Uint8Array | undefined {
  try {
    return configInEsds(cookie);
  } catch (error) {
    if (error instanceof AacscopeError) return undefined;
    throw error;
  }
}

function unreadable(reason: string): AacscopeError {
  return new AacscopeError('no-index', `This CAF file is damaged or cut short: ${reason}. Get the file again.`);
}
