import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { folderWith, run } from '../support/command.js';
import { PLAIN } from '../support/faults.js';
import { decode, needsFfmpeg } from '../support/ffmpeg.js';
import { fixture, join, noise } from '../support/streams.js';

/** Frame 47 starts at 1.003 s, and lasts 0.021 s. */
const OVERWRITTEN = join(PLAIN.with(47, join(PLAIN[47].subarray(0, 20), noise(PLAIN[47].length - 20))));

test('a verdict leads with what is lost, or says that nothing is', () => {
  const cwd = folderWith({ 'a.aac': OVERWRITTEN, 'b.aac': fixture('demo.aac') });
  expect(run(['check', 'a.aac'], { cwd }).lines()[0]).toBe('a.aac: damaged, with 0.021 s unusable at 0:01.00');
  expect(run(['repair', 'a.aac'], { cwd }).lines()[0]).toBe('a.aac: repaired, with 0.021 s lost at 0:01.00');
  expect(run(['check', 'b.aac'], { cwd }).lines()[0]).toBe('b.aac: damaged in 10 places, with no audio lost');
});

test('a folder run ends with what it left out, and its total loss', () => {
  const cwd = folderWith({ 'a.aac': OVERWRITTEN, 'b.aac': OVERWRITTEN, 'c.jpg': '', 'd.aac': fixture('blocks3.aac') });
  const { stdout } = run(['repair', '.', '--dry-run'], { cwd });
  expect(stdout).toMatch(/--split-blocks.*extension or kind\): c\.jpg\n.*0\.043 s of audio is lost, in 2 files/s);
});

test.for([
  ['blocks.aac', fixture('blocks3.aac')],
  ['joined.aac', join(PLAIN, fixture('lc-mono.aac'))],
  ['radio.dabp', fixture('lc-48k-stereo-96.dabp')],
])('the command that repair names for the intact %s makes it play', ([name, bytes], context) => {
  needsFfmpeg(context);
  const cwd = folderWith({ [name]: bytes });
  const command = /aacscope (convert .*)/.exec(run(['repair', name], { cwd }).stdout)[1].split(' ');
  expect(run(command, { cwd }).status).toBe(0);
  const output = command.at(-1);
  const { samples, messages } = decode(readFileSync(`${cwd}/${output}`), output.endsWith('.loas') ? 'loas' : 'aac');
  expect([messages, samples.length > 0]).toEqual(['', true]);
});
