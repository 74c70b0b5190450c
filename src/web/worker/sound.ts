import { type DecodedAudio, decode } from '../../library/decode.js';
import type { AnyInput } from '../../library/types.js';

// A worker decodes one sound at a time. The page takes it a piece at a time, so no more is decoded than will soon be heard.

const PIECE_SECONDS = 0.5;

export type Piece = Pick<DecodedAudio, 'channels' | 'sampleRate' | 'time'>;

type Blocks = AsyncIterable<DecodedAudio> | Iterable<DecodedAudio>;

let pieces: AsyncGenerator<Piece, void> | undefined;

export interface SoundOrder {
  input: AnyInput;
  from?: number;
  sampleRate?: number | undefined;
}

export function startSound({ input, from = 0, sampleRate }: SoundOrder): void {
  setSound(decode(input, { sampleRate, ...(from > 0 && { time: { from } }) }));
}

export function setSound(blocks: Blocks): void {
  pieces = inPieces(blocks);
}

/** Returns undefined at the end of the sound. */
export async function nextSound(): Promise<Piece | undefined> {
  return (await pieces?.next())?.value ?? undefined;
}

async function* inPieces(blocks: Blocks): AsyncGenerator<Piece, void> {
  let held: DecodedAudio[] = [];
  for await (const block of blocks) {
    const [first = block] = held;
    const isAlike = first.sampleRate === block.sampleRate && first.channels.length === block.channels.length;
    if (!isAlike || block.time - first.time >= PIECE_SECONDS) {
      yield joined(first, held);
      held = [];
    }
    held.push(block);
  }
  if (held[0]) yield joined(held[0], held);
}

function joined({ channels, sampleRate, time }: DecodedAudio, blocks: readonly DecodedAudio[]): Piece {
  const samplesOf = (channel: number) =>
    Float32Array.from(blocks.flatMap((block) => [...(block.channels[channel] ?? [])]));
  return { channels: channels.map((_, channel) => samplesOf(channel)), sampleRate, time };
}
