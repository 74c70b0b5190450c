// The table has a row for each file. It sorts, and offers the report and the repairs of them all.

import { memo, type ReactNode, useMemo, useState } from 'react';
import type { Report } from '../../diagnose/report.js';
import { checkEntry, type Entry, totalsWords, type Unread } from '../../present/entries.js';
import { invitesRepair } from '../../rewrite/keeping-most.js';
import { printable } from '../../text/escape.js';
import { count } from '../../text/words.js';
import { INPUT_COLUMNS, InputRow } from '../report/InputRow.js';
import { Advice, Status } from '../report/Text.js';
import { READER } from './connection.js';
import { download } from './download.js';
import { byName } from './offers.js';
import { Progress } from './Progress.js';
import { ReportButton } from './ReportButton.js';
import type { Shelf, ShelfState, Shelved } from './shelf.js';
import { useWork } from './use-work.js';

type Title = (typeof INPUT_COLUMNS)[number];

/** A folder may hold thousands of files, and their rows differ in height, so the table grows by this many on request. */
const ROWS_AT_ONCE = 200;

const entryOfFile = ({ outcome }: Shelved): Entry | undefined => outcome && checkEntry(outcome);

const SORT_KEYS: Readonly<Record<Title, (file: Shelved) => string>> = {
  File: ({ name }) => name,
  Verdict: (file) => entryOfFile(file)?.status ?? '',
  Length: ({ examined }) => String(Math.round(1000 * (examined?.report.duration ?? 0))),
  Details: (file) => entryOfFile(file)?.why ?? '',
};

export function FileTable({ state: { files, reading }, shelf }: { state: ShelfState; shelf: Shelf }): ReactNode {
  const [order, setOrder] = useState<{ title: Title; sign: number }>();
  const [limit, setLimit] = useState(ROWS_AT_ONCE);
  const sorted = useMemo(() => {
    if (!order) return files;
    const keyed = files.map((file) => ({ file, key: SORT_KEYS[order.title](file) }));
    return keyed.sort((a, b) => order.sign * byName(a.key, b.key)).map(({ file }) => file);
  }, [files, order]);
  const outcomes = sorted.flatMap(({ outcome }) => outcome ?? []);
  const progress = (outcomes.length + (reading?.progress ?? 0)) / files.length;

  return (
    <section aria-label="Results">
      {outcomes.length < files.length ? (
        <Progress
          label={`Reading ${outcomes.length + 1} of ${files.length}`}
          work={{ progress, cancel: shelf.cancel }}
        />
      ) : (
        <Totals files={sorted} outcomes={outcomes} onClear={shelf.clear} />
      )}
      <table className="inputs">
        <thead>
          <tr>
            {INPUT_COLUMNS.map((title) => {
              const sign = order?.title === title ? order.sign : 0;
              return (
                <th key={title} scope="col" aria-sort={sign ? (sign > 0 ? 'ascending' : 'descending') : undefined}>
                  <button type="button" onClick={() => setOrder({ title, sign: -sign || 1 })}>
                    {title} <span aria-hidden>{sign ? (sign > 0 ? '↑' : '↓') : '↕'}</span>
                  </button>
                </th>
              );
            })}
          </tr>
        </thead>
        <tbody>
          {sorted.slice(0, limit).map((file) => (
            <FileRow key={file.id} file={file} />
          ))}
        </tbody>
      </table>
      {files.length > limit && (
        <button type="button" onClick={() => setLimit(limit + ROWS_AT_ONCE)}>
          Show more of the {files.length} files
        </button>
      )}
    </section>
  );
}

const FileRow = memo(function FileRow({ file: { id, name, outcome, examined } }: { file: Shelved }): ReactNode {
  if (outcome) return <InputRow outcome={outcome} link={examined && `#/file/${id}`} />;
  return (
    <tr>
      <th scope="row">{printable(name)}</th>
      <td className="dim" colSpan={INPUT_COLUMNS.length - 1}>
        waiting
      </td>
    </tr>
  );
});

interface TotalsProps {
  files: readonly Shelved[];
  outcomes: readonly (Report | Unread)[];
  onClear(): void;
}

function Totals({ files, outcomes, onClear }: TotalsProps): ReactNode {
  const work = useWork<Entry[]>();
  const faulty = files.flatMap(({ examined }) => (examined && invitesRepair(examined.report) ? [examined] : []));
  const saveZip = (): void =>
    work.start(async (options) => {
      const { zip, entries } = await READER.call('zipRepairs', faulty, options);
      if (zip) download(zip, 'aacscope-repairs.zip');
      return entries;
    });
  return (
    <>
      <p className="lead" role="status">
        {totalsWords(outcomes.map(checkEntry))}
      </p>
      <div className="buttons">
        {faulty.length > 0 && (
          <button type="button" className="primary" onClick={saveZip}>
            Save {count(faulty.length, 'repair')} as a ZIP
          </button>
        )}
        <ReportButton outcomes={outcomes} />
        <button type="button" onClick={onClear}>
          Clear the list
        </button>
      </div>
      <Progress label="Repairing" work={work} />
      {work.result && (
        <section className="card" aria-label="Repairs" aria-live="polite">
          <h2>Repairs</h2>
          {work.result.map((entry, at) => (
            <div key={at}>
              <p>
                <Status {...entry} /> <b>{printable(entry.input)}</b> {printable(entry.why)}
              </p>
              {entry.warnings?.map((words) => (
                <Advice key={words} words={words} />
              ))}
            </div>
          ))}
        </section>
      )}
    </>
  );
}
