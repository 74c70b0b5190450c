import { stemOf } from '../../diagnose/extensions.js';
import type { Host } from '../../inspector/host.js';
import { press } from '../../inspector/keys/keymap.js';
import { showTab, toRow, withBytesAtField, withFocus } from '../../inspector/keys/moves.js';
import { pointAtLine, rowAtColumn } from '../../inspector/keys/pointing.js';
import { chooseAtBit } from '../../inspector/keys/tree.js';
import { listedRows } from '../../inspector/model/listed-rows.js';
import { OpenStream } from '../../inspector/model/open-stream.js';
import { samplesOf } from '../../inspector/playing.js';
import { rowMark } from '../../inspector/signs.js';
import type { Focus, Prompt, State, Tab, View, ViewContext } from '../../inspector/state.js';
import { nextTrack, trackWords } from '../../inspector/tracks.js';
import { Viewer } from '../../inspector/viewer.js';
import { type DecodedAudio, decodedAudio } from '../../library/decode.js';
import { unreadOf } from '../../present/entries.js';
import type { Span } from '../../present/rows.js';
import type { Examined } from './examine.js';
import { keptBlob, memoryScratch } from './kept-blob.js';
import type { Caller } from './protocol.js';
import { downloadName, fileNameIn, repairCopy } from './repair.js';
import { listColumnsOf, type Scene, sceneOf, TIMELINE_COLUMNS } from './scene.js';
import { setSound } from './sound.js';

// The inspector's model, state and keys run here, as they do in the terminal. The page sends acts and gets scenes.

export type Act =
  | { key: string }
  | { prompt: Prompt }
  | { tab: Tab }
  | { focus: Focus }
  | { row: number }
  | { line: string }
  | { byte: number }
  | { timelineColumn: number }
  | { bytesPerRow: number }
  | { hasPlayed: true };

/** Besides scenes, the page is told of what only it can do. */
export type InspectorNews =
  | { scene: Scene }
  | { copied: string }
  | { saved: Blob; name: string }
  | { plays: boolean }
  | { track: number }
  | { leaves: true }
  | { failure: string };

export interface ListRow {
  row: number;
  cells: string[];
  mark: Span;
}

const PAGE_LINES = { list: 20, detail: 12, bytes: 8 };

/** A worker inspects one file, and ends with it. */
let session:
  | { viewer: Viewer<View>; view: View; player: { isPlaying: boolean }; tell(news: InspectorNews): void; show(): void }
  | undefined;

export async function inspect(
  { file, report, track }: Pick<Examined, 'file' | 'report'> & { track: number | undefined },
  { signal, tell }: Caller<InspectorNews>,
): Promise<never> {
  const stream = await OpenStream.open(report.input, keptBlob(file, { track }), memoryScratch());
  const view: View = { rows: 0, pageLines: PAGE_LINES, bytesPerRow: 16, arrange: (pane) => pane };
  let isDue = false;
  // All acts that arrive while a scene is made share the next, so a held key builds no backlog.
  const show = (): void => {
    if (isDue) return;
    isDue = true;
    setTimeout(() => {
      isDue = false;
      try {
        tell({ scene: sceneOf(viewer.state, viewer.context) });
      } catch (error) {
        tell({ failure: unreadOf('', error).error.message });
      }
    });
  };
  const player = {
    isPlaying: false,
    // The page plays samples, so it has no use for the bytes that are made for another program.
    async play() {
      setSound(soundFrom(stream, viewer.state.row));
      player.isPlaying = true;
      tell({ plays: true });
    },
    stop() {
      player.isPlaying = false;
      tell({ plays: false });
    },
  };
  const host: Host = {
    player,
    copy: (copied) => tell({ copied }),
    saveFrame(input, index, json) {
      const name = `${stemOf(fileNameIn(input))}.frame-${index}.json`;
      tell({ saved: new Blob([json]), name });
      return name;
    },
    async saveRepair(_name, _input, conceal) {
      const { summary, copy } = await repairCopy(
        { file, report: stream.report, track, options: { conceal } },
        { signal, tell() {} },
      );
      if (!copy) return summary;
      const name = downloadName(copy.path);
      tell({ saved: copy.blob, name });
      return { ...summary, output: name };
    },
  };
  const viewer = new Viewer(stream, undefined, host, () => view, show);
  if (track !== undefined) viewer.say(trackWords(stream) ?? '');
  session = { viewer, view, player, tell, show };
  // The job goes on telling news until the page ends the worker.
  return new Promise(() => {});
}

function* soundFrom(stream: OpenStream, row: number): Generator<DecodedAudio> {
  for (const samples of samplesOf(stream.itemsFrom(row))) yield decodedAudio(samples);
}

export function act(given: Act): void {
  if (!session) return;
  const { viewer, view, player, tell, show } = session;
  if ('key' in given) {
    const request = viewer.press(given.key);
    const track = request === 'track' ? nextTrack(viewer.context.stream) : undefined;
    if (request === 'files') tell({ leaves: true });
    if (typeof track === 'string') viewer.say(track);
    else if (track !== undefined) tell({ track });
  } else if ('prompt' in given) {
    // The page has fields of its own, so the prompt is open only to be submitted. A new filter replaces the old.
    const { prompt } = given;
    const filters = prompt.kind === 'filter' && { problemsOnly: false, filter: undefined };
    const state = press({ ...viewer.state, ...filters, prompt }, viewer.context, 'enter');
    viewer.choose(state.prompt ? { ...viewer.state, message: state.prompt.error } : state);
  } else if ('bytesPerRow' in given) view.bytesPerRow = given.bytesPerRow;
  else if ('hasPlayed' in given) player.isPlaying = false;
  else viewer.choose(pointedAt(viewer.state, viewer.context, given));
  show();
}

function pointedAt(before: State, context: ViewContext, given: Act): State {
  const state = { ...before, message: undefined };
  if ('focus' in given) return given.focus === before.focus ? before : withFocus(before, context, given.focus);
  if ('row' in given) return toRow(state, context, given.row);
  if ('line' in given) return pointAtLine(state, context, state.tab, given.line);
  if ('byte' in given) return chooseAtBit({ ...state, focus: 'bytes', bit: 8 * given.byte }, context);
  if ('tab' in given) return withBytesAtField(state, showTab(state, given.tab), context);
  return 'timelineColumn' in given
    ? toRow(state, context, rowAtColumn(context.stream, given.timelineColumn, TIMELINE_COLUMNS))
    : state;
}

/** Returns the rows at these positions of the list, which the page asks for as it scrolls. */
export function listRows({ first, last }: { first: number; last: number }): ListRow[] {
  if (!session) return [];
  const { state, context } = session.viewer;
  const { stream } = context;
  const [rows, columns] = [listedRows(state, context), listColumnsOf(state, stream)];
  return Array.from({ length: Math.max(0, Math.min(last + 1, rows.length) - first) }, (_, at) => {
    const row = rows.rowAt(first + at);
    const place = stream.index.at(row);
    return { row, cells: columns.map(({ cell }) => cell(place, () => stream.frameAt(row))), mark: rowMark(place) };
  });
}
