// The manual says what the built command does: its examples are run, and its links are followed.
import { spawnSync } from 'node:child_process';
import { chmodSync, cpSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import { basename, delimiter, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { ERRORS } from '../src/diagnose/findings/errors.js';
import { WARNINGS_AND_NOTES } from '../src/diagnose/findings/warnings.js';
import { COMMAND, folderWith } from './support/command.js';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
const read = (name) => readFileSync(join(ROOT, name), 'utf8');
const DOCS = readdirSync(join(ROOT, 'docs')).filter((name) => name.endsWith('.md'));
const PAGES = ['README.md', 'CHANGELOG.md', 'CONTRIBUTING.md', ...DOCS.map((name) => `docs/${name}`)];
const OPTIONAL_TOOLS = ['jq', 'xxd'];

/** Only the examples on fixtures, and on folders that the page itself makes, can be run anywhere. */
function examplesOf(page) {
  const made = [...read(page).matchAll(/^\$ mkdir (\w+)/gm)].map(([, folder]) => folder);
  const runnable = new RegExp(`^\\$ .*\\b(${['fixtures', ...made].join('|')})\\b`, 'm');
  return [...read(page).matchAll(/```console\n(.*?)```/gs)]
    .map(([, block]) => block)
    .filter((block) => runnable.test(block))
    .flatMap((block) => block.split(/^\$ /m).slice(1))
    .map((example) => ({ command: example.split('\n', 1)[0], output: example.slice(example.indexOf('\n') + 1) }));
}

/** A line of three dots stands for any lines. */
function patternOf(output) {
  const parts = output.split(/^ *(?:\.\.\.|…)\n/m).map((part) => part.replace(/[.*+?^${}()|[\]\\]/g, '\\$&'));
  return new RegExp(`^${parts.join('(?:.*\n)*')}$`);
}

test.for(PAGES.filter((page) => examplesOf(page).length > 0))('the output in %s is real', (page, { skip }) => {
  const examples = examplesOf(page);
  for (const tool of OPTIONAL_TOOLS.filter((name) => examples.some(({ command }) => command.includes(`| ${name} `))))
    skip(Boolean(spawnSync(tool, ['--version']).error), `${tool} is not installed`);

  const cwd = folderWith({ 'bin/aacscope': `#!/bin/sh\nexec "${process.execPath}" "${COMMAND}" "$@"\n` });
  chmodSync(join(cwd, 'bin/aacscope'), 0o755);
  // Whoever has tried the examples in this clone has left their outputs among the fixtures.
  const filter = (path) => basename(path) !== 'aac_repair';
  cpSync(join(ROOT, 'fixtures'), join(cwd, 'fixtures'), { recursive: true, filter });
  const env = { ...process.env, PATH: join(cwd, 'bin') + delimiter + process.env.PATH, NO_COLOR: '1' };
  for (const { command, output } of examples) {
    const { stdout } = spawnSync('sh', ['-c', `exec 2>&1; ${command}`], { cwd, env, encoding: 'utf8' });
    expect.soft(stdout, command).toMatch(patternOf(output));
  }
});

const anchorsOf = (page) =>
  [...read(page).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );

test.each(PAGES)('the links of %s lead somewhere, also in the package', (page) => {
  const shipped = ['README.md', 'LICENSE', ...JSON.parse(read('package.json')).files];
  const prose = read(page).replace(/```.*?```/gs, '');
  const broken = [...prose.matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)].filter(([, path, anchor]) => {
    const target = path ? join(dirname(page), path) : page;
    const isShipped = existsSync(join(ROOT, target)) && shipped.includes(target.split('/')[0]);
    return !isShipped || (anchor && !anchorsOf(target).includes(anchor));
  });
  expect(broken.map(([link]) => link)).toEqual([]);
});

test('the README leads to every page', () => {
  expect(DOCS.filter((name) => !read('README.md').includes(`](docs/${name})`))).toEqual([]);
});

test('the manual and the schema list every finding code', () => {
  const codes = Object.keys({ ...ERRORS, ...WARNINGS_AND_NOTES }).sort();
  const firstCells = read('docs/findings.md').match(/^\| `[^|]*/gm);
  expect(codes.filter((code) => !firstCells.some((cell) => cell.includes(`\`${code}\``)))).toEqual([]);
  expect(JSON.parse(read('schema/report.schema.json')).$defs.code.examples.sort()).toEqual(codes);
});
