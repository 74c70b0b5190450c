// A command line that cannot be parsed may still ask for JSON, and then its failure is JSON too.

const JSON_FLAG = /^(--?|[–—])json(=(true|yes|1))?$/i;
const JSON_FORMAT = /^--?format[= ](json|jsonl|ndjson)$/i;

export function wantsJson(typed: readonly string[]): boolean {
  const words = typed.includes('--') ? typed.slice(0, typed.indexOf('--')) : typed;
  // The --format of dump is that of its frames, among which a failure does not belong.
  const isFormatAskingForJson = (text: string): boolean => JSON_FORMAT.test(text) && !words.includes('dump');
  return words.some((word, at) => {
    const next = words[at + 1];
    return (JSON_FLAG.test(word) && next !== 'false') || [word, `${word} ${next}`].some(isFormatAskingForJson);
  });
}
