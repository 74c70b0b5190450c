// These rows present the report to a person: the verdict, the facts, and then each finding with its locations and
// advice.

import { fullAudioWords } from '../aac/audio-properties.js';
import { playerWarnings } from '../diagnose/findings/kinds.js';
import { NOT_CHECKED } from '../diagnose/loss-words.js';
import type { CrcCounts, Finding, Location, Reception, Report, Segment, Severity } from '../diagnose/report.js';
import { verdictWords } from '../diagnose/verdict.js';
import type { SegmentPlace } from '../items/playlist.js';
import { layerWords } from '../read/formats.js';
import { clock, percent, rounded } from '../text/numbers.js';
import { count } from '../text/words.js';
import { levelFacts } from './level-facts.js';
import { paragraph, type Row, type Span, span, type TextStyle, table } from './rows.js';
import { loudnessWords, randomAccessWords } from './usac-facts.js';

export const SEVERITY_MARKS: Readonly<Record<Severity, { mark: string; style: TextStyle }>> = {
  error: { mark: '✗', style: 'red' },
  warning: { mark: '!', style: 'yellow' },
  note: { mark: '·', style: 'blue' },
};

const DEFAULT_LIST_LIMIT = 5;

/** These findings are about the whole stream, so a list of places would say nothing. */
export const PLACELESS_CODES = [
  'not-walked',
  'needs-conversion',
  'no-index',
  'guessed-sample-rate',
  'unmet-expectation',
  'wrong-claim',
];

/** `all` lists every place and segment that the report holds, not only the first few. */
export function reportRows(report: Report, width: number, all = false): Row[] {
  const limit = all ? Number.POSITIVE_INFINITY : DEFAULT_LIST_LIMIT;
  return [
    [span(report.input, 'bold'), span(': '), ...headlineSpans(report)],
    ...factRows(report, limit),
    ...report.findings.flatMap((finding) => [[], ...findingRows(finding, width, limit)]),
  ];
}

/** Returns the headline, with its verdict in colour. */
export function headlineSpans({ verdict, headline, findings }: Report): Span[] {
  const words = verdictWords(verdict);
  return [statusSpan(words, playerWarnings(findings)), span(headline.slice(words.length))];
}

export const ALREADY_DONE = 'already done';

const STATUS_STYLES: Readonly<Record<string, TextStyle>> = {
  intact: 'green',
  repaired: 'green',
  [ALREADY_DONE]: 'green',
  [NOT_CHECKED]: 'blue',
  incomplete: 'yellow',
  partial: 'yellow',
  damaged: 'red',
  refused: 'red',
  unreadable: 'red',
};

/** A file with warnings about players is never green. */
export function statusSpan(status: string, warnings: readonly string[] = []): Span {
  const style = STATUS_STYLES[status];
  if (!style) return span(status, 'dim');
  return span(status, 'bold', style === 'green' && warnings.length ? 'yellow' : style);
}

export function bitrateWords(bitrate: number): string {
  return `${Math.round(bitrate / 1000)} kbit/s`;
}

export function factRows(report: Report, limit = DEFAULT_LIST_LIMIT): Row[] {
  return table(
    factsOf(report, limit).map(([name = '', words = '']) => [span(name, 'dim'), span(words)]),
    2,
  );
}

