/** One that is never closed runs to the end, so that no text is searched twice. */
const COMMENT = /<!--.*?(?:-->|$)/gs;

/** Returns the name of an XML document's root without its prefix, and whether a document type is declared for it. */
export function xmlRootOf(text: string): { name: string; hasDoctype: boolean } | undefined {
  if (!text.startsWith('<')) return undefined;
  const [, doctype, name] = /<(!DOCTYPE\s+)?(?:[\w.-]+:)?([\w.-]+)/i.exec(text.replace(COMMENT, '')) ?? [];
  return name === undefined ? undefined : { name, hasDoctype: doctype !== undefined };
}

/** The manifest of DASH is called a Media Presentation Description. */
export function isMpd(text: string): boolean {
  return xmlRootOf(text)?.name === 'MPD';
}
