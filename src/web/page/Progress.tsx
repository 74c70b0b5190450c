import type { ReactNode } from 'react';
import { printable } from '../../text/escape.js';
import type { Work } from './use-work.js';

interface ProgressProps {
  label: string;
  work: Pick<Work<unknown>, 'progress' | 'error' | 'cancel'>;
}

/** Shows how far work has come, with a way to cancel it, or else why it failed. */
export function Progress({ label, work: { progress, error, cancel } }: ProgressProps): ReactNode {
  if (progress === undefined) return <Fault words={error} />;
  return (
    <div className="progress">
      <span>{label}</span>
      <progress aria-label={label} value={progress} />
      <button type="button" onClick={cancel}>
        Cancel
      </button>
    </div>
  );
}

export function Fault({ words }: { words: string | undefined }): ReactNode {
  return (
    words && (
      <p role="alert" className="red">
        ✗ {printable(words)}
      </p>
    )
  );
}
