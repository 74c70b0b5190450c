import type { RecordSyntax } from '../records.js';
import { type BlockHeader, blockHeader, framesOf } from './block.js';
import { childOf, childrenOf, type Element, elementAt, ID, unsignedOf } from './ebml.js';

// Some faults show only in a cluster as a whole. This file looks at one before its blocks are read.

/** A larger cluster is not held in memory, and so its CRC-32 is not verified. */
export const MAX_CLUSTER_BYTES = 32 * 1024 * 1024;
/** This many bytes from its start hold a cluster's header, its CRC-32 and its timestamp. */
export const CLUSTER_START_BYTES = 48;

/** Returns the timestamp of the cluster at `at`, in ticks, if there is one. */
export function clusterTicksAt(bytes: Uint8Array, at: number): number | undefined {
  const cluster = elementAt(bytes, at);
  const start = bytes.subarray(0, at + CLUSTER_START_BYTES);
  return cluster?.id === ID.Cluster ? unsignedOf(start, childOf(start, cluster, ID.Timestamp)) : undefined;
}

/** Returns the blocks of a cluster whose elements lead from one to the next up to its end, as they do not around a hole. */
export function blocksOfWhole(
  bytes: Uint8Array,
  cluster: Element,
  syntax: RecordSyntax,
): { header: BlockHeader; frames: number }[] | undefined {
  const blocks = [];
  let at = cluster.body;
  for (const child of childrenOf(bytes, cluster)) {
    if (syntax.lengthAt(bytes, at) === 0) return undefined;
    const block = child.id === ID.BlockGroup ? childOf(bytes, child, ID.Block) : child.id === ID.SimpleBlock && child;
    const header = block && blockHeader(bytes, block);
    if (header) blocks.push({ header, frames: framesOf(bytes, header, block.end)?.sizes.length ?? 0 });
    at = child.end;
  }
  const leadsOn = at === bytes.length || syntax.lengthAt(bytes, at) > 0;
  return at === cluster.end && at <= bytes.length && leadsOn ? blocks : undefined;
}
