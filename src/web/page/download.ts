/** The browser may read the Blob some time after the click, as when it first asks where to save. */
const KEEP_MS = 10 * 60_000;

export function download(blob: Blob, name: string): void {
  // Without a type, a browser may guess one and add its extension to the name.
  const url = URL.createObjectURL(blob.slice(0, blob.size, blob.type || 'application/octet-stream'));
  Object.assign(document.createElement('a'), { href: url, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(url), KEEP_MS);
}
