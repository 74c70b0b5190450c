// DAB+ packs its access units into super frames of 120 ms, under Reed-Solomon parity (ETSI TS 102 563).

import { BitReader } from '../../bits/bit-reader.js';
import type { FrameReader, Framing } from '../framing.js';
import { readDabPlus } from './framer.js';
import { superFrameHeader, UNIT_CRC_BYTES } from './header.js';
import { findLock, findLockSlowly, type Lock } from './lock.js';
import { SUPER_FRAME_MENDING } from './mend.js';
import { type DabContext, parseDabUnit } from './unit.js';

export const DAB_PLUS: Framing<'dabplus'> = {
  id: 'dabplus',
  name: 'DAB+',
  extension: '.dabp',
  playsAs: ['.dabp'],
  probes: { strong: (head) => readerAt(findLock(head)), slow: (head) => readerAt(findLockSlowly(head)) },
  canResync: true,
  hasErrorCorrection: true,
  derivedFields: ['headerFirecode'],
  parse: parseDabUnit,
  sharedHeader({ headerBytes }: DabContext, tree) {
    const bytes = Uint8Array.from(headerBytes);
    superFrameHeader(new BitReader(bytes, tree));
    return bytes;
  },
  accessUnits: ({ bytes }) => [bytes.subarray(0, -UNIT_CRC_BYTES)],
  // Decoders find the parametric stereo of DAB+ in its payload, and not all accept being told of it.
  exportConfig: (config) => ({ ...config, ps: false }),
  groupMending: SUPER_FRAME_MENDING,
};

function readerAt(lock: Lock | undefined): FrameReader | undefined {
  return lock && ((input, output, mode) => readDabPlus(input, output, lock, mode));
}
