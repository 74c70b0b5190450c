import { spawnSync } from 'node:child_process';
import { chmodSync, cpSync, linkSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join as at, dirname } from 'node:path';
import { expect, test, vi } from 'vitest';
import { COMMAND, folderWith, run, start } from '../support/command.js';
import { PLAIN } from '../support/faults.js';
import { fixture, join } from '../support/streams.js';

const INTACT = join(PLAIN);
const DAMAGED = join('junk', INTACT);
const filesIn = (folder) => readdirSync(folder, { recursive: true }).sort();

test('by default the copy goes beside the input, and is not overwritten without --force', async () => {
  const cwd = folderWith({ 'a.aac': DAMAGED });
  expect(await run(['repair', 'a.aac'], { cwd })).toMatchObject({
    status: 0,
    stderr: '',
    stdout: expect.stringContaining('4 bytes cut'),
  });
  expect(readFileSync(at(cwd, 'aac_repair/a.aac'))).toEqual(INTACT);
  writeFileSync(at(cwd, 'aac_repair/a.aac'), 'edited since');
  expect(await run(['repair', 'a.aac'], { cwd })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('--force'),
  });
  expect((await run(['repair', 'a.aac', '--force'], { cwd })).status).toBe(0);
  expect(filesIn(cwd)).toEqual(['a.aac', 'aac_repair', 'aac_repair/a.aac']);
});

test('from a pipe to a pipe, with the summary on standard error', async () => {
  expect(await run(['repair', '-', '-o', '-'], { input: DAMAGED })).toMatchObject({
    status: 0,
    bytes: INTACT,
    stderr: expect.stringContaining('repaired'),
  });
});

test('a dry run writes nothing', async () => {
  const cwd = folderWith({ 'a.aac': DAMAGED });
  expect((await run(['repair', 'a.aac', '--dry-run', '--json'], { cwd })).json()).toMatchObject({
    status: 'repaired',
    bytesCut: 4,
    output: null,
  });
  expect(filesIn(cwd)).toEqual(['a.aac']);
});

test.each(['a.aac', 'soft.aac', 'hard.aac'])('the input is not changed through %s', async (output) => {
  const cwd = folderWith({ 'a.aac': DAMAGED });
  symlinkSync('a.aac', at(cwd, 'soft.aac'));
  linkSync(at(cwd, 'a.aac'), at(cwd, 'hard.aac'));
  expect(await run(['repair', 'a.aac', '-o', output, '--force'], { cwd })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('input itself'),
  });
  expect(readFileSync(at(cwd, 'a.aac'))).toEqual(DAMAGED);
});

test.each(['1', '3'])('a folder is accounted for in a stable order, with %s jobs', async (jobs) => {
  const cwd = folderWith({
    '10.AAC': DAMAGED,
    '2 $(x) ü.aacp': INTACT,
    'deep/-c.adts': DAMAGED,
    'mp3.aac': fixture('other.mp3'),
    'cover.jpg': '',
    'aac_repair/mp3.aac': 'from an earlier run',
    'taken.aac': INTACT,
    'aac_repair/taken.aac': 'precious',
  });
  const result = await run(['repair', '.', '--recursive', '--json', '--jobs', jobs], { cwd });
  expect(result.lines().map((line) => `${JSON.parse(line).status} ${JSON.parse(line).input}`)).toEqual([
    'sound 2 $(x) ü.aacp',
    'repaired 10.AAC',
    'repaired deep/-c.adts',
    'skipped mp3.aac',
    'refused taken.aac',
  ]);
  expect(result.status).toBe(2);
  for (const name of ['10.AAC', '2 $(x) ü.aacp', 'deep/-c.adts'])
    expect(readFileSync(at(cwd, 'aac_repair', name))).toEqual(INTACT);
  expect(await run(['check', '.', '-r'], { cwd })).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('5 files: 2 intact, 2 damaged, 1 skipped'),
  });
});

test('two inputs never share an output', async () => {
  const cwd = folderWith({ 'x/a.aac': DAMAGED, 'y/A.aac': INTACT });
  expect((await run(['repair', 'x', 'y', '--out-dir', 'out', '--force'], { cwd })).status).toBe(0);
  expect(filesIn(at(cwd, 'out'))).toEqual(['A-2.aac', 'a.aac']);
});

test('an output folder that links to an input folder replaces no input', async () => {
  const cwd = folderWith({ 'x/a.aac': INTACT, 'y/a.aac': DAMAGED });
  symlinkSync('y', at(cwd, 'out'));
  expect((await run(['repair', 'x', 'y', '--out-dir', 'out', '--force', '--jobs', '1'], { cwd })).status).toBe(2);
  expect(readFileSync(at(cwd, 'y/a.aac'))).toEqual(DAMAGED);
});

