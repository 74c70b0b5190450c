import type { MouseEvent, ReactNode } from 'react';
import { clamp } from '../../../text/numbers.js';
import { TimeTicks } from '../../report/Verdict.js';
import type { Scene } from '../../worker/scene.js';
import type { Inspection } from './use-inspector.js';

export interface PaneProps extends Pick<Inspection, 'send'> {
  scene: Scene;
}

/** Returns how far across its element a click lies, from 0 to just below 1. */
export function shareAt({ clientX, currentTarget }: MouseEvent): number {
  const { left, width } = currentTarget.getBoundingClientRect();
  return clamp((clientX - left) / width, 0, 1 - Number.EPSILON);
}

/** Draws the bitrate or the level of the whole stream. A click goes there, as the keys do through Go to. */
export function StreamTimeline({ scene: { timeline, showsLevel }, send }: PaneProps): ReactNode {
  const { heights, marks, cursor, duration } = timeline;
  const outline = heights.map((height, column) => `V${(1 - height).toFixed(3)}H${column + 1}`).join('');
  return (
    <div className="stream">
      {/* biome-ignore lint/a11y/useKeyWithClickEvents: The keys n, N and : reach the same places. */}
      <div
        role="img"
        aria-label="Timeline"
        onClick={(event) => send({ timelineColumn: Math.floor(shareAt(event) * heights.length) })}
      >
        <svg viewBox={`0 0 ${heights.length} 1`} preserveAspectRatio="none" aria-hidden="true">
          <path d={`M0 1${outline}V1Z`} />
        </svg>
        {marks.map(
          (mark, column) =>
            mark && (
              <span
                key={column}
                className={`mark ${mark.styles.join(' ')}`}
                style={{ left: `${(100 * (column + 0.5)) / marks.length}%` }}
              >
                {mark.text}
              </span>
            ),
        )}
        <i className="cursor" style={{ left: `${100 * cursor}%` }} />
      </div>
      <button type="button" onClick={() => send({ key: 'v' })}>
        {showsLevel ? 'Level' : 'Bitrate'}
      </button>
      <TimeTicks duration={duration} />
    </div>
  );
}
