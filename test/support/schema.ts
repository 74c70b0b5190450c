import { readFileSync } from 'node:fs';
import Ajv from 'ajv/dist/2020.js';

/** The shipped schemas allow further keys. Here they may not, so that no key goes undescribed. */
const closed = (_, value) => (value?.properties ? { ...value, additionalProperties: false } : value);
const load = (name) =>
  JSON.parse(readFileSync(new URL(`../../schema/${name}.schema.json`, import.meta.url), 'utf8'), closed);
const ajv = new Ajv({ schemas: [load('report'), load('dump')], allowUnionTypes: true });

/** Null if the document fits. */
export function schemaErrors(name, document) {
  return ajv.validate(`${name}.schema.json`, document) ? null : ajv.errorsText();
}
