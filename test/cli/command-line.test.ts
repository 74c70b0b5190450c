import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith, run } from '../support/command.js';
import { fixture } from '../support/streams.js';

const typed = (line, files = { 'a.aac': fixture('demo.aac') }) => run(line.split(' '), { cwd: folderWith(files) });

test.each([
  ['--json check a.aac', 'check a.aac --json'],
  ['CHECK --Json -i a.aac', 'check a.aac --json'],
  ['check --format json a.aac', 'check a.aac --json'],
  ['check —json --input=a.aac', 'check a.aac --json'],
  ['check -json -rj2 a.aac', 'check a.aac --json'],
  ['--frames -2 --hex --format jsonl dump a.aac', 'dump a.aac --frames -2 --hex --format ndjson'],
  ['--dry_run Repair a.aac', 'repair a.aac --dry-run'],
  ['--json CRC --model cms Calc FF00', 'crc calc FF00 --model cms --json'],
  ['crc calc -i a.aac', 'crc calc --file a.aac'],
  ['diff -i a.aac -i a.aac', 'diff a.aac a.aac'],
  ['convert a.aac --format loas -o /dev/stdout', 'convert a.aac --to loas -o -'],
  ['a.aac repair --dry-run=yes', 'repair a.aac --dry-run'],
  ['help crc calc', 'crc calc --help'],
  ['-h dump', 'dump --help'],
  ['-v', '--version'],
])('"%s" does what "%s" does', async (loose, exact) => {
  const [actual, { status, bytes }] = [await typed(loose), await typed(exact)];
  expect(status).toBeLessThan(2);
  expect([actual.status, actual.bytes]).toEqual([status, bytes]);
});

test('--format jsonl prints a document on one line', async () => {
  expect((await typed('check --format jsonl a.aac')).lines().map(JSON.parse)).toMatchObject([{ frameCount: 60 }]);
});

test.each([
  ['chekc a.aac', 'Did you mean "check"?'],
  ['--all Repiar', 'Did you mean "repair"?'],
  ['help dumb', 'Did you mean "dump"?'],
  ['crc serch 0102', 'Did you mean "crc search"?'],
  ['reveal 6BC5', 'Did you mean "crc reveal"?'],
  ['frobnicate a.aac', 'The commands are inspect, web, check'],
  ['check --jsno a.aac', 'check has no option --jsno. Did you mean --json?'],
  ['--fromat csv dump a.aac', 'Did you mean --format?'],
  ['repair -y a.aac', 'Did you mean --force?'],
  ['--strict a.aac', 'It belongs to check.'],
  ['dump a.aac --format cvs', 'Did you mean csv?'],
  ['dump a.aac --frames', '--frames needs a value'],
  ['repair a.aac --force=maybe', '--force takes true or false'],
  ['dump a.aac --csv', 'Did you mean --format csv?'],
  ['repair a.aac --m4a', 'Did you mean --to m4a?'],
  ['dump a.aac out.json', 'The name of an output goes after -o.'],
  ['--check a.aac', '"check" is a command'],
  ['check -v a.aac', '-v prints the version'],
])('"%s" is answered with: %s', async (line, advice) => {
  const { status, stdout, stderr } = await typed(line);
  expect([status, stdout, stderr]).toEqual([2, '', expect.stringContaining(advice)]);
  expect(stderr).not.toMatch(/a\.aac|Name an input/);
});

test.each([
  ['Check', ''],
  ['chek', ''],
  ['version', ''],
  ['dump', ''],
  ['CALC', 'crc '],
  ['serch', 'crc '],
  ['-c.aac', 'check '],
])('a file named %s is opened', async (name, command) => {
  expect((await typed(`${command}--json ${name}`, { [name]: fixture('demo.aac') })).json()).toMatchObject({
    input: name,
    crc: { ok: 50 },
  });
});

test.each([
  ['chek a.aac', 'usage'],
  ['check', 'usage'],
  ['check a.aac --jobs many', 'usage'],
  ['dump a.aac --syntax --format csv', 'usage'],
  ['crc calc --file absent', 'not-found'],
  ['crc search --file absent', 'not-found'],
  ['crc reveal xyz', 'usage'],
  ['diff - -', 'usage'],
  ['repair -', 'usage'],
  ['convert a.aac', 'usage'],
  ['damage a.aac -o a.aac', 'same-file'],
])('with --json, the failure of "%s" is JSON', async (line, code) => {
  const result = await typed(`${line} --json`);
  expect([result.status, result.json()]).toMatchObject([2, { schemaVersion: 1, error: { code } }]);
});

test('dump -o writes what dump prints, in the format of its extension, and replaces nothing unasked', async () => {
  const cwd = folderWith({ 'a.aac': fixture('demo.aac') });
  expect(await run(['dump', 'a.aac', '-o', 'a.csv'], { cwd })).toMatchObject({ status: 0, stdout: '' });
  expect((await run(['dump', 'a.aac', '-o', 'a.csv', '--format', 'text'], { cwd })).status).toBe(2);
  expect(readFileSync(join(cwd, 'a.csv'))).toEqual((await run(['dump', 'a.aac', '--format', 'csv'], { cwd })).bytes);
});

test.each([
  ['a.aac', 'fixed.aac', '-o'],
  ['a.aac', 'out/', '--out-dir'],
  ['.', 'out', '--out-dir'],
])('"repair %s %s" writes nothing, and suggests %s, which works', async (input, output, option) => {
  const cwd = folderWith({ 'a.aac': fixture('demo.aac') });
  const { status, stderr } = await run(['repair', input, output], { cwd });
  expect([status, stderr, readdirSync(cwd)]).toEqual([2, expect.stringContaining(`${option} ${output}`), ['a.aac']]);
  expect((await run(['repair', input, option, output], { cwd })).status).toBe(0);
});

test('with --json, a missing second input has its own document', async () => {
  const documents = (await typed('repair a.aac absent.aac --json')).lines().map(JSON.parse);
  expect(documents).toMatchObject([{ status: 'repaired' }, { error: { code: 'not-found' } }]);
});
