// The bytes light up for the chosen field, and a click on one chooses its field.
import { type MouseEvent, memo, type ReactNode, useEffect, useLayoutEffect, useRef, useSyncExternalStore } from 'react';
import type { HexLine } from '../../../inspector/tabs/hex-dump.js';
import { printable } from '../../../text/escape.js';
import type { Scene } from '../../worker/scene.js';
import { keepInView } from './Choice.js';
import type { Inspection } from './use-inspector.js';

const NARROW = '(max-width: 64rem)';

function onResize(listener: () => void): () => void {
  addEventListener('resize', listener);
  return () => removeEventListener('resize', listener);
}

export function BytesPane({
  dump: { highlight, lines },
  send,
}: Pick<Scene, 'dump'> & Pick<Inspection, 'send'>): ReactNode {
  const pane = useRef<HTMLDivElement>(null);
  const bytesPerRow = useSyncExternalStore(onResize, () => (matchMedia(NARROW).matches ? 8 : 16));
  useEffect(() => send({ bytesPerRow }), [bytesPerRow, send]);
  const cursor = lines.find(({ bytes }) => bytes.some(({ hasCursor }) => hasCursor))?.start;
  useLayoutEffect(
    () => keepInView(pane.current?.querySelector(cursor === undefined ? '.lit' : '.at') ?? null),
    [cursor, highlight?.bit],
  );

  // A press, unlike a click, comes before the focus moves the highlight and the view with it.
  const onMouseDown = ({ target }: MouseEvent): void => {
    const byte = (target as HTMLElement).closest<HTMLElement>('[data-byte]')?.dataset.byte;
    if (byte) send({ byte: Number(byte) });
  };
  return (
    <section className="pane bytes" aria-label="Bytes">
      <div className="heading">
        {highlight ? `${printable(highlight.name)} bit ${highlight.bit} +${highlight.bits}`.trimStart() : 'bytes'}
      </div>
      {/* biome-ignore lint/a11y: The pane takes the keys, which move a cursor through the bytes. */}
      <div ref={pane} role="group" aria-label="Hex dump" tabIndex={0} data-pane="bytes" onMouseDown={onMouseDown}>
        {lines.map((line) => (
          <DumpLine key={line.start} line={line} />
        ))}
      </div>
    </section>
  );
}

/** Each scene brings new objects, while most lines look as they did. */
const DumpLine = memo(
  function DumpLine({ line: { start, offset, bytes, text } }: { line: HexLine }): ReactNode {
    return (
      <div>
        <span className="dim">{offset}</span>
        {bytes.map(({ digits, hasCursor }, column) => (
          <span key={column} data-byte={start + column} className={hasCursor ? 'at' : undefined}>
            {digits.map(({ text: digit, tone, isChosen }, half) => (
              <span key={half} className={isChosen ? `${tone} lit` : tone}>
                {digit}
              </span>
            ))}
          </span>
        ))}
        <span className="dim characters">{text}</span>
      </div>
    );
  },
  (before, after) => JSON.stringify(before) === JSON.stringify(after),
);
