// A file's screen gives the verdict first, then the way to get the recording back, and then the evidence.
import { type ReactNode, useEffect, useState } from 'react';
import { PAGE_WORDS } from '../../present/page-words.js';
import { factsOf } from '../../present/report-rows.js';
import { invitesRepair } from '../../rewrite/keeping-most.js';
import type { RepairOptions } from '../../rewrite/repair-options.js';
import { printable } from '../../text/escape.js';
import { clock } from '../../text/numbers.js';
import { Findings } from '../report/Findings.js';
import { Facts } from '../report/Text.js';
import { FaultTimeline, Verdict } from '../report/Verdict.js';
import type { Examined } from '../worker/examine.js';
import type { Repaired } from '../worker/repair.js';
import { READER } from './connection.js';
import { InspectorScreen } from './inspector/InspectorScreen.js';
import { Fault, Progress } from './Progress.js';
import { PlayButton, usePlayer } from './player.js';
import { RateChoice, RepairCard } from './RepairCard.js';
import { ReportButton } from './ReportButton.js';
import type { Shelf, Shelved } from './shelf.js';
import { useWork } from './use-work.js';

/** The report has every place, and so has the inspector. */
const LISTED_PLACES = 5;

interface FileScreenProps {
  file: Shelved;
  isInspected: boolean;
  shelf: Shelf;
}

export function FileScreen({ file: { id, name, outcome, examined }, isInspected, shelf }: FileScreenProps): ReactNode {
  const { reading } = shelf.state;
  return (
    <>
      <div className="title">
        <a href="#/">← All files</a>
        <h1>{printable(name)}</h1>
        {examined && (
          <nav aria-label="Views">
            <a href={`#/file/${id}`} aria-current={isInspected ? undefined : 'page'}>
              Overview
            </a>
            <a href={`#/inspect/${id}`} aria-current={isInspected ? 'page' : undefined}>
              Inspector
            </a>
          </nav>
        )}
      </div>
      <div role="status">{outcome && !isInspected && <Verdict outcome={outcome} />}</div>
      {!outcome && (
        <Progress
          label="Reading"
          work={{ progress: reading?.id === id ? reading.progress : 0, cancel: shelf.cancel }}
        />
      )}
      {examined && (isInspected ? <InspectorScreen examined={examined} /> : <Overview examined={examined} />)}
    </>
  );
}

function Overview({ examined: { file, report, rates } }: { examined: Examined }): ReactNode {
  const [options, setOptions] = useState<RepairOptions>({});
  const player = usePlayer();
  const repair = useWork<Repaired>();
  const isOffered = invitesRepair(report) || rates.length > 0;
  const { start } = repair;
  useEffect(() => {
    if (isOffered) start((call) => READER.call('repairCopy', { file, report, options }, call));
  }, [file, report, options, isOffered, start]);
  const copy = repair.result?.copy;
  const choose = (chosen: RepairOptions): void => {
    // The copy that plays would no longer be the one that is saved.
    if (player.playing?.order.input === copy?.blob) player.play(undefined);
    setOptions(chosen);
  };

  return (
    <>
      <FaultTimeline report={report}>
        <input
          type="range"
          aria-label="Place to play from"
          aria-valuetext={clock(player.time, 1)}
          max={report.duration}
          step="any"
          value={player.time}
          onChange={({ target }) => player.seek(target.valueAsNumber)}
        />
      </FaultTimeline>
      <div className="buttons">
        <PlayButton player={player} label="the original" order={{ input: file }} />
        {copy && <PlayButton player={player} label="the repaired copy" order={{ input: copy.blob }} />}
        <span className="dim number">{clock(player.time, 1)}</span>
      </div>
      {isOffered && <p className="advice">{PAGE_WORDS.listening}</p>}
      <Fault words={player.error} />
      {isOffered && (
        <RepairCard work={repair} options={options} onOptions={choose}>
          {rates.length > 0 && (
            <RateChoice
              file={file}
              rates={rates}
              player={player}
              chosen={options.sampleRate}
              onChoice={(sampleRate) => choose({ ...options, sampleRate })}
            />
          )}
        </RepairCard>
      )}
      {report.findings.length > 0 && <h2>Findings</h2>}
      <Findings findings={report.findings} limit={LISTED_PLACES} />
      <h2>Facts</h2>
      <Facts facts={factsOf(report)} />
      <div className="buttons">
        <ReportButton outcomes={[report]} />
      </div>
    </>
  );
}
