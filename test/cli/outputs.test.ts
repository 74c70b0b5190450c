import { spawnSync } from 'node:child_process';
import { chmodSync, closeSync, lstatSync, openSync, readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { join as at } from 'node:path';
import { expect, test } from 'vitest';
import { COMMAND, folderWith, run, runBuilt } from '../support/command.js';
import { PLAIN } from '../support/faults.js';
import { fixture, join } from '../support/streams.js';

const INTACT = join(PLAIN);
const DAMAGED = join('junk', INTACT);

test('a folder that is repaired again is already done, and no file is touched', async () => {
  const cwd = folderWith({ 'a.aac': DAMAGED, 'b.m4a': fixture('lc-mono.m4a'), 'c.aac': fixture('tour.aac') });
  const times = () => readdirSync(at(cwd, 'aac_repair')).map((name) => statSync(at(cwd, 'aac_repair', name)).ctimeMs);
  await run(['repair', '.', '--to', 'm4a'], { cwd });
  const before = times();
  expect(await run(['repair', '.', '--to', 'm4a'], { cwd })).toMatchObject({
    status: 0,
    stderr: '',
    stdout: expect.stringMatching(/3 files: 3 already done\. .* of audio is lost/),
  });
  expect(times()).toEqual(before);
});

test('an output of the same size with other bytes is refused, but not by a dry run', async () => {
  const other = Buffer.from(INTACT).fill(0, INTACT.length - 8);
  const cwd = folderWith({ 'a.aac': DAMAGED, 'b.aac': other });
  const repair = (...options) => run(['repair', 'a.aac', '-o', 'b.aac', '--json', ...options], { cwd });
  expect((await repair()).json()).toMatchObject({ status: 'refused', error: { code: 'exists' } });
  const dryRun = await repair('--dry-run');
  expect([dryRun.status, dryRun.json()]).toMatchObject([0, { status: 'repaired', output: null, needsForce: true }]);
  expect(readFileSync(at(cwd, 'b.aac'))).toEqual(other);
});

test('in a folder, the content decides for a file with the extension of another codec', async () => {
  const largeTag = Buffer.concat([Buffer.from('ID3\x03\0\0\0\x08\0\0', 'latin1'), Buffer.alloc(8 << 14)]);
  const cwd = folderWith({
    'rip.MP3': DAMAGED,
    'song.mp3': fixture('other.mp3'),
    'tagged.ogg': join(largeTag, INTACT),
    'notes.txt': INTACT,
  });
  expect(await run(['repair', '.'], { cwd })).toMatchObject({ status: 0, stderr: '' });
  expect(readdirSync(at(cwd, 'aac_repair'))).toEqual(['rip.aac', 'tagged.aac']);
  expect(readFileSync(at(cwd, 'aac_repair/rip.aac'))).toEqual(INTACT);
});

test.each(['/dev/stdout', '/dev/fd/1', 'link'])('-o %s appends to the file that standard output is', (output) => {
  const cwd = folderWith({ 'a.aac': DAMAGED, log: 'before' });
  symlinkSync('/dev/stdout', at(cwd, 'link'));
  const log = openSync(at(cwd, 'log'), 'a');
  const { status } = spawnSync(process.execPath, [COMMAND, 'repair', 'a.aac', '-o', output], {
    cwd,
    stdio: ['ignore', log, 'ignore'],
  });
  closeSync(log);
  expect([status, readFileSync(at(cwd, 'log'))]).toEqual([0, join('before', INTACT)]);
});

test('--force writes through a link, and keeps the mode', async () => {
  const cwd = folderWith({ 'a.aac': DAMAGED, 'far/old.aac': 'old' });
  chmodSync(at(cwd, 'far/old.aac'), 0o660);
  for (const name of ['old.aac', 'new.aac']) {
    symlinkSync(`far/${name}`, at(cwd, name));
    expect((await run(['repair', 'a.aac', '-o', name], { cwd })).status).toBe(2);
    expect((await run(['repair', 'a.aac', '-o', name, '--force'], { cwd })).status).toBe(0);
    expect([lstatSync(at(cwd, name)).isSymbolicLink(), readFileSync(at(cwd, 'far', name))]).toEqual([true, INTACT]);
  }
  expect(statSync(at(cwd, 'far/old.aac')).mode & 0o777).toBe(0o660);
});

test('links that go in a circle are named', async () => {
  const cwd = folderWith({ 'a.aac': DAMAGED });
  symlinkSync('loop.aac', at(cwd, 'loop.aac'));
  expect((await run(['repair', 'a.aac', '-o', 'loop.aac', '--force'], { cwd })).stderr).toContain('circle');
});

/** Runs the command on a file system that has no inode numbers or link counts, and whose fsync fails with `code`. */
function runOnPlainFileSystem(args, cwd, code) {
  const preload = `
    import fs from 'node:fs';
    import { syncBuiltinESMExports } from 'node:module';
    for (const name of ['statSync', 'fstatSync']) {
      const original = fs[name];
      fs[name] = (...given) => Object.assign(original(...given), { ino: 0, nlink: 0 });
    }
    fs.fsyncSync = () => { throw Object.assign(new Error('${code}'), { code: '${code}' }); };
    syncBuiltinESMExports();`;
  const NODE_OPTIONS = `--import=data:text/javascript,${encodeURIComponent(preload)}`;
  return runBuilt(args, { cwd, env: { ...process.env, NODE_OPTIONS } });
}

test('a file system without fsync and inode numbers is written to, and the input is still guarded', async () => {
  const cwd = folderWith({ 'a.aac': DAMAGED, 'b.aac': 'old', 'in/deep/c.aac': DAMAGED, 'out/x': '' });
  const repair = (...args) => runOnPlainFileSystem(['repair', ...args, '--force', '--jobs', '1'], cwd, 'ENOTSUP');
  expect([
    (await repair('a.aac', '-o', 'b.aac')).status,
    (await repair('in', '-r', '--out-dir', 'out')).status,
  ]).toEqual([0, 0]);
  expect((await repair('a.aac', '-o', './in/../a.aac')).stderr).toContain('input itself');
  const contents = ['a.aac', 'b.aac', 'out/deep/c.aac'].map((name) => readFileSync(at(cwd, name)));
  expect(contents).toEqual([DAMAGED, INTACT, INTACT]);
});

test('an fsync that reports lost bytes is a failure', async () => {
  const cwd = folderWith({ 'a.aac': DAMAGED });
  const { status } = await runOnPlainFileSystem(['repair', 'a.aac', '-o', 'b.aac'], cwd, 'EIO');
  expect([status, readdirSync(cwd)]).toEqual([2, ['a.aac']]);
});
