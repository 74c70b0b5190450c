import { createRoot } from 'react-dom/client';
import { REPORT_STYLE } from '../report/style.js';
import { App } from './App.js';
import { setWorkerScript } from './connection.js';
import { Shelf } from './shelf.js';

/** `script` is the page's own, which its workers run too. */
export function start(script: string): void {
  setWorkerScript(script);
  document.head.prepend(Object.assign(document.createElement('style'), { textContent: REPORT_STYLE }));
  createRoot(document.getElementById('root') as HTMLElement).render(<App shelf={new Shelf()} />);
}
