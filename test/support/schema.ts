import { readFileSync } from 'node:fs';
import Ajv from 'ajv/dist/2020.js';

/** The shipped schemas allow further keys and codes. Here they may not, so that none goes undescribed. */
function closed(key, value) {
  if (value?.properties) return { ...value, additionalProperties: false };
  return value?.examples && key !== 'speaker' ? { ...value, enum: value.examples } : value;
}
const load = (name) =>
  JSON.parse(readFileSync(new URL(`../../schema/${name}.schema.json`, import.meta.url), 'utf8'), closed);
const ajv = new Ajv({ schemas: [load('report'), load('dump'), load('container')], allowUnionTypes: true });

/** Null if the document fits. */
export function schemaErrors(name, document) {
  return ajv.validate(`${name}.schema.json`, document) ? null : ajv.errorsText();
}
