// The list draws only the rows in view, and asks the worker for them as it scrolls.
import { useVirtualizer } from '@tanstack/react-virtual';
import { type ReactNode, useEffect, useLayoutEffect, useRef, useState } from 'react';
import { clamp } from '../../../text/numbers.js';
import type { ListRow } from '../../worker/inspect.js';
import { Choice } from './Choice.js';
import type { PaneProps } from './StreamTimeline.js';
import type { Inspection } from './use-inspector.js';

const ROW_PIXELS = 24;

/** Ten hours of rows are higher than an element can be, so the list scrolls through a window of this many. */
const WINDOW_ROWS = 8000;

/** The window moves on when the view comes this near to its end. */
const MARGIN_ROWS = 200;

export function RowList({ scene, worker, send }: PaneProps & Pick<Inspection, 'worker'>): ReactNode {
  const { length, position, columns } = scene.list;
  const scroller = useRef<HTMLDivElement>(null);
  const [start, setStart] = useState(0);
  const base = clamp(start, 0, length - WINDOW_ROWS);
  const virtualizer = useVirtualizer({
    count: Math.min(length, WINDOW_ROWS),
    getScrollElement: () => scroller.current,
    estimateSize: () => ROW_PIXELS,
    overscan: 12,
  });
  const items = virtualizer.getVirtualItems();
  const [first, last] = [base + (items[0]?.index ?? 0), base + (items.at(-1)?.index ?? -1)];

  /** Puts this place of the whole list, in pixels, at the top of the view. */
  const scrollListTo = (top: number): void => {
    const row = Math.floor(top / ROW_PIXELS);
    const isInWindow = row >= base + MARGIN_ROWS && row < base + WINDOW_ROWS - MARGIN_ROWS;
    const next = isInWindow ? base : clamp(row - WINDOW_ROWS / 2, 0, length - WINDOW_ROWS);
    const offset = top - next * ROW_PIXELS;
    setStart(next);
    if (scroller.current && scroller.current.scrollTop !== offset) scroller.current.scrollTop = offset;
  };
  const listTop = (): number => base * ROW_PIXELS + (scroller.current?.scrollTop ?? 0);

  useLayoutEffect(() => {
    const [cursor, room] = [position * ROW_PIXELS, (scroller.current?.clientHeight ?? 0) - ROW_PIXELS];
    const nearest = clamp(listTop(), cursor - room, cursor);
    const isJump = Math.abs(nearest - listTop()) > ROW_PIXELS;
    scrollListTo(Math.max(0, isJump ? cursor - room / 2 : nearest));
  }, [position]);

  const [loaded, setLoaded] = useState({ first: 0, rows: [] as ListRow[] });
  useEffect(() => {
    // A file that can no longer be read fails the scene too, which says so.
    worker.call('listRows', { first, last }).then(
      (rows) => setLoaded({ first, rows }),
      () => {},
    );
  }, [worker, first, last, scene]);

  const gridTemplateColumns = `${columns.map(({ width }) => `${width}ch`).join(' ')} 3ch`;
  const hasCursor = loaded.rows[position - loaded.first] && position >= first && position <= last;
  return (
    <section className="pane list" aria-label="Frames">
      <div className="row heading" style={{ gridTemplateColumns }}>
        {columns.map(({ title }) => (
          <span key={title} title={title}>
            {title}
          </span>
        ))}
        <span>crc</span>
      </div>
      <div
        ref={scroller}
        role="listbox"
        aria-label="Frames"
        aria-activedescendant={hasCursor ? `row-${position}` : undefined}
        tabIndex={0}
        data-pane="list"
        onScroll={() => scrollListTo(listTop())}
      >
        <div style={{ height: virtualizer.getTotalSize() }}>
          {items.map(({ index, start: top }) => {
            const at = base + index;
            const shown = loaded.rows[at - loaded.first];
            return (
              shown && (
                <Choice
                  key={at}
                  id={`row-${at}`}
                  className="row"
                  aria-posinset={at + 1}
                  aria-setsize={length}
                  style={{ top, height: ROW_PIXELS, gridTemplateColumns }}
                  isChosen={shown.row === scene.row}
                  onClick={() => send({ row: shown.row })}
                >
                  {shown.cells.map((cell, column) => (
                    <span key={column}>{cell} </span>
                  ))}
                  <span className={shown.mark.styles.join(' ')}>{shown.mark.text}</span>
                </Choice>
              )
            );
          })}
        </div>
      </div>
    </section>
  );
}
