// This writer collects access units for an M4A file. The index comes first and lists them all, so they wait in a scratch
// sink, and only their sizes stay in memory.

import { type AudioProperties, describeAudio } from '../../aac/audio-properties.js';
import { writeBoundedConfig } from '../../aac/config/write-config.js';
import type { AudioConfig } from '../../aac/config.js';
import { programFor } from '../../aac/element-layout.js';
import { channelElementsOf } from '../../aac/silence.js';
import { Column } from '../../bits/column.js';
import { m4aHead } from '../../containers/mp4/write/m4a-head.js';
import type { SampleDescription } from '../../containers/mp4/write/sample-table.js';
import { unfitPictures } from '../../containers/mp4/write/tag-items.js';
import { RAW } from '../../framings/raw/framing.js';
import { audioPropertiesOf } from '../../items/frame-audio.js';
import type { FrameContent } from '../../items/item.js';
import type { Metadata } from '../../items/metadata.js';
import { type TagEntry, textEntry, withOthers } from '../../items/tag-entries.js';
import type { Played } from '../../playout/played.js';
import { AacscopeError } from '../../text/error.js';
import type { Sink, Write } from '../sink.js';
import { FrameWriter } from './frames.js';
import { unreadLacks } from './lacks.js';
import { Reframer } from './reframer.js';
import type { Writer, Written } from './writer.js';

interface Description {
  audio: AudioProperties;
  /** The layout was made up from the elements, since no PCE had come yet. */
  hasGuessedLayout: boolean;
}

const MAX_DESCRIPTIONS = 256;
const OTHER_TAGS = 'what tags other than a leading ID3v2 hold besides one title, artist and album';

const CONFIG_CHANGES =
  'The codec, rate or channels change in the output, where many players stop. "aacscope check" says how to cut it there.';

export class M4aWriter implements Writer {
  readonly #write: Write;
  readonly #reframer = new Reframer(RAW);
  readonly #units = new FrameWriter(this.#reframer, { isTidy: true }, (unit, frame) => frame && this.#add(unit, frame));
  readonly #scratch: Sink;
  readonly #descriptions: Description[] = [];
  readonly #indexByKey = new Map<string, number>();
  readonly #runs: { description: number; count: number }[] = [];
  #current: { config: AudioConfig; index: number } | undefined;
  readonly #sizes = new Column(Uint32Array);
  /** These are the numbers of the xHE-AAC samples at which a decoder can start. */
  readonly #starts = { 'immediate-playout': [] as number[], independent: [] as number[] };
  /** These are from the tags among the frames, of which only the first may also have given the metadata. */
  #fields: TagEntry[] = [];
  /** The last unit stems from this frame, and is the one of this number in it. */
  #last: { frame: FrameContent; nth: number } | undefined;

  constructor(write: Write, scratch: Sink) {
    this.#write = write;
    this.#scratch = scratch;
  }

  get frameCount(): number {
    return this.#sizes.length;
  }

  add(played: Played): undefined {
    const { item, fate } = played;
    this.#units.add(played);
    if (item.kind !== 'tag' || fate !== 'kept') return;
    // The first tag that has a field decides it.
    const fields = (['title', 'artist', 'album'] as const).flatMap((name) => textEntry(name, item.fields[name]));
    this.#fields = withOthers(this.#fields, fields);
  }

  #add(unit: Uint8Array, frame: FrameContent): void {
    const config = this.#reframer.configFor(frame);
    if (this.#current?.config !== config) this.#current = { config, index: this.#indexOf(config, frame) };
    const description = this.#current.index;
    const { audio } = this.#descriptions[description] as Description;
    if (audio.sbr !== false || (frame.blocks?.[0]?.sbr && frame.crcStatus !== 'mismatch')) {
      const { sbr, ps } = audioPropertiesOf(frame);
      audio.sbr ||= sbr;
      audio.ps ||= ps;
    }
    const run = this.#runs.at(-1);
    if (run?.description === description) run.count++;
    else this.#runs.push({ description, count: 1 });
    this.#last = { frame, nth: this.#last?.frame === frame ? this.#last.nth + 1 : 0 };
    const type = frame.frameTypes?.[this.#last.nth];
    if (type && type !== 'dependent') this.#starts[type].push(this.#sizes.length + 1);
    this.#sizes.push(unit.length);
    this.#scratch.write(unit);
  }

  /** Writes the file. What the container says goes before what tags say. */
  async finish(metadata: Metadata): Promise<Written> {
    const [write, tags] = [this.#write, withOthers(metadata.tags, this.#fields)];
    const track = {
      descriptions: this.#descriptions.map(({ audio }) => sampleDescription(audio)),
      runs: this.#runs,
      sizes: Uint32Array.from({ length: this.frameCount }, (_, at) => this.#sizes.at(at)),
      // An independent frame starts less cleanly, so it serves only in a stream without pre-rolls.
      syncSamples: [this.#starts['immediate-playout'], this.#starts.independent].find(({ length }) => length > 0),
    };

    for (const part of m4aHead(track, { ...metadata, tags })) write(part);
    for await (const chunk of this.#scratch.chunks()) write(chunk);
    const hasOtherTags = this.#units.tagCount > (metadata.isInStream ? 1 : 0);
    const unfit = [...unfitPictures(tags), ...(hasOtherTags ? [OTHER_TAGS] : [])];
    return {
      ...(await this.#units.finish({})),
      leftOut: [],
      lacks: [...unreadLacks(metadata), ...unfit.map((what) => ({ what }))],
      caveats: this.#descriptions.length > 1 ? [CONFIG_CHANGES] : [],
    };
  }

  #indexOf(given: AudioConfig, frame: FrameContent): number {
    if (!given.sampleRate)
      throw new AacscopeError('unsupported', 'The stream names no valid rate, which M4A needs. Repair it first.');
    const block = frame.blocks?.[0];
    const hasGuessedLayout = given.channelConfiguration === 0 && !given.program && block !== undefined;
    const config = hasGuessedLayout
      ? { ...given, program: programFor(channelElementsOf(frame.bytes, block), given) }
      : given;
    const key = writeBoundedConfig(config).join();
    const known = this.#indexByKey.get(key);
    if (known !== undefined) return known;
    const audio = { ...audioPropertiesOf({ ...frame, config }), program: config.program };
    // The stream's own PCE also holds for the frames before it.
    const last = this.#descriptions.at(-1);
    const isSameAudio =
      last?.audio.coreChannels === audio.coreChannels && last?.audio.config.sampleRate === config.sampleRate;
    if (last?.hasGuessedLayout && given.program && isSameAudio) this.#descriptions.pop();
    if (this.#descriptions.length === MAX_DESCRIPTIONS)
      throw new AacscopeError('limit', `The stream has over ${MAX_DESCRIPTIONS} configurations. Use --to loas.`);
    this.#indexByKey.set(key, this.#descriptions.length);
    return this.#descriptions.push({ audio, hasGuessedLayout }) - 1;
  }
}

/** SBR and PS that only the payload showed are signalled, so that a player need not decode to learn the format. */
function sampleDescription(audio: AudioProperties): SampleDescription {
  const { config, sbr, ps } = audio;
  const { sampleRate, channels } = describeAudio(audio);
  return {
    audioSpecificConfig: writeBoundedConfig({ ...config, ...(sbr !== undefined && { sbr }), ...(ps && { ps }) }),
    sampleRate: sampleRate ?? config.sampleRate,
    channels,
    seconds: config.samplesPerBlock / config.sampleRate,
  };
}
