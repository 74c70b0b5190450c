import { AacscopeError } from './error.js';
import { list } from './words.js';

/** Throws unless the value is one of the choices, since plain JavaScript can pass the library any value. */
export function checkChoice(option: string, value: string | undefined, choices: readonly string[]): void {
  if (value !== undefined && !choices.includes(value))
    throw new AacscopeError('usage', `${option} takes ${list(choices, 'or')}, not "${value}".`);
}
