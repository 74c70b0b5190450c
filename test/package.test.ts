// The package as a user gets it, and the examples of the manual.
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { folderWith, run, runBuilt } from './support/command.js';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
const read = (name) => readFileSync(join(ROOT, name), 'utf8');
const MANIFEST = JSON.parse(read('package.json'));
const blocksOf = (page, language) =>
  [...read(page).matchAll(new RegExp(`\`\`\`${language}\n(.*?)\`\`\``, 'gs'))].map(([, code]) => code);

test('the exports are the ones that are promised', async () => {
  expect(
    Object.keys(await import('aacscope'))
      .sort()
      .join(' '),
  ).toBe(
    'AacscopeError addAdtsHeader buildConfig calculateCrc check convert crcOrderings decode diff encode explainCrc findFrame parseConfig parseHeader readFrames removeAdtsHeader repair searchCrc verifyCrc',
  );
});

test('from the files that are shipped, the command runs and the library imports, with types', () => {
  const cwd = folderWith({ 'package.json': '{"type":"module"}' });
  const installed = join(cwd, 'node_modules/aacscope');
  mkdirSync(installed, { recursive: true });
  execFileSync('cp', ['-r', 'package.json', ...MANIFEST.files, installed], { cwd: ROOT });
  for (const name of Object.keys(MANIFEST.dependencies)) {
    mkdirSync(join(cwd, 'node_modules', name, '..'), { recursive: true });
    symlinkSync(join(ROOT, 'node_modules', name), join(cwd, 'node_modules', name));
  }
  const node = (...args) => spawnSync(process.execPath, args, { cwd, encoding: 'utf8' }).stdout;
  expect(node(join(installed, MANIFEST.bin.aacscope), '--version')).toBe(`${MANIFEST.version}\n`);
  node(join(installed, MANIFEST.bin.aacscope), 'web', '-o', 'page.html');
  expect(readFileSync(join(cwd, 'page.html'), 'utf8') === read('dist/aacscope.html')).toBe(true);
  expect(
    node(
      '--input-type=module',
      '-e',
      "import { buildConfig } from 'aacscope'; console.log(buildConfig({ sampleRate: 44100, channels: 2 }).join())",
    ),
  ).toBe('18,16\n');

  writeFileSync(
    join(cwd, 'use.ts'),
    "import { check } from 'aacscope';\nexport const wrong: string = (await check(new Uint8Array())).frameCount;\n",
  );
  const errors = node(
    join(ROOT, 'node_modules/typescript/bin/tsc'),
    '--noEmit',
    '--strict',
    '--module',
    'nodenext',
    '--target',
    'es2022',
    'use.ts',
  );
  expect(errors.trim()).toMatch(/^use\.ts\(2,\d+\): .*'number' is not assignable to type 'string'\.$/);
});

test.each([...blocksOf('README.md', 'js'), ...blocksOf('docs/library.md', 'js')])(
  'an example prints what its comments say: %#',
  (code) => {
    const printed = execFileSync(process.execPath, ['--input-type=module', '-e', code], {
      cwd: ROOT,
      encoding: 'utf8',
    });
    expect(printed.trimEnd().split('\n')).toEqual([...code.matchAll(/\/\/ (.*)/g)].map(([, comment]) => comment));
  },
);

test('the notices hold the licence of each package that the command bundles', () => {
  const notices = read('dist/THIRD-PARTY-NOTICES.txt');
  // Yoga and cliui are in the bundle only through Ink and yargs.
  for (const name of [...Object.keys(MANIFEST.dependencies), 'yoga-layout', 'cliui'])
    expect(notices).toMatch(new RegExp(`^${name} \\d`, 'm'));
  expect(notices).toContain(read('node_modules/react/LICENSE').trim());
  expect(notices).not.toMatch(/^vitest /m);
});

test.each([
  '',
  'check',
  'web',
  'dump',
  'crc',
  'crc reveal',
  'crc calc',
  'crc search',
  'crc vectors',
  'repair',
  'convert',
  'encode',
  'config',
  'damage',
])('aacscope %s --help has examples', async (command) => {
  expect(await run([...command.split(' ').filter(Boolean), '--help'])).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/Examples:\n {2}# .*\n {2}aacscope /),
  });
});

test('the shell completes commands and options', async () => {
  expect((await run(['completion'])).stdout).toContain('--get-yargs-completions');
  const complete = async (...words) =>
    (await runBuilt(['--get-yargs-completions', 'aacscope', ...words], { env: { SHELL: '/bin/bash' } })).lines();
  expect(await complete('rep')).toContain('repair');
  expect(await complete('repair', '--con')).toContain('--conceal');
});
