import { expect, test } from 'vitest';
import { folderWith, run } from '../support/command.js';
import { fixture, fixturePath, join, titleTag } from '../support/streams.js';

test('a sound stream exits 0, with its facts', async () => {
  const { status, stdout } = await run(['check', fixturePath('lc-stereo-crc.aac')]);
  expect(status).toBe(0);
  expect(stdout).toMatch(
    /: intact, with no audio lost\n.*ADTS.*\n.*AAC LC · 44100 Hz · stereo\n.*0:03.065 · 132 frames.*\n.*132 ok/,
  );
});

test('damage exits 1, from a pipe too', async () => {
  const result = await run(['check', '-', '--json'], { input: fixture('demo.aac') });
  expect(result.status).toBe(1);
  expect(result.json()).toMatchObject({ schemaVersion: 1, input: '-', status: 'damaged', crc: { ok: 50 } });
});

test('--strict counts a warning as damage', async () => {
  expect(
    await Promise.all(
      [[], ['--strict']].map(async (more) => (await run(['check', fixturePath('blocks3.aac'), ...more])).status),
    ),
  ).toEqual([0, 1]);
});

test('with no terminal, the inspector prints what check does', async () => {
  expect((await run([fixturePath('demo.aac')])).stdout).toBe((await run(['check', fixturePath('demo.aac')])).stdout);
});

test.each([
  ['missing.aac', 'not-found', 'No such file'],
  ['empty.aac', 'empty', 'empty'],
  ['1e10', 'not-aac', 'MP3'],
])('%s exits 2 with one message', async (input, code, words) => {
  const cwd = folderWith({ 'empty.aac': '', '1e10': fixture('other.mp3') });
  const result = await run(['check', input, '--json'], { cwd });
  expect(result.status).toBe(2);
  expect(result.stderr).toMatch(new RegExp(`^aacscope: ${input}: .*${words}.*\n$`));
  expect(result.json()).toMatchObject({ input, status: 'unreadable', error: { code } });
});

test('escape codes in a name or a title never reach the terminal', async () => {
  const name = 'a\x1b[31m.aac';
  const cwd = folderWith({ [name]: join(titleTag('\x1b]0;x\x07\x9b2J'), fixture('lc-mono.aac')) });
  for (const more of [[], ['--json']]) {
    const { stdout } = await run(['check', name, ...more], { cwd });
    expect(stdout).toContain(']0;x');
    expect(stdout.replaceAll('\n', '')).not.toMatch(/\p{Cc}/u);
  }
});

test('a mistyped option exits 2', async () => {
  expect(await run(['check', 'x.aac', '--jsno'])).toMatchObject({ status: 2, stderr: expect.stringContaining('jsno') });
});
