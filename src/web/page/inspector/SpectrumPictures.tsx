// The Spectrum tab draws each channel's bands, the spectrogram around the cursor, and the decoded waveform.
import { type ReactNode, useEffect, useRef } from 'react';
import { ticksOf } from '../../../inspector/model/frequency-scale.js';
import type { WaveformColumn } from '../../../inspector/model/waveform.js';
import { decibels } from '../../../inspector/tabs/spectrum.js';
import { Spans } from '../../report/Text.js';
import { type ChannelChart, PICTURE_RANGE, type Pictures } from '../../worker/pictures.js';
import type { Scene } from '../../worker/scene.js';
import { type PaneProps, shareAt } from './StreamTimeline.js';
import type { Inspection } from './use-inspector.js';

/** The spectrogram's colours run through these, from silence to full scale. They grow brighter all the way. */
const PALETTE = [
  [10, 12, 24],
  [44, 22, 94],
  [150, 42, 110],
  [240, 110, 50],
  [252, 220, 110],
  [255, 255, 240],
];
const COLOURS = Array.from({ length: 256 }, (_, shade) => {
  const place = (shade / 256) * (PALETTE.length - 1);
  const [from = [], to = []] = PALETTE.slice(Math.floor(place));
  return [...from.map((part, at) => part + ((to[at] ?? part) - part) * (place % 1)), 255];
});

const WAVEFORM_HEIGHT = 120;
const AXIS_CELLS = 1000;

export function SpectrumPictures({ pictures, scene, send }: PaneProps & { pictures: Pictures }): ReactNode {
  const { problem, excuse, charts, spectrogram, waveform } = pictures;
  return (
    <div className="pictures">
      {(problem || excuse) && (
        <p>
          {problem && <Spans row={problem} />} {excuse}
        </p>
      )}
      <SpectrogramCanvas {...spectrogram} send={send} />
      <WaveformCanvas columns={waveform} row={scene.row} />
      {charts.map((chart) => (
        <BandChart key={chart.key} chart={chart} chosen={scene.chosen} send={send} />
      ))}
    </div>
  );
}

function BandChart({
  chart: { key, name, top, curve, bands },
  chosen,
  send,
}: { chart: ChannelChart } & Pick<Scene, 'chosen'> & Pick<Inspection, 'send'>): ReactNode {
  return (
    <figure className="chart">
      <figcaption className={key === chosen ? 'bold' : 'dim'}>
        {name}, 0 to −{PICTURE_RANGE} dBFS
      </figcaption>
      <svg viewBox="0 0 1 1" preserveAspectRatio="none" role="img" aria-label={`Bands of ${name}`}>
        {bands.map(({ key: band, from, to, height }) => (
          // biome-ignore lint/a11y: The keys h and l choose the same bands.
          <g key={band} className={band === chosen ? 'chosen' : undefined} onClick={() => send({ line: band })}>
            <rect x={from} width={to - from} height={1} />
            <rect x={from} y={1 - height} width={to - from} height={height} />
          </g>
        ))}
        <polyline points={curve.map((height, at) => `${(at + 0.5) / curve.length},${1 - height}`).join(' ')} />
      </svg>
      <div className="axis">
        <FrequencyTicks top={top} side="left" />
      </div>
    </figure>
  );
}

/** Every other tick is left out, so that they fit the smallest picture. */
function FrequencyTicks({ top, side }: { top: number; side: 'left' | 'bottom' }): ReactNode {
  const ticks = ticksOf(top, AXIS_CELLS).filter((_, at) => at % 2 === 1);
  return ticks.map(
    ({ cell, label }) =>
      cell < 0.92 * AXIS_CELLS && (
        <small key={label} style={{ [side]: `${(100 * cell) / AXIS_CELLS}%` }}>
          {label}
        </small>
      ),
  );
}

function SpectrogramCanvas({
  shades,
  rows,
  columns,
  cursor,
  top,
  send,
}: Pictures['spectrogram'] & Pick<Inspection, 'send'>): ReactNode {
  const canvas = useRef<HTMLCanvasElement>(null);
  const width = Math.max(1, columns.length);
  useEffect(() => {
    const image = new ImageData(width, rows);
    for (const [at, shade] of shades.entries())
      image.data.set(COLOURS[shade] ?? [], 4 * ((rows - 1 - (at % rows)) * width + Math.floor(at / rows)));
    canvas.current?.getContext('2d')?.putImageData(image, 0, 0);
  }, [shades, rows, width]);
  const leftOf = (column: number): string => `${(100 * (column + 0.5)) / width}%`;
  return (
    <figure className="spectrogram">
      <figcaption className="dim">Spectrogram, in Hz</figcaption>
      <div>
        <canvas
          ref={canvas}
          width={width}
          height={rows}
          role="img"
          aria-label="Spectrogram"
          onClick={(event) => send({ row: columns[Math.floor(shareAt(event) * width)]?.row ?? 0 })}
        />
        <FrequencyTicks top={top} side="bottom" />
        {columns.map(
          ({ row, isFaulty }, at) =>
            isFaulty &&
            columns[at - 1]?.row !== row && (
              <b key={at} style={{ left: leftOf(at) }}>
                ✗
              </b>
            ),
        )}
        <i className="cursor" style={{ left: leftOf(cursor) }} />
      </div>
    </figure>
  );
}

function WaveformCanvas({ columns, row }: { columns: readonly WaveformColumn[]; row: number }): ReactNode {
  const canvas = useRef<HTMLCanvasElement>(null);
  const peak = Math.max(0, ...columns.flatMap(({ span = [] }) => span.map(Math.abs)));
  useEffect(() => {
    const pen = canvas.current?.getContext('2d');
    if (!pen) return;
    const yOf = (sample: number): number => ((1 - sample / (peak || 1)) * WAVEFORM_HEIGHT) / 2;
    pen.clearRect(0, 0, columns.length, WAVEFORM_HEIGHT);
    pen.fillStyle = getComputedStyle(pen.canvas).color;
    for (const [x, { span, row: own }] of columns.entries()) {
      pen.globalAlpha = own === row ? 1 : 0.4;
      if (span) pen.fillRect(x, yOf(span[1]) - 0.5, 1, yOf(span[0]) - yOf(span[1]) + 1);
    }
  }, [columns, row, peak]);
  return (
    <figure className="waveform">
      <figcaption className="dim">
        Waveform{columns.some(({ span }) => span) && `, peak ${decibels(20 * Math.log10(peak))}`}
      </figcaption>
      <canvas ref={canvas} width={columns.length} height={WAVEFORM_HEIGHT} role="img" aria-label="Waveform" />
    </figure>
  );
}
