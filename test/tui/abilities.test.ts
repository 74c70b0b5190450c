import { expect, test } from 'vitest';
import { abilitiesOf, reducedTo } from '../../src/tui/terminal/abilities.js';

test.each([
  [{ TERM: 'xterm-256color', LANG: 'de_DE.utf8' }, 'linux', true, 256],
  [{ TERM: 'xterm', LANG: 'en_US.UTF-8', LC_ALL: 'C' }, 'linux', false, 16],
  [{ TERM: 'xterm', LANG: 'de_DE.ISO-8859-1', COLORTERM: 'truecolor' }, 'linux', false, 256],
  [{ TERM: 'linux', LANG: 'C.UTF-8' }, 'linux', false, 16],
  [{ TERM: 'xterm-256color', NO_COLOR: '1' }, 'darwin', true, 0],
  [{}, 'win32', true, 256],
])('%j on %s', (env, platform, hasUnicode, colours) => {
  expect(abilitiesOf(env, platform)).toEqual({ hasUnicode, colours });
});

test('in ASCII every cell keeps its place', () => {
  expect(reducedTo({ hasUnicode: false, colours: 256 }, '▶ 日本 é│✗')).toBe('> ???? ?|x');
});

test('orange becomes yellow and not red, and no colours leave the emphasis', () => {
  expect(reducedTo({ hasUnicode: true, colours: 16 }, '\x1b[38;5;208ma\x1b[38;5;196mb')).toBe('\x1b[33ma\x1b[31mb');
  expect(reducedTo({ hasUnicode: true, colours: 0 }, '\x1b[7m\x1b[94ma\x1b[38;5;33mb\x1b[39m')).toBe('\x1b[7mab');
});
