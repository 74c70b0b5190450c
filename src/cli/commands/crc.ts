import { defineCommand } from '../define-command.js';
import { calcCommand } from './crc/calc.js';
import { revealCommand } from './crc/reveal.js';
import { searchCommand } from './crc/search.js';
import { vectorsCommand } from './crc/vectors.js';
import { verifyCommand } from './crc/verify.js';

export const crcCommand = defineCommand(
  {
    command: 'crc',
    describe: 'Verify CRCs and explain each mismatch',
    builder: (yargs) => yargs.epilogue('"aacscope help crc calc" gives the options of calc, and so for the others.\n'),
    handler: () => {},
  },
  [verifyCommand, revealCommand, calcCommand, searchCommand, vectorsCommand],
);
