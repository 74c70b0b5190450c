import { type Coupling, forEachWindow, type GainList } from '../syntax/coded-channel.js';
import { ZERO_HCB } from '../syntax/section-data.js';
import type { CoreChannel, CoreElement } from './core-channel.js';

// A coupling channel has no speaker. It is added to other channels, to each with gains of its own.

/** Adds the coupling channels that join at this point to their targets. */
export function couple(elements: readonly CoreElement[], point: Coupling['point']): void {
  for (const { channels } of elements) {
    const source = channels[0]!;
    const { coupling } = source.coded;
    if (coupling?.point !== point) continue;
    for (const { isPair, tag, lists } of coupling.targets) {
      const element = elements.find((other) => other.name === (isPair ? 'CPE' : 'SCE') && other.tag === tag);
      for (const [at, target] of element?.channels.entries() ?? []) {
        const list = coupling.lists[lists[at] ?? -1];
        if (list) (point === 'samples' ? addSamples : addLines)(source, target, coupling, list);
      }
    }
  }
}

function gainFor(steps: number, { scale }: Coupling): number {
  return 2 ** ((-steps * 2 ** scale) / 8);
}

function addSamples({ samples }: CoreChannel, target: CoreChannel, coupling: Coupling, { values }: GainList): void {
  addScaled(samples, target.samples, gainFor(values[0]!, coupling), 0, samples.length);
}

function addLines({ coded, lines }: CoreChannel, target: CoreChannel, coupling: Coupling, list: GainList): void {
  let [sum, next] = [0, 0];
  for (const band of coded.bands) {
    if (band.codebook === ZERO_HCB) continue;
    sum = list.isCommon ? list.values[0]! : sum + list.values[next++]!;
    const hasSign = coupling.hasSigns && !list.isCommon;
    const gain = hasSign ? (sum & 1 ? -1 : 1) * gainFor(sum >> 1, coupling) : gainFor(sum, coupling);
    forEachWindow(coded.info, band, (from, to) => addScaled(lines, target.lines, gain, from, to));
  }
}

function addScaled(source: Float64Array, target: Float64Array, gain: number, from: number, to: number): void {
  for (let at = from; at < to; at++) target[at]! += gain * source[at]!;
}
