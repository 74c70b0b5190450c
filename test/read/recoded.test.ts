import { expect, test } from 'vitest';
import { check } from '../../src/index.js';
import { fixture, join } from '../support/streams.js';

const savedAsUtf8 = (name, encoding) => Buffer.from(fixture(name).toString(encoding));

test.each(['lc-stereo.aac', 'lc.loas', 'lc-mono.m2ts', 'lc-mono.m4a'])('%s, saved as UTF-8, is named', async (name) => {
  await expect(check(savedAsUtf8(name, 'utf8'))).rejects.toThrow('beyond repair');
  await expect(check(savedAsUtf8(name, 'latin1'))).rejects.toThrow('iconv -f UTF-8 -t LATIN1 <file>');
  await expect(check(join('\xef\xbb\xbf', savedAsUtf8(name, 'latin1')))).rejects.toThrow('tail -c +4');
});

test('real text in UTF-8 is just text', async () => {
  await expect(check(Buffer.from('Größe über Maß. '.repeat(99)))).rejects.toThrow('This is text');
});
