import { defineCommand } from '../define-command.js';
import { calcCommand } from './crc/calc.js';
import { revealCommand } from './crc/reveal.js';
import { searchCommand } from './crc/search.js';
import { verifyCommand } from './crc/verify.js';

export const crcCommand = defineCommand({
  command: 'crc',
  describe: 'Verify every CRC and explain each mismatch; or work on bare values',
  builder: (yargs) => yargs.command(verifyCommand).command(revealCommand).command(calcCommand).command(searchCommand),
  handler: () => {},
});
