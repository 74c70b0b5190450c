import { PASTED_NAME } from '../../diagnose/input-words.js';
import { AacscopeError } from '../../text/error.js';
import { isPastedArgument } from '../input/argument.js';

export function isAddress(name: string): boolean {
  return /^[a-z][a-z\d+.-]+:\/\//i.test(name);
}

/** Returns the text with the password of any address in it masked. */
export function withoutPasswords(text: string): string {
  return text.replace(/\S+/g, withoutCredentials).replace(/([?&](?:pass|password|pwd)=)[^\s&#]*/gi, '$1***');
}

/** The first colon ends the user name and the last @ the password, so either may hold an @. */
function withoutCredentials(word: string): string {
  const end = word.lastIndexOf('@');
  const user = /\/\/[^/:]*:/.exec(word.slice(0, Math.max(0, end)));
  return user ? `${word.slice(0, user.index)}${user[0]}***${word.slice(end)}` : word;
}

/** A password counts even with an empty user name (RFC 7617, section 2). */
export function hasCredentials({ username, password }: URL): boolean {
  return username !== '' || password !== '';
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
  if (base?.origin === url.origin && !hasCredentials(url))
    Object.assign(url, { username: base.username, password: base.password });
  if (url.protocol === 'http:' || url.protocol === 'https:') return url;
  const lead = base ? `The server leads on to a ${url.protocol} address` : `This is a ${url.protocol} address`;
  throw new AacscopeError(
    'unsupported',
    `${lead}, and only http and https are followed. Save the audio with FFmpeg first.`,
  );
}
