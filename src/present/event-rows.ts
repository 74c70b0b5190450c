import { fullAudioWords } from '../aac/audio-properties.js';
import type { StreamEvent } from '../diagnose/events.js';
import { clock } from '../text/numbers.js';
import { SEVERITY_MARKS } from './report-rows.js';
import { type Row, type Span, span } from './rows.js';

export function eventRow(event: StreamEvent): Row {
  const [name, words] = partsOf(event);
  return [span(`${clock(event.time).padStart(9)}  `, 'dim'), name, span(`  ${words}`)];
}

function partsOf(event: StreamEvent): [name: Span, words: string] {
  if (event.event === 'title') return [span('title', 'bold'), event.title];
  if (event.event === 'damage')
    return [
      span(event.code, 'bold', SEVERITY_MARKS[event.severity].style),
      [`frame ${event.frame}`, event.mediaSegment?.uri, event.packet && `packet ${event.packet}`, event.detail]
        .filter(Boolean)
        .join(': '),
    ];
  if (event.event === 'config-change') return [span(event.event, 'bold', 'yellow'), event.detail];
  return [span('start', 'bold'), [event.station, ...fullAudioWords(event)].filter(Boolean).join(' · ')];
}
