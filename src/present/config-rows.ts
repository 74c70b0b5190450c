import { fullAudioWords } from '../aac/audio-properties.js';
import { leavesOf } from '../bits/field-tree.js';
import type { ConfigDescription } from '../records/configs.js';
import { binary } from '../text/numbers.js';
import { count } from '../text/words.js';
import { type Row, span, table } from './rows.js';
import { loudnessWords } from './usac-facts.js';

/** Returns the rows that `config` prints. `payloadBytes` is the packet size for which the ADTS header was built. */
export function configRows(description: ConfigDescription, payloadBytes: number | undefined): Row[] {
  const { source, audioSpecificConfig, adtsHeader, obstacle, codecString, layout, loudness, syntax } = description;
  const isHeader = source === 'adts-header';
  const spaced = (digits: string | null): string => digits?.replace(/..(?!$)/g, '$& ') ?? `none: ${obstacle}`;
  const lengthNote =
    payloadBytes === undefined
      ? 'for an empty packet; --length gives its bytes'
      : `for a packet of ${count(payloadBytes, 'byte')}`;
  const facts = [
    ['Layout', layout],
    ...(loudness ? [['Loudness', loudnessWords(loudness)]] : []),
    ['Codec string', codecString],
    ['Config', spaced(audioSpecificConfig)],
    ['ADTS header', spaced(adtsHeader) + (adtsHeader && !isHeader ? `  (${lengthNote})` : '')],
  ];
  const fields = leavesOf(syntax).map(({ name, bits, value, meaning = '' }) => [
    span(name),
    span(value === undefined ? '' : binary(value, bits), 'dim'),
    span(String(value ?? ''), 'cyan'),
    span(meaning),
  ]);
  return [
    [span(fullAudioWords(description).join(' · '), 'bold')],
    ...table(
      facts.map(([name = '', words = '']) => [span(name, 'dim'), span(words)]),
      2,
    ),
    [],
    [span(isHeader ? 'The ADTS header' : 'The AudioSpecificConfig', 'bold')],
    ...table(fields, 2, [2]),
    ...(isHeader
      ? [[], [span('A header cannot signal HE-AAC. To see whether the payload is, give "aacscope check" the stream.')]]
      : []),
  ];
}
