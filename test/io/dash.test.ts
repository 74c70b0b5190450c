import fc from 'fast-check';
import { expect, test } from 'vitest';
import { openDash, urisInMpd } from '../../src/io/segments/dash/presentation.js';
import { unlessRefused } from '../../src/text/error.js';
import { audioSet, mpd, period, timeline } from '../support/dash.js';
import { campaign } from '../support/seed.js';

const SERVED = new URL('http://127.0.0.1/a.mpd');

function listed(text, { location = 'a.mpd', track = undefined, sentAt = undefined } = {}) {
  const manifest = { text, location, sentAt };
  return openDash(manifest, track).list(manifest);
}
const urisOf = (...given) =>
  listed(...given)
    .segments.map(({ uri }) => uri)
    .join(' ');
const lasting = (seconds, content) => mpd(period(content), `mediaPresentationDuration="PT${seconds}S"`);

test.each([
  [
    'every identifier',
    lasting(4, '<SegmentTemplate duration="2" startNumber="9" media="$RepresentationID$-$Bandwidth$-$Number%03d$$$"/>'),
    'a-64000-009$ a-64000-010$',
  ],
  ['a length that is rounded up', lasting(4.5, '<SegmentTemplate duration="2" media="$Number$"/>'), '1 2 3'],
  ['a last number', lasting(9, '<SegmentTemplate duration="2" endNumber="2" media="$Number$"/>'), '1 2'],
  [
    'repeats up to the next time and the end',
    lasting(9, timeline('<S d="2" r="-1"/><S t="4" d="1" r="1"/><S d="2" r="-1"/>', 'media="$Time$"')),
    '0 2 4 5 6 8',
  ],
  [
    'times that no number can hold',
    lasting(2, timeline('<S t="17000000000000001" d="10000001" r="1"/>', 'timescale="10000000" media="$Time$"')),
    '17000000000000001 17000000010000002',
  ],
  [
    'an offset of the clock',
    lasting(4, timeline('<S t="100" d="2" r="-1"/>', 'presentationTimeOffset="100" media="$Time$"')),
    '100 102',
  ],
  [
    'attributes and bases from every level',
    mpd(`<BaseURL>http://127.0.0.1/x/y.mpd?k=/</BaseURL><Period duration="PT0H1M"><BaseURL>p/</BaseURL><SegmentTemplate duration="30"/>
      ${audioSet('<SegmentTemplate media="../$Number$" startNumber="5"/><Representation><BaseURL>r/</BaseURL><SegmentTemplate startNumber="0"/></Representation>')}</Period>`),
    'http://127.0.0.1/x/p/r/../0 http://127.0.0.1/x/p/r/../1',
  ],
  [
    'a prefix and a long comment',
    `<!--${'<a> '.repeat(500)}-->${period('<BaseURL>all.mp4</BaseURL>')
      .replace(/^|$/g, (_, at) => (at ? '</MPD>' : '<MPD>'))
      .replace(/<(\/?)/g, '<$1d:')}`,
    'all.mp4',
  ],
])('segments are named by %s', (_, text, expected) => {
  expect(urisOf(text)).toBe(expected);
});

test('a list has inclusive ranges, and its nominal length does not bind the last segment', () => {
  const list = '<Initialization range="0-9"/><SegmentURL mediaRange="10-19"/><SegmentURL media="b"/>';
  const init = { uri: 'all', range: { offset: 0, length: 10 } };
  expect(
    listed(lasting(3, `<BaseURL>all</BaseURL><SegmentList duration="2">${list}</SegmentList>`)).segments,
  ).toMatchObject([
    { uri: 'all', range: { offset: 10, length: 10 }, init, seconds: 2, stated: { seconds: 2, source: '@duration' } },
    { uri: 'b', range: undefined, init, seconds: 1, stated: undefined },
  ]);
});