/** Returns each fact as its name and its words. A fact without a name goes on from the one before it. */
export function factsOf(report: Report, limit = DEFAULT_LIST_LIMIT): string[][] {
  const { frameCount, blockCount, segments, segmentCount, reception, randomAccess } = report;
  const blocks = blockCount === frameCount ? [] : [count(blockCount, 'block')];
  const length = [clock(report.duration), count(frameCount, 'frame'), ...blocks, bitrateWords(report.bitrate)];
  const audio = segments.slice(0, limit).map((segment) => segmentWords(segment, segmentCount > 1));
  if (segmentCount > audio.length) audio.push(`and ${count(segmentCount - audio.length, 'more segment')}`);
  const facts = [
    ['Text', pastedWords(report)],
    ['Format', `${layerWords(report)} · ${count(report.bytes, 'byte')}`],
    ['Station', report.station ?? ''],
    ...trackFacts(report),
    ...audio.map((words, index) => [index ? '' : 'Audio', words]),
    ...loudnessFacts(segments.slice(0, limit)),
    ...(report.levels ? levelFacts(report.levels) : []),
    ['Length', length.join(' · ')],
    ['Plays', timingWords(report)],
    ['Claims', claimsWords(report)],
    ['Access', randomAccess ? randomAccessWords(randomAccess) : ''],
    ['CRC', crcWords(report.crc)],
    ['SBR CRC', sbrCrcWords(report.sbrCrc)],
    ['Reception', reception ? receptionWords(reception) : ''],
    ['Encoder', report.encoder ?? ''],
    ['Expected', expectationWords(report)],
  ];
  return facts.filter(([, words]) => words);
}

/** Says what plays, or returns an empty string if the file says nothing about that. */
function timingWords({ timing: { priming, padding, playedDuration, videoOffset }, duration }: Report): string {
  if (playedDuration === duration && videoOffset === undefined) return '';
  const offset = rounded(videoOffset ?? 0, 3);
  const lag = offset ? `starts ${Math.abs(offset)} s ${offset > 0 ? 'after' : 'before'}` : 'starts with';
  return [
    clock(playedDuration),
    priming && `${count(priming, 'sample')} of priming`,
    padding && `${count(padding, 'sample')} of padding`,
    videoOffset !== undefined && `${lag} the picture`,
  ]
    .filter(Boolean)
    .join(' · ');
}

/** Nearly every container has a clock, so one that is true is not worth a line by itself. */
function claimsWords({ claims, peakBitrate }: Report): string {
  if (claims.every(({ name, holds }) => name === 'clock' && holds)) return '';
  const wrong = new Set(claims.flatMap(({ name, holds }) => (holds ? [] : name)));
  const right = new Set(claims.flatMap(({ name }) => (wrong.has(name) ? [] : name)));
  return [
    wrong.size > 0 && `wrong: ${[...wrong].join(', ')}`,
    right.size > 0 && `true: ${[...right].join(', ')}`,
    peakBitrate && `peak ${bitrateWords(peakBitrate)}`,
  ]
    .filter(Boolean)
    .join(' · ');
}

/** Says how pasted text was read, or returns an empty string if the input is not text. */
export function pastedWords({ textForm, bytes }: Report): string {
  return textForm ? `read as ${textForm}, which gave ${count(bytes, 'byte')}` : '';
}

function expectationWords({ expectations = [] }: Report): string {
  const met = expectations.filter(({ holds }) => holds);
  return expectations.length > 0 ? `${met.length} of ${count(expectations.length, 'condition')} met` : '';
}

function trackFacts({ tracks = [] }: Report): string[][] {
  const [only] = tracks;
  if (tracks.length < 2) return only?.name ? [['Track', only.name]] : [];
  return tracks.map(({ track, id, codec, selected, name }) => [
    track ? '' : 'Tracks',
    `${track}: ${codec}, ${name ?? `id ${id}`}${selected ? ' (read; --track chooses another)' : ''}`,
  ]);
}

function loudnessFacts(segments: readonly Segment[]): string[][] {
  return segments.flatMap(({ loudness, time }) =>
    loudness ? [['Loudness', loudnessWords(loudness) + (segments.length > 1 ? ` · from ${clock(time)}` : '')]] : [],
  );
}

function segmentWords(segment: Segment, withPlace: boolean): string {
  const words = fullAudioWords(segment);
  if (!segment.walked) words.push('payload not read');
  if (withPlace) words.push(`from ${clock(segment.time)}`);
  return words.join(' · ');
}

export function crcWords(crc: CrcCounts): string {
  const statuses = (['ok', 'mismatch', 'unverifiable', 'unchecked'] as const).filter((status) => crc[status]);
  if (statuses.length === 0) return 'none in this stream';
  const counts = statuses.map((status) => `${crc[status]} ${status}`);
  if (crc.absent) counts.push(`${crc.absent} without one`);
  return counts.join(', ') + (crc.coveredShare ? ` · covers ${percent(crc.coveredShare)} of the bits` : '');
}

