import { WAV_SPEAKERS } from '../../aac/decode/format.js';
import { usualSpeakers } from '../../aac/encode/layout.js';
import { copyOf, littleEndian, spells } from '../../bits/bytes.js';
import { waveCodecName } from '../../containers/wave-format.js';
import { latin1 } from '../../text/decode.js';
import { AacscopeError } from '../../text/error.js';
import { shellWord } from '../../text/escape.js';
import { clock } from '../../text/numbers.js';
import { hasTagSignature } from '../../wrappers/tags/find.js';
import { EXTENSIBLE, IEEE_FLOAT, NO_SIZE, PCM } from '../wav.js';
import { checkChannelCount, needsConversion, type Pcm, SAMPLES_PER_CHUNK } from './pcm.js';

// This file reads the samples of a WAV file in one pass, so that it may come through a pipe.

const RIFF_HEAD_BYTES = 12;
const CHUNK_HEAD_BYTES = 8;
const MIN_FORMAT_BYTES = 16;
/** Only this much of a `fmt ` or `ds64` chunk is needed. */
const KEPT_BYTES = 40;
type Conversion = NonNullable<Pcm['conversion']>;
type SampleReader = (view: DataView, at: number) => number;

/** The readers are found by the format tag and the bytes of a sample. Fewer valid bits lie at the top of those. */
const READERS: Readonly<Record<number, Readonly<Record<number, SampleReader>>>> = {
  [PCM]: {
    1: (view, at) => (view.getUint8(at) - 0x80) / 0x80,
    2: (view, at) => view.getInt16(at, true) / 0x8000,
    3: (view, at) => ((view.getInt16(at + 1, true) << 8) | view.getUint8(at)) / 0x800000,
    4: (view, at) => view.getInt32(at, true) / 0x80000000,
  },
  [IEEE_FLOAT]: { 4: (view, at) => view.getFloat32(at, true), 8: (view, at) => view.getFloat64(at, true) },
};

interface Format extends Pick<Pcm, 'sampleRate' | 'speakers'> {
  sampleBytes: number;
  read: SampleReader;
}

/** Reads up to the first sample. `name` is what the advice to convert the file calls it. */
export async function readWav(chunks: AsyncIterator<Uint8Array>, name: string): Promise<Pcm> {
  const input = new Pull(chunks);
  const conversion = (options: string): string => `ffmpeg -i ${shellWord(name)} ${options} converted.wav`;

  const riff = await input.take(RIFF_HEAD_BYTES);
  if (riff.length === 0) throw new AacscopeError('empty', 'It is empty.');
  if (!['RIFF', 'RF64', 'BW64'].some((id) => spells(riff, 0, id)) || !spells(riff, 8, 'WAVE'))
    throw refusal(conversion, 'This is not a WAV file.');

  let format: Format | undefined;
  let longSize = 0;
  for (;;) {
    const head = copyOf(await input.take(CHUNK_HEAD_BYTES));
    const size = littleEndian(head, 4, 4);
    if (head.length < CHUNK_HEAD_BYTES)
      throw new AacscopeError('damaged', 'This WAV file ends before its samples. Get it again.');
    if (spells(head, 0, 'data')) {
      if (!format) throw refusal(conversion, 'This WAV file does not give its format before its samples.');
      const stated = statedSize(size, longSize);
      const warnings: string[] = [];
      const { sampleRate, speakers } = format;
      return { sampleRate, speakers, chunks: samplesOf(input, format, stated, warnings), warnings, conversion };
    }
    const body = await input.take(Math.min(size, KEPT_BYTES));
    if (spells(head, 0, 'ds64')) longSize = littleEndian(body, 8, 8);
    if (spells(head, 0, 'fmt ') && body.length >= MIN_FORMAT_BYTES) format = formatOf(body, conversion);
    await input.skip(size + (size % 2) - body.length);
  }
}

/** Programs that write into a pipe cannot know the size. They give 0, -1, or about the most that a signed number holds. */
function statedSize(size: number, longSize: number): number | undefined {
  if (size === NO_SIZE) return longSize > 0 && Number.isSafeInteger(longSize) ? longSize : undefined;
  return size === 0 || (size >= 0x7fff0000 && size <= 2 ** 31) ? undefined : size;
}

function refusal(conversion: Conversion, cause: string): AacscopeError {
  return needsConversion({ conversion }, cause, '-c:a pcm_s24le');
}

