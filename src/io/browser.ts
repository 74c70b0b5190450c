// This file asks the system to show a page in the user's browser.
import { spawn } from 'node:child_process';
import { AacscopeError } from '../text/error.js';

const OPENERS: Partial<Record<NodeJS.Platform, readonly string[]>> = {
  darwin: ['open'],
  win32: ['rundll32', 'url.dll,FileProtocolHandler'],
};

/** An opener that fails does so at once. One that is still running after this long is the browser itself. */
const START_MS = 2000;

/** `BROWSER` in the environment names a program to use in place of the system's opener. */
export function openInBrowser(url: URL, env: NodeJS.ProcessEnv): Promise<void> {
  const [program = 'xdg-open', ...words] = env.BROWSER ? [env.BROWSER] : (OPENERS[process.platform] ?? []);
  const child = spawn(program, [...words, url.href], { env, stdio: 'ignore', detached: true });
  child.unref();
  return new Promise((resolve, reject) => {
    const timer = setTimeout(resolve, START_MS);
    const end = (hasOpened: boolean): void => {
      clearTimeout(timer);
      const advice = `Open ${url.href} in one, or write a copy with -o.`;
      if (hasOpened) resolve();
      else reject(new AacscopeError('unsupported', `No browser could be started with ${program}. ${advice}`));
    };
    child.on('error', () => end(false)).on('exit', (status) => end(status === 0));
  });
}
