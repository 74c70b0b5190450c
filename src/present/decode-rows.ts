import { channelWords } from '../aac/audio-properties.js';
import type { DecodeSummary } from '../sound/summary.js';
import { clock } from '../text/numbers.js';
import { count } from '../text/words.js';
import { repairLossWords } from './repair-loss.js';
import { type Row, span } from './rows.js';

// These rows tell a person what a decoding has written, and what that lacks.

/** This is one file of the output, as `decode --json` lists it. */
export interface DecodedOutput {
  output: string;
  time: number;
  sampleRate: number;
  speakers: readonly string[];
  sampleCount: number;
}

export function decodeRows(outputs: readonly DecodedOutput[], summary: DecodeSummary): Row[] {
  const { secondsLost, uncountedLoss, framesConcealed, framesCorrected } = summary;
  const isDivided = outputs.length > 1;
  const written = outputs.map(({ output, time, sampleRate, speakers, sampleCount }) => {
    const facts = [`${sampleRate} Hz`, channelWords(speakers.length), clock(sampleCount / sampleRate)];
    return `Wrote ${output}: ${facts.join(', ')}${isDivided ? `, from ${clock(time)}` : ''}`;
  });
  const concealed = framesConcealed ? ` A stand-in keeps the time of ${count(framesConcealed, 'frame')}.` : '';
  const lines = [
    ...written,
    isDivided && 'The rate or the channels change in mid-stream, so each part has a file of its own.',
    framesCorrected > 0 && `A flipped bit was put right in ${count(framesCorrected, 'frame')}.`,
    (secondsLost > 0 || uncountedLoss) && `The audio is not whole, with ${repairLossWords(summary)}.${concealed}`,
  ];
  return lines.filter((line) => typeof line === 'string').map((line) => [span(line)]);
}
