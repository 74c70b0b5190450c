import { BitReader } from '../../bits/bit-reader.js';
import { BitWriter } from '../../bits/bit-writer.js';
import { concat } from '../../bits/bytes.js';
import { FieldTree } from '../../bits/field-tree.js';
import { streamMuxConfig } from './mux-config.js';

/** Some senders end a StreamMuxConfig after the config, so this many zeros stand in for the fields that follow. */
const MUX_TAIL_BYTES = 4;

/** Returns the AudioSpecificConfig in a StreamMuxConfig, or says why it has none. */
export function findConfigInMux(mux: Uint8Array): Uint8Array | string {
  const tree = new FieldTree();
  const bits = new BitReader(concat([mux, new Uint8Array(MUX_TAIL_BYTES)]), tree);
  streamMuxConfig(bits);
  const node = tree.nodes[0]?.children?.find(({ name }) => name === 'AudioSpecificConfig');
  if (node && !bits.fault && node.bit + node.bits <= 8 * mux.length)
    return new BitWriter().copy(mux, node.bit, node.bits).finish();
  return bits.fault ? `at bit ${bits.fault.bit}, ${bits.fault.message}` : 'it ends inside its config';
}
