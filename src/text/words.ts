export function count(amount: number, noun: string, plural = `${noun}s`): string {
  return `${amount} ${amount === 1 ? noun : plural}`;
}

/** Joins words as in "a, b or c". */
export function list(words: readonly (string | number)[], conjunction: 'and' | 'or'): string {
  if (words.length < 2) return words.join('');
  return `${words.slice(0, -1).join(', ')} ${conjunction} ${words.at(-1)}`;
}

/** Returns the text with a capital at its start and a full stop at its end. */
export function sentence(text: string): string {
  return `${text.charAt(0).toUpperCase()}${text.slice(1)}${/[.?!]$/.test(text) ? '' : '.'}`;
}

/** Returns the cause that an error message names, without its advice, to go inside another sentence. */
export function reasonOf(message: string): string {
  const [cause = ''] = message.split(/\.(?: |$)/);
  return cause.replace(/^[A-Z](?=[a-z ])/, (letter) => letter.toLowerCase());
}
