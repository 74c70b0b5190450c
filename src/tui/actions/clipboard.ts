/** Hands text to the terminal's clipboard with the code OSC 52, which also works over ssh. */
export function copyToClipboard(text: string): void {
  process.stdout.write(`\x1b]52;c;${Buffer.from(text).toString('base64')}\x07`);
}
