import { sourceOf } from '../../src/items/source.js';
import { StreamReader } from '../../src/read/stream-reader.js';

export async function itemsOf(input, options = {}) {
  const items = [];
  await new StreamReader(sourceOf(input), options).readAll((item) => items.push(item));
  return items;
}

export const outline = (items) => items.map((item) => `${item.code ?? item.kind} ${item.offset}+${item.length}`);

export const codesOf = (report, severity = 'error') =>
  report.findings.filter((finding) => finding.severity === severity).map(({ code }) => code);

export const findingIn = (report, code) => report.findings.find((finding) => finding.code === code);
