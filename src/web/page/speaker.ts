import type { Piece } from '../worker/sound.js';
import type { Connection } from './connection.js';

// The speaker plays the sound that a worker has started, and asks for each piece shortly before it is due.

/** A hidden tab's timers may fire only once a second, so more than that is kept ready. */
const AHEAD_SECONDS = 2;
const TICK_MS = 100;

/** Resolves when the sound has ended or the signal has stopped it. `onTime` is told which place is being heard. */
export async function playSound(
  worker: Connection,
  signal: AbortSignal,
  onTime: (time: number) => void,
): Promise<void> {
  let piece = await worker.call('nextSound', undefined, { signal });
  if (!piece) return;
  // Pieces that are resampled one by one would click where they meet.
  const context = new AudioContext({ sampleRate: piece.sampleRate });
  let [end, endTime] = [0, 0];
  const { time: startTime } = piece;
  const waitUntilAhead = async (seconds: number): Promise<void> => {
    while (!signal.aborted && end - context.currentTime > seconds) {
      onTime(Math.max(startTime, endTime - (end - context.currentTime)));
      await new Promise((resolve) => setTimeout(resolve, TICK_MS));
    }
  };
  try {
    for (; piece; piece = await worker.call('nextSound', undefined, { signal })) {
      const buffer = bufferOf(piece);
      const source = new AudioBufferSourceNode(context, { buffer });
      source.connect(context.destination);
      end = Math.max(end, context.currentTime);
      source.start(end);
      [end, endTime] = [end + buffer.duration, piece.time + buffer.duration];
      await waitUntilAhead(AHEAD_SECONDS);
    }
    await waitUntilAhead(0);
  } finally {
    void context.close();
  }
}

function bufferOf({ channels, sampleRate }: Piece): AudioBuffer {
  const buffer = new AudioBuffer({ length: channels[0]?.length ?? 0, numberOfChannels: channels.length, sampleRate });
  for (const [channel, samples] of channels.entries()) buffer.copyToChannel(samples, channel);
  return buffer;
}
