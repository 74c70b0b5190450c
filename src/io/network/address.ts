import { PASTED_NAME } from '../../diagnose/input-words.js';
import { AacscopeError } from '../../text/error.js';
import { isPastedArgument } from '../input/argument.js';

export function isAddress(name: string): boolean {
  return /^[a-z][a-z\d+.-]+:\/\//i.test(name);
}

/** Returns the text with the password of any address in it masked. */
export function withoutPasswords(text: string): string {
  return text.replace(/(:\/\/[^\s/:@]*):\S*@/g, '$1:***@').replace(/([?&](?:pass|password|pwd)=)[^\s&#]*/gi, '$1***');
}

/** Returns the name that an input has in reports and messages. */
export function shownName(name: string): string {
  if (isAddress(name)) return withoutPasswords(name.replaceAll(' ', '%20'));
  return isPastedArgument(name) ? PASTED_NAME : name;
}

/** Only http and https are ever followed, wherever the address comes from. */
export function httpAddress(text: string, base?: URL): URL {
  if (!URL.canParse(text, base?.href)) {
    throw new AacscopeError(
      'usage',
      base ? 'The server leads on to something that is no address.' : 'This is no valid address. Check it for slips.',
    );
  }
  const url = new URL(text, base);
  // A password goes on only to the server that it was given for.
  if (base?.origin === url.origin && !url.username)
    Object.assign(url, { username: base.username, password: base.password });
  if (url.protocol === 'http:' || url.protocol === 'https:') return url;
  const lead = base ? `The server leads on to a ${url.protocol} address` : `This is a ${url.protocol} address`;
  throw new AacscopeError(
    'unsupported',
    `${lead}, and only http and https are followed. Save the audio with FFmpeg first.`,
  );
}