test.runIf(process.platform === 'linux')('a name need not be UTF-8', async () => {
  const cwd = folderWith();
  writeFileSync(join(cwd, '/caf\xe9.aac'), DAMAGED);
  expect((await run(['repair', '.'], { cwd })).status).toBe(0);
  expect(readFileSync(join(cwd, '/aac_repair/caf\xe9.aac'))).toEqual(INTACT);
});

test('a write that fails halfway leaves nothing, and keeps the old output', () => {
  const cwd = folderWith({ 'a.aac': DAMAGED, 'b.aac': 'old' });
  const script = 'ulimit -f 8; exec "$0" "$1" repair a.aac -o b.aac --force';
  const { status, stderr } = spawnSync('sh', ['-c', script, process.execPath, COMMAND], { cwd, encoding: 'utf8' });
  expect([status, stderr]).toEqual([2, expect.stringMatching(/b\.aac cannot be written/)]);
  expect([filesIn(cwd), readFileSync(at(cwd, 'b.aac'), 'utf8')]).toEqual([['a.aac', 'b.aac'], 'old']);
});

test.runIf(process.platform === 'linux')('a full disk is named', async () => {
  expect(await run(['repair', '-', '-o', '/dev/full'], { input: DAMAGED })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('disk is full'),
  });
});

test('a folder that cannot be written is named', () => {
  // Root may write anywhere, so the command is copied to where nobody can run it.
  const cwd = folderWith({ 'a.aac': DAMAGED, 'tool/package.json': '{"type":"module"}' });
  for (const part of ['bin', 'dist'])
    cpSync(at(dirname(COMMAND), '..', part), at(cwd, 'tool', part), { recursive: true });
  chmodSync(cwd, 0o555);
  const nobody = process.getuid() === 0 ? { uid: 65534, gid: 65534 } : {};
  const { status, stderr, error } = spawnSync(process.execPath, ['tool/bin/aacscope.js', 'repair', 'a.aac'], {
    cwd,
    encoding: 'utf8',
    ...nobody,
  });
  chmodSync(cwd, 0o755);
  expect([error, status, stderr]).toEqual([undefined, 2, expect.stringContaining('permission is denied')]);
});

test.each(['1', '2'])('Ctrl-C leaves no partial output, with %s jobs', async (jobs) => {
  const long = join('junk', Array(500).fill(INTACT));
  const cwd = folderWith({ 'a.aac': long, 'b.aac': long });
  const { child, done } = start(['repair', '.', '--jobs', jobs], { cwd });
  await vi.waitUntil(() => filesIn(cwd).some((name) => name.endsWith('.tmp')), { timeout: 30_000, interval: 5 });
  child.kill('SIGINT');
  expect(await done).toMatchObject({ status: 130, stderr: expect.stringContaining('Interrupted') });
  expect(filesIn(cwd)).toEqual(['a.aac', 'aac_repair', 'b.aac']);
});

test('an output whose name misleads gets a warning', async () => {
  const cwd = folderWith({ 'a.m4a': fixture('lc-mono.m4a') });
  const result = await run(['repair', 'a.m4a', '-o', 'a.aac', '--json'], { cwd });
  expect(result).toMatchObject({ status: 0, stderr: expect.stringContaining('MP4, which belongs in .m4a') });
  expect(result.json().warnings).toHaveLength(1);
});

test.each([
  [['check', 'a.aac', '--profile', 'main'], '--from raw'],
  [['convert', 'a.aac', '-o', 'b.aac', '--profile', 'main'], '--from raw'],
  [['damage', 'a.aac', '-o', 'b.aac', '--duration', '1'], 'convert --time'],
])('an option that would do nothing is refused: %j', async (args, advice) => {
  const cwd = folderWith({ 'a.aac': INTACT });
  expect(await run(args, { cwd })).toMatchObject({ status: 2, stderr: expect.stringContaining(advice) });
  expect(filesIn(cwd)).toEqual(['a.aac']);
});

test('a log of both outputs has a warning once, and its commands cut out every part', () => {
  const parts = [fixture('lc-mono.aac'), fixture('lc-stereo.aac')];
  const cwd = folderWith({ 'a.aac': Buffer.concat(parts) });
  const shell = (script) =>
    spawnSync('sh', ['-c', `aacscope() { "$NODE" "$COMMAND" "$@"; }\n${script}`], {
      cwd,
      encoding: 'utf8',
      env: { ...process.env, NODE: process.execPath, COMMAND, NO_COLOR: '1', FORCE_COLOR: undefined },
    }).stdout;
  const commands = shell('aacscope repair a.aac -o b.aac 2>&1').match(/aacscope convert .*/g);
  expect(commands).toHaveLength(parts.length);
  shell(commands.join('\n'));
  expect(['part1.aac', 'part2.aac'].map((name) => readFileSync(`${cwd}/${name}`))).toEqual(parts);
});
