import { isLink, statOf } from '../../io/files/paths.js';
import { isPastedArgument } from '../../io/input/argument.js';
import { STANDARD_STREAM } from '../../io/input/open.js';
import { isAddress } from '../../io/network/address.js';
import { isFolder } from '../../jobs/folders.js';
import { AacscopeError } from '../../text/error.js';
import { shellWord } from '../../text/escape.js';

// Many tools take their output as the last name on the line, where repair would see a second input.

/** Refuses an input that is followed by one name of nothing, since that name was probably meant for the output. */
export function refuseOutputAsInput(inputs: readonly string[]): void {
  const [first = '', last = ''] = inputs;
  if (inputs.length !== 2 || !isInput(first) || isInput(last)) return;
  const option = isFolder(first) || last.endsWith('/') ? '--out-dir' : '-o';
  throw new AacscopeError(
    'usage',
    `${last}: No such file, so nothing was written. If it is to be the output, write ${option} ${shellWord(last)}`,
  );
}

function isInput(name: string): boolean {
  const exists = statOf(name) !== undefined || isLink(name);
  return exists || name === STANDARD_STREAM || isAddress(name) || isPastedArgument(name);
}
