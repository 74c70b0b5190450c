// This file rewords those of yargs' own messages that would mislead.
import { sentence } from '../../text/words.js';
import { withDashes } from './known-options.js';

const WRITING_COMMANDS = ['dump', 'convert', 'damage'];

export function usageWords(message: string, command: string): string {
  return `${causeWords(message.replace(/\s+/g, ' '), command)} "aacscope ${command} --help" has the options and examples.`;
}

function causeWords(message: string, command: string): string {
  if (message === 'Missing required argument: output')
    return 'Name the file to write with -o, or -o - for standard output.';
  const [lead, detail = ''] = message.split(/: (.*)/);
  switch (lead) {
    case 'Not enough non-option arguments':
      return `Name ${command === 'diff' ? 'two inputs' : 'an input'}: a file, an address, or - for standard input.`;
    case 'Not enough arguments following':
      return `${withDashes(detail)} needs a value after it.`;
    case 'Unknown argument':
    case 'Unknown arguments':
      if (WRITING_COMMANDS.includes(command))
        return `${command} takes one input, and has no place for ${detail}. The name of an output goes after -o.`;
      return `${command} takes ${command === 'diff' ? 'two inputs' : 'one input'}, and has no place for ${detail}. Only check and repair take more.`;
    default:
      return sentence(message);
  }
}
