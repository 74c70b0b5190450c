// Plain JavaScript can pass the library any value. These functions turn a wrong one into an error that names it.

import { AacscopeError } from '../text/error.js';
import type { BlobLike, NodeWritable, ReadableLike, ResponseLike, WebWritable } from './types.js';

const MAX_SHOWN_CHARACTERS = 40;

/** Returns the name of a value's class. Unlike `instanceof`, this also works for a value from another frame or context. */
export function classOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice('[object '.length, -1);
}

export function hasMethod(value: unknown, name: PropertyKey): boolean {
  return typeof value === 'object' && value !== null && typeof Reflect.get(value, name) === 'function';
}

export function isBlob(value: unknown): value is BlobLike {
  return hasMethod(value, 'arrayBuffer') && hasMethod(value, 'slice');
}

export function isResponse(value: unknown): value is ResponseLike {
  return hasMethod(value, 'arrayBuffer') && 'ok' in Object(value);
}

export function isReadable(value: unknown): value is ReadableLike {
  return hasMethod(value, 'getReader');
}

export function isWebWritable(value: unknown): value is WebWritable {
  return hasMethod(value, 'getWriter');
}

export function isNodeWritable(value: unknown): value is NodeWritable {
  return ['write', 'end', 'destroy', 'on'].every((name) => hasMethod(value, name));
}

/** Returns a view of the same memory, or undefined if the value is not bytes in memory. */
export function viewOf(value: unknown): Uint8Array | undefined {
  const kind = classOf(value);
  if (kind === 'Uint8Array') return value as Uint8Array;
  if (ArrayBuffer.isView(value)) return new Uint8Array(value.buffer, value.byteOffset, value.byteLength);
  return kind.endsWith('ArrayBuffer') ? new Uint8Array(value as ArrayBuffer) : undefined;
}

export function bytesArgument(name: string, value: unknown): Uint8Array {
  const bytes = viewOf(value);
  if (bytes) return bytes;
  const advice = hasMethod(value, 'arrayBuffer') ? 'Await its arrayBuffer() first.' : undefined;
  throw wrongArgument(name, 'a Uint8Array or an ArrayBuffer', value, advice);
}

export function offsetArgument(name: string, value: unknown): number {
  if (Number.isInteger(value)) return value as number;
  throw wrongArgument(name, 'a whole number', value);
}

export function wrongArgument(name: string, takes: string, value: unknown, advice?: string): AacscopeError {
  const next = hasMethod(value, 'then') ? 'Await it first.' : advice;
  return new AacscopeError('usage', `${name} takes ${takes}, not ${valueWords(value)}.${next ? ` ${next}` : ''}`);
}

function valueWords(value: unknown): string {
  if (typeof value === 'string') return value.length > MAX_SHOWN_CHARACTERS ? 'a string' : JSON.stringify(value);
  if (value === null || !['object', 'function'].includes(typeof value)) return String(value);
  const kind = classOf(value);
  return `${/^[AEIO]/.test(kind) ? 'an' : 'a'} ${kind}`;
}
