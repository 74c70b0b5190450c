import { linkSync, readdirSync, readFileSync } from 'node:fs';
import { parseXml } from '@rgrove/parse-xml';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { AacscopeError, check } from '../../src/index.js';
import { parseReportCondition } from '../../src/records/query/report-condition.js';
import { folderWith, run } from '../support/command.js';
import { findingIn } from '../support/items.js';
import { schemaErrors } from '../support/schema.js';
import { campaign } from '../support/seed.js';
import { fixture, fixturePath, join, titleTag } from '../support/streams.js';

/** By ffprobe, these are 3.03 s of stereo at 48000 Hz, and 3.07 s of mono at 22050 Hz. */
const [STEREO, MONO] = [fixture('lc-stereo.aac'), fixture('lc-mono.aac')];
const JOINED = join(MONO, titleTag('A'), STEREO);
const FILES = { 'good.aac': STEREO, 'cut.aac': STEREO.subarray(0, -50), 'joined.aac': JOINED };

describe('expectations', () => {
  test.each([
    [STEREO, 'sampleRate = 48k and channels = 2', true, 'sampleRate is 48000 and channels is 2'],
    [STEREO, 'segments.sample_rate != 48000', false, 'segments.sample_rate is 48000'],
    [STEREO, 'duration > 3 and duration < 0:03.1', true, 'duration is 3.029333'],
    [STEREO, 'missing.seconds < 1', false, 'missing.seconds is absent'],
    [STEREO, 'station != x', false, 'station is absent'],
    [STEREO, 'not missing and findings != junk', true, 'missing is absent and findings is empty'],
    [JOINED, 'channels = 1', false, 'channels is 2 from 0:03.065'],
    [JOINED, 'channels = 1 or sampleRate = 48000', true, 'channels is 1 and sampleRate is 22050 from 0:00.000'],
    [JOINED, 'frameCount = 208', true, 'frameCount is 208'],
    [JOINED, 'findings = id3v2', true, 'findings has (config-change, id3v2)'],
    [JOINED, 'findings != id3v2', false, 'findings has (config-change, id3v2)'],
    [fixture('hev2-crc.aac'), 'codec = HE-AAC', true, 'codec is HE-AAC v2'],
  ])('condition %#', async (input, condition, holds, found) => {
    const report = await check(input, { expectations: [condition] });
    expect(report.expectations).toEqual([{ condition, holds, found }]);
    expect([report.verdict, findingIn(report, 'unmet-expectation')?.count]).toEqual(['intact', holds ? undefined : 1]);
    expect(schemaErrors('report', report)).toBeNull();
  });

  test.each([
    ['sampleRat = 48000', 'Did you mean sampleRate?'],
    ['not findings = config-chnage', 'Did you mean config-change?'],
    ['verdict != damagd', 'Did you mean damaged?'],
    ['channels != stereo', 'channels is a number'],
    ['crc = ok', 'such as crc.ok'],
    ['duration >', 'needs a value after >'],
  ])('%s is refused once, before anything is read', async (condition, words) => {
    const { status, stderr } = await run(['check', 'absent.aac', 'gone.aac', '--expect', condition]);
    expect([status, stderr.trimEnd().split('\n')]).toEqual([2, [expect.stringContaining(words)]]);
    await expect(check(STEREO, { expectations: [condition] })).rejects.toMatchObject({ code: 'usage' });
  });

  test('any run of tokens is a condition or a clear error', async () => {
    const report = await check(JOINED);
    const token = fc.constantFrom(
      ...'crc findings channels missing and or not ( ) = < ~ 5 1:00 constructor'.split(' '),
    );
    const property = fc.property(fc.array(token, { maxLength: 7 }), (tokens) => {
      try {
        return typeof parseReportCondition(tokens.join(' ')).holdsFor(report) === 'boolean';
      } catch (error) {
        return error instanceof AacscopeError;
      }
    });
    fc.assert(property, campaign(300, 10_000));
  });

  test('segments that the report does not list are not taken to pass', async () => {
    const input = join(
      ...Array(51)
        .fill([fixture('layout-cut.aac'), fixture('coupling.aac')])
        .flat(),
    );
    const holds = async (all) => (await check(input, { all, expectations: ['channels > 0'] })).expectations[0].holds;
    expect([await holds(false), await holds(true)]).toEqual([false, true]);
  });

  test('each track is judged by itself, and an unmet condition gives exit 1', async () => {
    const rules = ['--expect', 'track = 0 or bitrate < 40k', '--expect', 'sampleRate = 44100'];
    const { status, lines } = await run(['check', fixturePath('ladder.mpd'), '--track', 'all', '--json', ...rules]);
    const held = lines().map((line) => JSON.parse(line).expectations.map(({ holds }) => holds));
    expect([status, ...held]).toEqual([1, [true, true], [true, false]]);
  });
});