test('a track is followed by its id, or else by language and bandwidth, and a period that it lacks is missing', () => {
  const file = (id, bandwidth) =>
    `<Representation id="${id}" bandwidth="${bandwidth}"><BaseURL>${id}${bandwidth}</BaseURL></Representation>`;
  const periods = [
    audioSet(file('a', 64) + file('b', 128), 'lang="en"') + audioSet(file('c', 256), 'lang="de"'),
    audioSet(file('a', 128) + file('b', 32), 'lang="en"'),
    audioSet(file('x', 128), 'lang="de"') + audioSet(file('y', 48) + file('z', 96), 'lang="en"'),
    `<AdaptationSet mimeType="video/mp4">${file('v', 1)}</AdaptationSet>`,
    audioSet(file('b', 128), 'codecs="ec-3"'),
  ];
  const text = mpd(
    `${periods.map((each) => `<Period duration="PT5S">${each}</Period>`).join('')}<Period xlink:href="ad.xml" duration="PT7S"/>`,
  );
  expect(listed(text).segments).toMatchObject([
    { uri: 'b128' },
    { uri: 'b32', isDiscontinuous: true },
    { uri: 'z96', isDiscontinuous: true },
    { absence: 'its audio is E-AC-3', seconds: 5 },
    { absence: expect.stringContaining('another file'), seconds: 7 },
  ]);
  expect(urisOf(text, { track: 2 })).toMatch(/^c256 a128 x128 /);
  expect(urisInMpd({ text, location: 'a.mpd' })).toEqual(expect.arrayContaining(['a64', 'v1', 'y48']));
});

test('a manifest states what holds in all its periods', () => {
  const channels = '<AudioChannelConfiguration schemeIdUri="urn:mpeg:mpegB:cicp:ChannelConfiguration" value="7"/>';
  const at = (rate) =>
    `<Period>${audioSet(`${channels}<Representation bandwidth="${rate}"><BaseURL>a</BaseURL></Representation>`, `codecs="mp4a.40.2" audioSamplingRate="${rate}"`)}</Period>`;
  const statementsOf = (periods) =>
    openDash({ text: mpd(periods, 'mediaPresentationDuration="P1DT1M0.5S"') }, undefined).description.statements;
  const common = {
    codecStrings: ['mp4a.40.2'],
    channels: 8,
    bandwidth: 48_000,
    duration: 86_460.5,
    isDurationShared: false,
  };
  expect(statementsOf(at(48_000))).toEqual({ ...common, sampleRate: 48_000 });
  expect(statementsOf(at(44_100) + at(48_000))).toEqual(common);
});

const DYNAMIC = 'type="dynamic" availabilityStartTime="2001-01-01T00:00:00" minimumUpdatePeriod="PT2S"';
const after = (seconds) => ({ location: SERVED, sentAt: Date.UTC(2001, 0, 1) + 1000 * seconds });

test("a dynamic manifest lists what is there by the server's clock, and a saved one as of its publishing", () => {
  const byClock = (more) =>
    mpd(
      `${period('<SegmentTemplate duration="10" media="$Number$"/>')}${period('<BaseURL>early</BaseURL>')}`,
      `${DYNAMIC} ${more}`,
    );
  expect(urisOf(byClock('timeShiftBufferDepth="PT30S"'), after(105))).toBe('8 9 10');
  expect(urisOf(byClock('publishTime="2001-01-01T00:00:25Z"'))).toBe('1 2');
  expect(listed(byClock(''), after(1e9 + 5)).segments.at(-1).uri).toBe('100000000');
  expect(listed(byClock('mediaPresentationDuration="PT30S"'), after(25)).hasEnded).toBe(false);
  expect(listed(byClock('mediaPresentationDuration="PT30S"'), after(35)).hasEnded).toBe(true);
  expect(urisOf(mpd(period(timeline('<S d="10" r="5"/>')), DYNAMIC), after(25))).toBe('1 2');
});

