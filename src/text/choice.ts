import { AacscopeError } from './error.js';
import { list } from './words.js';

/** For the library's options, which plain JavaScript can give any value. */
export function checkChoice(option: string, value: string | undefined, choices: readonly string[]): void {
  if (value !== undefined && !choices.includes(value))
    throw new AacscopeError('usage', `${option} takes ${list(choices, 'or')}, not "${value}".`);
}
