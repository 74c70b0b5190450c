import type { ReactNode } from 'react';
import type { Report } from '../../diagnose/report.js';
import { checkEntry, type Unread } from '../../present/entries.js';
import { printable } from '../../text/escape.js';
import { clock } from '../../text/numbers.js';
import { Status } from './Text.js';

/** These are the cells that follow an input's name in the table of inputs. */
export const INPUT_COLUMNS = ['File', 'Verdict', 'Length', 'Details'] as const;

export function InputRow({ outcome, link }: { outcome: Report | Unread; link: string | undefined }): ReactNode {
  const entry = checkEntry(outcome);
  const name = printable(entry.input);
  return (
    <tr>
      <th scope="row">{link ? <a href={link}>{name}</a> : name}</th>
      <td>
        <Status {...entry} />
      </td>
      <td className="number">{'error' in outcome ? '' : clock(outcome.duration, 0)}</td>
      <td>{printable(entry.why)}</td>
    </tr>
  );
}