test('the numbers of a live timeline go on, although its own stand still', () => {
  const at = (time) => ({ text: mpd(period(timeline(`<S t="${time}" d="2" r="2"/>`)), DYNAMIC), ...after(1000) });
  const { list } = openDash(at(0), undefined);
  expect([0, 2, 6, 4, 20].map((time) => list(at(time)).sequence)).toEqual([1, 2, 4, 3, 11]);
});

test.each([
  ['unsupported', 'DOCTYPE', `<!DOCTYPE MPD [<!ENTITY a "b">]><MPD>&a;</MPD>`],
  ['limit', 'segments', mpd(period(timeline('<S d="1" r="1000000000"/>')))],
  ['limit', 'tags', mpd('<a/>'.repeat(400_000))],
  ['limit', 'name', lasting(1, `<SegmentTemplate duration="1" media="${'$Number%099d$'.repeat(99)}"/>`)],
  ['unreadable', 'nested', mpd('<a>'.repeat(100_000) + '</a>'.repeat(100_000))],
  ['unreadable', 'line 2', mpd('<Period>')],
  ['unreadable', 'where its segments end', mpd(period('<SegmentTemplate duration="1" media="a"/>'))],
  [
    'encrypted',
    'cbcs',
    mpd(period('<ContentProtection schemeIdUri="urn:mpeg:dash:mp4protection:2011" value="cbcs"/><BaseURL>a</BaseURL>')),
  ],
  ['not-aac', 'Opus', mpd(`<Period>${audioSet('<Representation codecs="opus"/>')}</Period>`)],
])('a manifest is refused as %s: %s', (code, words, text) => {
  expect(() => listed(text)).toThrow(expect.objectContaining({ code, message: expect.stringContaining(words) }));
});

test('any manifest gives sane segments or a named error', () => {
  const value = fc.constantFrom(
    '',
    '0',
    '1',
    '3',
    '-1',
    '1.5',
    '1e999',
    '9'.repeat(20),
    '5-2',
    '0-',
    'PT4S',
    'PT.S',
    'P9999Y',
    '$Time$',
  );
  const attributes = (...names) =>
    fc.dictionary(fc.constantFrom(...names), value).map((all) =>
      Object.entries(all)
        .map(([name, text]) => `${name}="${text}"`)
        .join(' '),
    );
  const entries = fc.array(
    attributes('t', 'r').chain((rest) =>
      fc.constantFrom('1', '2', '0', '9'.repeat(20)).map((d) => `<S d="${d}" ${rest}/>`),
    ),
    { maxLength: 3 },
  );
  const addressing = fc
    .tuple(
      fc.constantFrom('SegmentTemplate', 'SegmentList', 'SegmentBase'),
      attributes('media', 'duration', 'timescale', 'startNumber', 'endNumber', 'presentationTimeOffset'),
      fc.option(entries),
      attributes('mediaRange'),
    )
    .map(([kind, own, steps, range]) => {
      const times = steps ? `<SegmentTimeline>${steps.join('')}</SegmentTimeline>` : '';
      return `<BaseURL>a</BaseURL><${kind} ${own}>${times}<SegmentURL ${range}/></${kind}>`;
    });
  const periods = fc.array(
    fc.tuple(addressing, attributes('start', 'duration')).map((parts) => period(...parts)),
    { maxLength: 2 },
  );
  const property = fc.property(
    periods,
    attributes('mediaPresentationDuration', 'timeShiftBufferDepth'),
    fc.boolean(),
    (all, own, isLive) => {
      const text = mpd(all.join(''), `${own} ${isLive ? DYNAMIC : ''}`);
      const { segments = [], sequence = 0 } = unlessRefused(() => listed(text, after(50))) ?? {};
      const isSane = ({ seconds, range }) =>
        seconds > 0 && Number.isFinite(seconds) && Number.isSafeInteger((range?.offset ?? 0) + (range?.length ?? 0));
      expect([segments.every(isSane), Number.isFinite(sequence)]).toEqual([true, true]);
    },
  );
  fc.assert(property, { numRuns: campaign(500, 20_000) });
});
