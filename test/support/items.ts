import { sourceOf } from '../../src/items/source.js';
import { open, readEach } from '../../src/read/open.js';
import { Task } from '../../src/read/task.js';

export async function readSource(source, mode) {
  const [reading, items] = [open(source, new Task(), mode), []];
  await readEach(reading, (item) => items.push(item));
  return { items, info: reading.info };
}

export const itemsOf = async (input, mode) => (await readSource(sourceOf(input), mode)).items;

export const outline = (items) => items.map((item) => `${item.code ?? item.kind} ${item.offset}+${item.length}`);

export const codesOf = (report, severity = 'error') =>
  report.findings.filter((finding) => finding.severity === severity).map(({ code }) => code);

export const findingIn = (report, code) => report.findings.find((finding) => finding.code === code);
