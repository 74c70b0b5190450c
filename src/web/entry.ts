import { start } from './page/start.js';
import { serve } from './worker/serve.js';

// The page and its workers run one script, so that the file holds the library once. A worker has no document.

if (typeof document === 'undefined') serve();
else start(document.currentScript?.textContent ?? '');
