import fc from 'fast-check';
import { expect, test } from 'vitest';
import { sbrTables } from '../../src/aac/decode/sbr/tables.js';
import { sbrHeader } from '../../src/aac/sbr/sbr-header.js';
import { BitReader } from '../../src/bits/bit-reader.js';
import { campaign } from '../support/seed.js';

test('every header that parses gives tables that stay within the bands, or none', () => {
  const rates = fc.constantFrom(8000, 11025, 12000, 16000, 22050, 24000, 32000, 44100, 48000);
  const rises = (edges) => edges.every((edge, at) => at === 0 || edge >= edges[at - 1]);
  let usable = 0;
  fc.assert(
    fc.property(fc.uint8Array({ minLength: 4, maxLength: 4 }), rates, (bytes, rate) => {
      const header = sbrHeader(new BitReader(bytes), rate, false, undefined);
      const tables = header && sbrTables(header);
      if (!tables) return;
      const { kx, k2, sources, highEdges, lowEdges, noiseEdges, limiterEdges } = tables;
      usable++;
      expect([highEdges.length, lowEdges.length]).toEqual([header.highBands + 1, header.lowBands + 1]);
      expect(sources.every((source, k) => source === -1 || (source > 0 && source < kx && (k - source) % 2 === 0))).toBe(
        true,
      );
      for (const edges of [highEdges, lowEdges, noiseEdges, limiterEdges])
        expect(rises([kx, ...edges, k2, 64])).toBe(true);
    }),
    { numRuns: campaign(1500, 50_000) },
  );
  expect(usable).toBeGreaterThan(300);
}, 600_000);