describe('report files', () => {
  const written = (cwd, name) => readFileSync(`${cwd}/${name}`, 'utf8');
  const elementsOf = ({ children }) => children.filter(({ type }) => type === 'element');

  test('JUnit has a suite for each input, whatever its name, and the output stays', async () => {
    const odd = '=a <b>]]>&"\x1b\uffff.aac';
    const cwd = folderWith({ ...FILES, [odd]: MONO });
    const args = ['check', 'cut.aac', odd, 'absent.aac', '--expect', 'channels < 2', '--jobs', '1'];
    const [plain, result] = [await run(args, { cwd }), await run([...args, '-o', 'r.xml'], { cwd })];
    expect([result.status, result.stdout]).toEqual([2, plain.stdout]);
    const { root } = parseXml(written(cwd, 'r.xml'));
    const resultOf = (testcase) => elementsOf(testcase).map(({ name, attributes }) => attributes.type ?? name);
    expect(root.attributes).toMatchObject({ tests: '6', failures: '2', errors: '1', skipped: '1' });
    expect(elementsOf(root).map((suite) => [suite.attributes.name, ...elementsOf(suite).flatMap(resultOf)])).toEqual([
      ['cut.aac', 'truncated-frame', 'unmet-expectation'],
      ['=a <b>]]>&"\\x1b\\uffff.aac', 'system-out', 'system-out'],
      ['absent.aac', 'not-found', 'skipped'],
    ]);
  });

  test('a warning is a failure only under --strict', async () => {
    const cwd = folderWith(FILES);
    for (const flags of [[], ['--strict']]) {
      await run(['check', 'joined.aac', '-o', 'r.xml', ...flags], { cwd });
      expect(written(cwd, 'r.xml').includes('<failure type="config-change"')).toBe(flags.length > 0);
    }
  });

  test('CSV has a row for each input, and no formula', async () => {
    const cwd = folderWith({ '=a.aac': JOINED });
    await run(['check', '=a.aac', 'absent.aac', '-o', 'r.csv', '--jobs', '1'], { cwd });
    expect(written(cwd, 'r.csv').split('\n')).toEqual([
      expect.stringMatching(/^input,track,verdict,/),
      expect.stringMatching(/^'=a\.aac,,intact,adts,.*,22050 48000,1 2,6\.09\d+,.*,config-change id3v2,/),
      expect.stringMatching(/^absent\.aac,,unreadable,.*No such file/),
      '',
    ]);
  });

  test.each([[['good.aac']], [['absent.aac']], [['good.aac', 'absent.aac']]])(
    'JSON for %j is as printed',
    async (inputs) => {
      const cwd = folderWith(FILES);
      const { stdout } = await run(['check', ...inputs, '--json', '-o', 'r.json', '--jobs', '1'], { cwd });
      expect(written(cwd, 'r.json')).toBe(stdout);
    },
  );

  test.each(['r.xml', 'r.csv', 'r.json'])('%s replaces an earlier report, and no other file', async (name) => {
    const other = (await run(['crc', fixturePath('demo.aac'), '--json'])).stdout;
    const cwd = folderWith({ ...FILES, [name]: other, 'empty/a.txt': '' });
    const checked = (...args) => run(['check', ...args, '-o', name], { cwd });
    expect(await checked('good.aac')).toMatchObject({
      status: 2,
      stdout: '',
      stderr: expect.stringContaining('--force'),
    });
    expect(written(cwd, name)).toBe(other);
    expect((await checked('good.aac', '--force')).status).toBe(0);
    for (const [input, status] of [
      ['empty', 2],
      ['cut.aac', 1],
    ]) {
      expect((await checked(input)).status).toBe(status);
      expect(written(cwd, name)).toContain(input);
    }
  });

  test('an input is never replaced, and an unknown kind is refused', async () => {
    const cwd = folderWith(FILES);
    linkSync(`${cwd}/cut.aac`, `${cwd}/r.xml`);
    expect((await run(['check', '.', '-o', 'r.xml', '--force'], { cwd })).stderr).toContain('the input itself');
    expect((await run(['check', '.', '-o', 'r.txt'], { cwd })).stderr).toContain('.xml for JUnit');
    expect(readdirSync(cwd)).toHaveLength(4);
  });
});

test('--problems prints only what is not intact or fails, and counts all', async () => {
  const cwd = folderWith(FILES);
  const printed = async (...args) => (await run(['check', '--problems', '--jobs', '1', ...args], { cwd })).stdout;
  const named = async (...args) => (await printed('.', ...args)).match(/\w+\.aac/g);
  expect(await printed('.')).toMatch(/^damaged +cut\.aac.*\n\n3 files: 1 damaged, 2 intact/);
  expect(await named('--strict')).toEqual(expect.arrayContaining(['cut.aac', 'joined.aac']));
  expect(await named('--expect', 'duration > 4')).toEqual(['cut.aac', 'good.aac']);
  expect(JSON.parse(await printed('.', '--json')).input).toBe('cut.aac');
  expect(await printed('good.aac')).toBe('');
});
