import { statOf } from '../../io/files/paths.js';
import { isPastedArgument } from '../../io/input/argument.js';
import { AacscopeError } from '../../text/error.js';
import { list } from '../../text/words.js';
import type { Command } from '../define-command.js';
import { BORROWED_OPTIONS, optionsOf } from './known-options.js';
import { asLiteral, isOperand } from './literals.js';
import { respelled } from './respelling.js';
import { isUnknownOption, nearestCommand } from './suggestions.js';

// This file finds the command among the words, wherever it stands among the options and in any letter case.

export interface FoundCommand {
  /** These are the names that were typed, such as `crc` and `calc`. A default command adds none. */
  path: string[];
  /** This is undefined for a command that yargs provides. */
  command: Command | undefined;
  rest: readonly string[];
}

/** Each of these words, in a command's place, does what its option does. */
const OPTION_WORDS = ['help', 'version'];
const COMPLETION = 'completion';

/** Unquoted hex has words such as "ff" and "cafe", which are near a command's name by chance. */
const COMMAND_LIKE = /^(?![\da-f]+$)[a-z][a-z-]*$/i;

export function findCommand(words: readonly string[], commands: readonly Command[], path: string[] = []): FoundCommand {
  const names = [...commands.map(({ name }) => name), ...(path.length === 0 ? [COMPLETION] : [])];
  const { name, rest } = takeName(words, commands, names, path);
  if (name !== undefined && OPTION_WORDS.includes(name)) return findCommand([...rest, `--${name}`], commands, path);
  const command = commands.find((each) => (name === undefined ? each.isDefault : each.name === name));
  const whole = name === undefined ? path : [...path, name];
  return command?.subcommands.length ? findCommand(rest, command.subcommands, whole) : { path: whole, command, rest };
}

/** Takes the command's name out of the words, and throws if the first operand looks like a mistyped one. */
function takeName(
  words: readonly string[],
  commands: readonly Command[],
  names: readonly string[],
  path: readonly string[],
): { name?: string; rest: readonly string[] } {
  const [first = '', ...others] = words;
  // The usual order needs no look at every command's options, which would slow each start.
  if (names.includes(first) || (first === 'help' && path.length === 0)) return { name: first, rest: others };
  const isName = (word: string): boolean => [...names, ...OPTION_WORDS].includes(word.toLowerCase());
  const options = words.some((word) => /^[^\w./]/.test(word)) ? [...optionsOf(commands), ...BORROWED_OPTIONS] : [];
  const given = respelled(words, options);
  // The word after an unknown option may be its value. That option is reported once the command is known.
  const operands = given.flatMap((word, at) =>
    isOperand(word) && (isName(word) || !isUnknownOption(given[at - 1] ?? '', options)) ? [{ word, at }] : [],
  );
  const [opening, second] = operands;
  const isAfterInput = opening && second && operands.length === 2 && statOf(opening.word) && !isName(opening.word);
  const operand = isAfterInput && isName(second.word) && !statOf(second.word) ? second : opening;
  if (!operand) return { rest: words };
  const { word, at } = operand;
  const isAlone = operands.length === 1;
  // After an option's value, a command's exact name is that command even where a file has the name.
  if (isAlone && statOf(word) && !(names.includes(word) && given[at - 1]?.includes('=')))
    return { rest: given.with(at, asLiteral(word)) };
  if (isName(word)) return { name: word.toLowerCase(), rest: given.toSpliced(at, 1) };
  if (!COMMAND_LIKE.test(word) || isPastedArgument(word)) return { rest: words };
  const meant = nearestCommand(word, commands, path.length === 0 ? [COMPLETION, ...OPTION_WORDS] : []);
  const lead = `"${word}" is no command${path.length ? ` of ${path.join(' ')}` : ''}${isAlone ? ' and no file' : ''}.`;
  if (meant) throw new AacscopeError('usage', `${lead} Did you mean "${[...path, meant].join(' ')}"?`);
  const needsCommand = !isAlone || words.includes('--help');
  if (needsCommand && !statOf(word))
    throw new AacscopeError('usage', `${lead} The commands are ${list(names, 'and')}.`);
  return { rest: words };
}
