// This file lists the entries of an XSPF playlist, the XML kind that Icecast offers for each of its streams.

const ENTITIES: Readonly<Record<string, string>> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };
const MAX_CODE_POINT = 0x10ffff;

/** One that is never closed runs to the end, so that no text is searched twice. */
const COMMENT_OR_CDATA = /<!--.*?(?:-->|$)|<!\[CDATA\[(.*?)(?:\]\]>|$)/gs;

export function opensXspf(opening: string): boolean {
  return opening.startsWith('<') && /<playlist[\s>]/.test(opening);
}

export function xspfLocations(text: string): string[] {
  const markup = text.replace(COMMENT_OR_CDATA, (_, data = '') =>
    data.replaceAll('&', '&amp;').replaceAll('<', '&lt;'),
  );
  // A location outside the track list is the playlist's own.
  const [, tracks = ''] = markup.split(/<\/?trackList\b/, 2);
  const locations = [...tracks.matchAll(/<location(?:\s[^<>]*)?>([^<]*)/g)];
  return locations.map(([, location = '']) => withoutEntities(location).trim()).filter(Boolean);
}

function withoutEntities(text: string): string {
  return text.replace(/&(?:(amp|lt|gt|quot|apos)|#(\d+|x[\da-fA-F]+));/g, (entity, name?: string, digits?: string) => {
    if (name) return ENTITIES[name] ?? entity;
    const codePoint = Number(`0${digits}`);
    return codePoint <= MAX_CODE_POINT ? String.fromCodePoint(codePoint) : entity;
  });
}
