import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { folderWith, run } from '../support/command.js';
import { PLAIN } from '../support/faults.js';
import { decode, needsFfmpeg } from '../support/ffmpeg.js';
import { fixture, join, noise } from '../support/streams.js';
import { STEREO_FROM_MONO, USAC_UNITS, usacLoas } from '../support/usac.js';

/** Frame 47 starts at 1.003 s, and lasts 0.021 s. */
const OVERWRITTEN = join(PLAIN.with(47, join(PLAIN[47].subarray(0, 20), noise(PLAIN[47].length - 20))));

test('a verdict leads with what is lost, or says that nothing is', async () => {
  const cwd = folderWith({ 'a.aac': OVERWRITTEN, 'b.aac': fixture('demo.aac') });
  expect((await run(['check', 'a.aac'], { cwd })).lines()[0]).toBe('a.aac: damaged, with 0.021 s unusable at 0:01.00');
  expect((await run(['repair', 'a.aac'], { cwd })).lines()[0]).toBe('a.aac: repaired, with 0.021 s lost at 0:01.00');
  expect((await run(['check', 'b.aac'], { cwd })).lines()[0]).toBe('b.aac: damaged in 10 places, with no audio lost');
});

test('a folder run ends with what it left out, and its total loss', async () => {
  const cwd = folderWith({ 'a.aac': OVERWRITTEN, 'b.aac': OVERWRITTEN, 'c.jpg': '', 'd.aac': fixture('blocks3.aac') });
  const { stdout } = await run(['repair', '.', '--dry-run'], { cwd });
  expect(stdout).toMatch(/--split-blocks.*extension or kind\): c\.jpg\n.*0\.043 s of audio is lost, in 2 files/s);
});

test('audio that is not read is never called intact', async () => {
  const unread = usacLoas(STEREO_FROM_MONO, USAC_UNITS);
  const cwd = folderWith({
    'a.loas': unread,
    'b.loas': join('junk', unread),
    'c.loas': unread.subarray(0, -9),
    'd.loas': join(fixture('lc.loas'), unread),
  });
  const verdicts = (command) =>
    Promise.all(['a', 'b', 'c', 'd'].map(async (name) => (await run([command, `${name}.loas`], { cwd })).lines()[0]));
  expect(await verdicts('check')).toEqual([
    'a.loas: not checked, since its audio is not read',
    'b.loas: damaged in 1 place, with the audio not checked',
    expect.stringMatching(/damaged, with .*0.043 s missing at 0:00.81, and the rest not checked$/),
    expect.stringMatching(/not checked, since the audio is not read in 20 of its \d+ frames/),
  ]);
  expect(await verdicts('repair')).toEqual([
    'a.loas: not checked, since the audio of 20 frames is not read',
    'b.loas: repaired, with the audio not checked',
    expect.stringMatching(/repaired, with .*0.043 s lost at 0:00.81, and the rest not checked$/),
    'd.loas: not checked, since the audio of 20 frames is not read',
  ]);
  for (const command of [['check'], ['repair', '--force']]) {
    const { stdout } = await run([...command, 'a.loas', 'b.loas'], { cwd });
    expect(stdout).toMatch(/1 not checked.*No loss was counted\.\sThe\saudio\sof\s2\sfiles\sis\snot\schecked/s);
    expect(stdout).not.toMatch(/intact|no audio/i);
  }
  expect((await run(['repair', 'a.loas', '--force', '--json'], { cwd })).json()).toMatchObject({
    status: 'sound',
    framesUnchecked: 20,
  });
});

test.for([
  ['blocks.aac', fixture('blocks3.aac')],
  ['joined.aac', join(PLAIN, fixture('lc-mono.aac'))],
  ['radio.dabp', fixture('lc-48k-stereo-96.dabp')],
])('the command that repair names for the intact %s makes it play', async ([name, bytes], context) => {
  needsFfmpeg(context);
  const cwd = folderWith({ [name]: bytes });
  const command = /aacscope (convert .*?)(?: &&)?$/m.exec((await run(['repair', name], { cwd })).stdout)[1].split(' ');
  expect((await run(command, { cwd })).status).toBe(0);
  const output = command.at(-1);
  const { samples, messages } = decode(readFileSync(`${cwd}/${output}`), output.endsWith('.loas') ? 'loas' : 'aac');
  expect([messages, samples.length > 0]).toEqual(['', true]);
});

test("a folder's table says which sample rate is a guess", async () => {
  const cwd = folderWith({ 'a.aac': fixture('demo.aac'), 'memo.m4a': fixture('memo.m4a') });
  const lines = (await run(['repair', '.'], { cwd })).lines();
  expect(lines[0]).not.toContain('guess');
  expect(lines[1]).toMatch(/memo\.m4a.*; written without any tags; the sample rate is a guess$/);
  expect(lines[2]).toMatch(/--sample-rate 48000 --force\. Name only this file/);
});
