import type { Levels } from '../diagnose/report.js';

/** Returns the rows of a report that give the measured levels, each as its name and its words. */
export function levelFacts({
  integratedLoudness,
  loudnessRange,
  truePeak,
  referenceLevel,
  channels,
}: Levels): string[][] {
  const loudness = [
    integratedLoudness === null ? 'too quiet or too short to measure' : `${integratedLoudness.toFixed(1)} LUFS`,
    ...(referenceLevel === undefined ? [] : [`the stream states ${referenceLevel} dBFS`]),
    ...(loudnessRange === null ? [] : [`range ${loudnessRange.toFixed(1)} LU`]),
    ...(truePeak === null ? [] : [`true peak ${truePeak.toFixed(1)} dBTP`]),
  ];
  const peaks = channels.map(
    ({ speaker, peak }) => `${speaker} ${peak === null ? 'silent' : `${peak.toFixed(1)} dBFS`}`,
  );
  return [
    ['Loudness', loudness.join(' · ')],
    ['Peaks', peaks.join(' · ')],
  ];
}
