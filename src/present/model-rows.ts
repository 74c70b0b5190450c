import type { ModelRecord } from '../crc/model.js';
import type { Ordering } from '../crc/orderings.js';
import { type Row, span, table } from './rows.js';

/**
 * Returns a table of CRC models and their parameters, with the value or ordering that each gives, where there is one.
 */
export function modelRows(models: readonly (ModelRecord & { hex?: string; ordering?: Ordering | null })[]): Row[] {
  const keys = (['name', 'hex', 'poly', 'init', 'refin', 'refout', 'xorout', 'ordering'] as const).filter(
    (key) => key === 'name' || models.some((model) => (model[key] ?? null) !== null),
  );
  const cells = models.map((model) =>
    keys.map((key) => (key === 'hex' ? span(model.hex ?? '', 'bold') : span(String(model[key] ?? 'unnamed')))),
  );
  return table([keys.map((key) => span(key === 'hex' ? 'crc' : key === 'name' ? 'model' : key, 'dim')), ...cells]);
}
