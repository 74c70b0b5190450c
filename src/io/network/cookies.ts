// This file keeps the cookies of one capture, which some servers set in a redirect and then ask for (RFC 6265). A cookie
// goes back only to the host and port that set it, whatever its Domain says, and is never saved.

interface Cookie {
  host: string;
  name: string;
  value: string;
  path: string;
  isSecure: boolean;
  /** The cookie is dropped at this time, in milliseconds. */
  expires: number;
}

/** A client should keep this many cookies of this size, and a server can count on no more (section 6.1). */
const MAX_COOKIES = 50;
const MAX_COOKIE_BYTES = 4096;
/** A request's header can hold these characters. */
const HEADER_TEXT = /^[\t -~\x80-\xff]*$/;

export class CookieJar {
  #cookies: Cookie[] = [];

  /** Takes the `Set-Cookie` headers of the reply from this address. */
  store(url: URL, headers: readonly string[] = []): void {
    for (const cookie of headers.flatMap((header) => parseCookie(header, url) ?? [])) {
      const others = this.#cookies.filter(
        ({ host, name, path }) => host !== cookie.host || name !== cookie.name || path !== cookie.path,
      );
      this.#cookies = [...others, cookie].slice(-MAX_COOKIES);
    }
  }

  /** Returns the `Cookie` header for a request to this address, which is empty if none is due. */
  headerFor(url: URL): string {
    return this.#cookies
      .filter((cookie) => isDue(cookie, url))
      .sort((a, b) => b.path.length - a.path.length)
      .map(({ name, value }) => `${name}=${value}`)
      .join('; ');
  }
}

function isDue({ host, path, isSecure, expires }: Cookie, url: URL): boolean {
  const isInPath = `${url.pathname}/`.startsWith(path.endsWith('/') ? path : `${path}/`);
  return host === url.host && isInPath && (!isSecure || url.protocol === 'https:') && expires > Date.now();
}

function parseCookie(header: string, { host }: URL): Cookie | undefined {
  const [pair = '', ...rest] = header.split(';');
  const [name, value] = splitPair(pair);
  if (!name || !pair.includes('=') || pair.length > MAX_COOKIE_BYTES || !HEADER_TEXT.test(pair)) return undefined;
  const attributes = new Map(rest.map(splitPair).map(([key, text]) => [key.toLowerCase(), text]));
  const path = attributes.get('path');
  const ends = [
    Date.now() + 1000 * Number.parseInt(attributes.get('max-age') ?? '', 10),
    Date.parse(attributes.get('expires') ?? ''),
  ];
  return {
    host,
    name,
    value,
    // A cookie without a path is sent to the whole host, since a redirect often leads out of the folder that set it.
    path: path?.startsWith('/') ? path : '/',
    isSecure: attributes.has('secure'),
    expires: ends.find((time) => !Number.isNaN(time)) ?? Number.POSITIVE_INFINITY,
  };
}

function splitPair(text: string): [name: string, value: string] {
  const [name = '', ...value] = text.split('=');
  return [name.trim(), value.join('=').trim()];
}