function formatOf(bytes: Uint8Array, conversion: Conversion): Format {
  const isExtensible = littleEndian(bytes, 0, 2) === EXTENSIBLE;
  const tag = littleEndian(bytes, isExtensible ? 24 : 0, 2);
  const channels = littleEndian(bytes, 2, 2);
  const sampleRate = littleEndian(bytes, 4, 4);
  if (!channels || !sampleRate)
    throw new AacscopeError('damaged', 'This WAV file states no channels or no rate. Get it again.');
  if (!READERS[tag]) throw refusal(conversion, `This WAV file holds ${waveCodecName(tag)}, not PCM.`);
  const sampleBytes = littleEndian(bytes, 12, 2) / channels;
  const read = READERS[tag][sampleBytes];
  if (!read || littleEndian(bytes, 14, 2) > 8 * sampleBytes)
    throw refusal(conversion, 'The size of the samples in this WAV file is not a usual one.');
  checkChannelCount(channels, { conversion });
  const mask = isExtensible ? littleEndian(bytes, 20, 4) : 0;
  return { sampleRate, speakers: speakersIn(mask, channels), sampleBytes, read };
}

/** A mask with more speakers than channels holds for the first. One with fewer is taken to say nothing. */
function speakersIn(mask: number, channels: number): string[] {
  const bits = Array.from({ length: 31 }, (_, bit) => bit).filter((bit) => mask & (1 << bit));
  if (bits.length < channels) return usualSpeakers(channels);
  return bits.slice(0, channels).map((bit) => WAV_SPEAKERS[bit] ?? `speaker-${bit + 1}`);
}

async function* samplesOf(
  input: Pull,
  { speakers, sampleRate, sampleBytes, read }: Format,
  statedBytes: number | undefined,
  warnings: string[],
): AsyncGenerator<Float32Array[]> {
  const step = speakers.length * sampleBytes;
  const channels = speakers.map(() => new Float32Array(SAMPLES_PER_CHUNK));
  let done = 0;
  for (let isFull = true; isFull; ) {
    const bytes = await input.take(
      Math.min(SAMPLES_PER_CHUNK * step, (statedBytes ?? Number.POSITIVE_INFINITY) - done),
    );
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    const length = Math.floor(bytes.length / step);
    done += bytes.length;
    isFull = length === SAMPLES_PER_CHUNK;
    yield channels.map((samples, channel) => {
      for (let n = 0, at = channel * sampleBytes; n < length; n++, at += step) samples[n] = read(view, at);
      return samples.subarray(0, length);
    });
  }
  const timeOf = (bytes: number): string => clock(bytes / step / sampleRate);
  if (statedBytes === undefined) return;
  if (done < statedBytes)
    warnings.push(`The WAV file is cut: it has ${timeOf(done)} of the ${timeOf(statedBytes)} that it states.`);
  else if (await hasUnlistedBytes(input, statedBytes % 2))
    warnings.push(`The WAV file goes on after the ${timeOf(done)} that it states, and that part was left out.`);
}

/**
 * A recorder that stops without warning leaves a size that is too small. Samples can spell a name by chance, so what
 * follows them counts as a chunk only if its size fits too.
 */
async function hasUnlistedBytes(input: Pull, padding: number): Promise<boolean> {
  const next = copyOf(await input.take(padding + CHUNK_HEAD_BYTES));
  // Some writers leave the padding out.
  const head = next.subarray(next[0] === 0 ? padding : 0);
  // This reads to the end, so whoever writes into a pipe is not cut off.
  const rest = head.length - CHUNK_HEAD_BYTES + (await input.skip(Number.POSITIVE_INFINITY));
  const isChunk = /^[\w ]{4}/.test(latin1(head)) && littleEndian(head, 4, 4) <= rest;
  return head.length >= CHUNK_HEAD_BYTES && !isChunk && !hasTagSignature(head, 0);
}

/** This hands out a series of chunks in pieces of any length. It uses one buffer, since an hour has hundreds of megabytes. */
class Pull {
  readonly #chunks: AsyncIterator<Uint8Array>;
  #rest: Uint8Array = new Uint8Array(0);
  #buffer = new Uint8Array(0);

  constructor(chunks: AsyncIterator<Uint8Array>) {
    this.#chunks = chunks;
  }

  /** Returns fewer bytes only at the end. They are valid until the next call. */
  async take(length: number): Promise<Uint8Array> {
    if (length > this.#buffer.length) this.#buffer = new Uint8Array(length);
    return this.#buffer.subarray(0, await this.skip(length, this.#buffer));
  }

  async skip(length: number, copy?: Uint8Array): Promise<number> {
    let done = 0;
    while (done < length) {
      if (this.#rest.length === 0) {
        const next = await this.#chunks.next();
        if (next.done) break;
        this.#rest = next.value;
      }
      const piece = this.#rest.subarray(0, length - done);
      copy?.set(piece, done);
      this.#rest = this.#rest.subarray(piece.length);
      done += piece.length;
    }
    return done;
  }
}
