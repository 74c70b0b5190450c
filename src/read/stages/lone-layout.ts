// One frame by itself cannot tell whether its header or its elements are wrong, nor what a PCE in an earlier block said.
// The frames on both sides can.

import { isChannelElement } from '../../aac/block.js';
import { listsElements, programFor } from '../../aac/element-layout.js';
import type { ProgramConfig } from '../../aac/program.js';
import { channelElementsOf } from '../../aac/silence.js';
import { type Frame, hasProblem, walksCleanly } from '../../items/item.js';

/** Says whether a frame leaves the layout of the one before it, with nothing in it to announce that. */
export function leavesLayout(previous: Frame | undefined, frame: Frame): boolean {
  const { channelConfiguration, program } = frame.config;
  if (hasForeignProgram(frame)) return bearsWitness(previous, frame) && !hasForeignProgram(previous);
  const isOpen =
    channelConfiguration === 0 ? !program && !frame.blocks?.[0]?.program : hasProblem(frame, 'wrong-channel-config');
  return isOpen && bearsWitness(previous, frame) && walksCleanly(frame) && elementsOf(previous) !== elementsOf(frame);
}

/** Says whether a frame has a PCE that fits neither its own elements nor its config, as noise that walks may have. */
function hasForeignProgram({ bytes, blocks, config, crcStatus }: Frame): boolean {
  const block = blocks?.[0];
  if (!block?.program || block.fault || crcStatus === 'ok') return false;
  const { profile, samplingFrequencyIndex } = block.program;
  const fitsConfig = profile === config.objectType - 1 && samplingFrequencyIndex === config.samplingFrequencyIndex;
  return !fitsConfig && !listsElements(block.program, channelElementsOf(bytes, block));
}

/** Returns the layout of the frame before, if the frame after this one returns to it. */
export function layoutAround(
  previous: Frame | undefined,
  frame: Frame,
  next: Frame | undefined,
): ProgramConfig | undefined {
  const block = previous?.blocks?.[0];
  const returns =
    block && bearsWitness(next, frame) && !hasForeignProgram(next) && elementsOf(next) === elementsOf(previous);
  return returns ? programFor(channelElementsOf(previous.bytes, block), frame.config) : undefined;
}

/** Says whether a neighbour declares the same channels as the frame, and holds them. */
function bearsWitness(neighbour: Frame | undefined, { config }: Frame): neighbour is Frame {
  return (
    neighbour?.config.channelConfiguration === config.channelConfiguration &&
    walksCleanly(neighbour) &&
    !hasProblem(neighbour, 'wrong-channel-config')
  );
}

function elementsOf({ blocks }: Frame): string | undefined {
  return blocks?.[0]?.elements
    .map(({ name }) => name)
    .filter(isChannelElement)
    .join();
}