/** Returns the counts of SBR CRCs in words, or an empty string if the stream has none. */
function sbrCrcWords({ ok, mismatch }: Report['sbrCrc']): string {
  return ok || mismatch ? `${ok} ok, ${mismatch} mismatch` : '';
}

function receptionWords({
  subchannelBitrate,
  superFrames,
  correctedBytes,
  uncorrectableSuperFrames,
  lostUnits,
}: Reception): string {
  const losses = `${uncorrectableSuperFrames} of ${superFrames} super frames beyond correction, ${count(lostUnits, 'unit')} lost`;
  return `${bitrateWords(subchannelBitrate)} · ${count(correctedBytes, 'byte')} corrected · ${losses}`;
}

/** Returns the places that are worth listing under a finding. */
export function listedPlaces(finding: Finding, limit: number): Location[] {
  // Among hundreds of empty ICY blocks, the titles are what people look for.
  const titled = finding.locations.length > limit ? finding.locations.filter(({ title }) => title) : [];
  return (PLACELESS_CODES.includes(finding.code) ? [] : titled.length ? titled : finding.locations).slice(0, limit);
}

function findingRows(finding: Finding, width: number, limit: number): Row[] {
  const places = listedPlaces(finding, limit);
  const more = finding.count - places.length;
  return [
    findingTitle(finding),
    ...paragraph(finding.message, width, 2),
    ...locationRows(places),
    ...(more > 0 && places.length ? [[span(`    and ${more} more`, 'dim')]] : []),
    ...adviceRows(finding.advice, width),
  ];
}

export function findingTitle({ code, severity }: Finding): Row {
  const { mark, style } = SEVERITY_MARKS[severity];
  return [span(`${mark} ${code}`, 'bold', style), span(` (${severity})`, 'dim')];
}

export function segmentPlaceWords({ uri, offset }: SegmentPlace): string {
  return offset ? `${uri}, offset ${offset}` : uri;
}

/** Returns one row for each location. */
export function locationRows(locations: readonly Location[], indent = 4): Row[] {
  return table(locationCells(locations), indent);
}

export function locationCells(locations: readonly Location[]): Span[][] {
  return locations.map(({ frame, time, offset, detail, title, timestamp, mediaSegment, packet }) => {
    const words = [title && `"${title}"`, timestamp !== undefined && `HLS time ${clock(timestamp)}`, detail];
    return [
      span(`frame ${frame}`),
      span(clock(time)),
      span(mediaSegment ? segmentPlaceWords(mediaSegment) : packet ? `packet ${packet}` : `offset ${offset}`),
      span(words.filter(Boolean).join(', '), 'dim'),
    ];
  });
}

/** Wraps a finding's advice. A command or a line of SDP in it stays on one row, so that it can be copied. */
export function adviceRows(advice: string, width: number, indent = 2): Row[] {
  const [, lead = '', sdp, rest = ''] = /^([^:]*:) (a=fmtp:\S+ \S+) (.*)$/.exec(advice) ?? [];
  if (sdp) {
    const line = [span(' '.repeat(indent + 2)), span(sdp, 'cyan')];
    return [...paragraph(lead, width, indent), line, ...adviceRows(rest, width, indent)];
  }
  const at = advice.indexOf(': aacscope ');
  if (at < 0) return paragraph(advice, width, indent);
  const [purpose, command] = [advice.slice(0, at + 1), span(advice.slice(at + 2), 'cyan')];
  const margin = ' '.repeat(indent);
  if (advice.length + indent <= width) return [[span(`${margin}${purpose} `), command]];
  // A shell reads on after a line that ends in &&, so the lines can be pasted together.
  const lines = command.text.split(/(?<= &&) (?=aacscope )/);
  return [...paragraph(purpose, width, indent), ...lines.map((line) => [span(`${margin}  `), span(line, 'cyan')])];
}
