// Builds the page: one HTML file with its script and style inside, under a policy that forbids every connection.
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { build } from 'esbuild';
import { thirdPartyNotices } from './notices.js';

const ICON = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 16 16"><path d="M2 6v4M6 2v12M10 5v6M14 7v2" stroke="#0b7285" stroke-width="2.5" stroke-linecap="round"/></svg>`;

/** The example is the tour up to the first frame after this byte, which leaves in its flipped bit and its hole. */
const EXAMPLE_BYTES = 48_000;

/** The library must be built first. */
export async function buildPage() {
  const { findFrame } = await import('../dist/index.js');
  const tour = readFileSync('fixtures/tour.aac');
  const { outputFiles, metafile } = await build({
    entryPoints: { script: 'src/web/entry.ts', style: 'src/web/page/page.css' },
    outdir: 'dist',
    write: false,
    bundle: true,
    minify: true,
    metafile: true,
    target: 'es2023',
    charset: 'utf8',
    legalComments: 'none',
    logLevel: 'warning',
    define: {
      'process.env.NODE_ENV': '"production"',
      AACSCOPE_EXAMPLE: JSON.stringify(tour.toString('base64', 0, findFrame(tour, EXAMPLE_BYTES))),
    },
  });
  const [code, style] = ['.js', '.css'].map((end) => outputFiles.find(({ path }) => path.endsWith(end)).text);
  // Either of these would change where the HTML parser takes the script to end.
  const script = code.replace(/<(?=\/script|!--)/gi, '\\x3C');
  const policy = [
    "default-src 'none'",
    `script-src 'sha256-${createHash('sha256').update(script).digest('base64')}'`,
    'worker-src blob:',
    "style-src 'unsafe-inline'",
    'img-src data:',
    "base-uri 'none'",
    "form-action 'none'",
  ];
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy.join('; ')}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>aacscope</title>
<link rel="icon" href="data:image/svg+xml,${encodeURIComponent(ICON)}">
<style>${style}</style>
</head>
<body>
<noscript>This page reads your files with JavaScript, on this computer. Allow scripts to use it.</noscript>
<div id="root"></div>
<script>${script}</script>
</body>
</html>
<!--
${`${readFileSync('LICENSE', 'utf8')}\n${thirdPartyNotices(metafile, 'This page')}`.replaceAll('-->', '->')}
-->
`;
}
