// The folder screen: what is on the map, what is left to do, and the commands that work on the whole folder.

import type { ReactElement } from 'react';
import type { WritingCommand } from '../../commands/command.ts';
import { undoCommand } from '../../commands/undo.ts';
import { updateCommand } from '../../commands/update.ts';
import { grouped, listNames } from '../../common/text.ts';
import type { Notes } from '../../notes/notes.ts';
import { orphanNotes } from '../../plan/segments/plan-batch.ts';
import { type FolderSummary, quickSurvey } from '../../plan/survey/quick-survey.ts';
import { lastWriteLabel } from '../../report/undo-summary.ts';
import { settingsForFolder } from '../answers.ts';
import { MENU_KEYS, QUIT_KEY } from '../bindings.ts';
import { showCanvasPicker } from '../canvas/canvas-picker.tsx';
import { noteRemarks, notesInFull } from '../notes/note-lines.ts';
import { reviewCommand } from '../review/sources.ts';
import { checkFolder } from '../screens/faults.tsx';
import { separated, showText } from '../screens/text-page.tsx';
import { dataIfOpen, go, type MenuItem, type Props, type Screen, type State, show } from '../state.ts';
import { doneLines, problemBlock, questionBlock } from '../ui/blocks.ts';
import { Frame } from '../ui/frame.tsx';
import { type Block, essential, extra, withGap } from '../ui/layout.ts';
import { remarksBlock } from '../ui/remarks.ts';
import { type Line, paragraph } from '../ui/text.ts';
import { theme } from '../ui/theme.ts';
import { menuBlock } from '../ui/widgets.tsx';
import { askWhichExport } from './export-menu.ts';
import { type Headline, headlineOf } from './headline.ts';
import {
  drawMapTable,
  exportRows,
  isQuiet,
  type MapRow,
  segmentRows,
  sortedByEra,
  unusedCanvases,
} from './map-table.ts';

interface Data {
  readonly summary: FolderSummary;
  readonly headline: Headline;
  readonly rows: readonly MapRow[];
  readonly items: readonly MenuItem[];
}

function startWalk(state: State): State {
  return go({ ...state, usesNamedTiles: false }, { to: 'walk' });
}

/** Esc on the review reads the folder again, since the review may have learnt something about a picture. */
function commandItem(label: string, command: WritingCommand): MenuItem {
  return { label, choose: (state) => reviewCommand(state, command, (back) => go(back, { to: 'folder' })) };
}

const UPDATE = commandItem('Update the map', updateCommand);
const MAKE_CANVAS: MenuItem = { label: 'Make a canvas', choose: showCanvasPicker };

function menuFor({ job }: State, { pictures }: FolderSummary): MenuItem[] {
  const items: MenuItem[] = [
    UPDATE,
    MAKE_CANVAS,
    { label: 'Place the segments of a tile', choose: startWalk },
    { label: 'Check the folder', choose: (state) => checkFolder(state) },
  ];
  const present = pictures.filter(({ status }) => status !== 'deleted');
  if (present.length > 0)
    items.push({ label: 'Look at one picture', choose: (state) => askWhichExport(state, present) });
  const lastWrite = lastWriteLabel(job.where.dir);
  if (lastWrite) items.push(commandItem(`Undo: ${lastWrite}`, undoCommand));
  return items;
}

/** The table says which exports have been deleted, so their notices are left out. */
function notesOf({ folder, pictures, notices }: FolderSummary): Notes {
  const errors = pictures.flatMap(({ status, problem }) => (status === 'held-back' && problem ? [problem] : []));
  return {
    errors,
    doubts: [],
    notices: [...orphanNotes(folder), ...notices.filter(({ kind }) => kind !== 'export-gone')],
  };
}

/** The lines under the table. `wordNames` words each list of names. */
function footnotes(summary: FolderSummary, width: number, wordNames: (names: readonly string[]) => string): Line[] {
  const leftOut = summary.pictures.filter(isQuiet).map(({ file }) => file);
  const line = (label: string, names: readonly string[]): Line[] =>
    names.length > 0 ? paragraph(`${label}: ${wordNames(names)}`, width, theme.dim) : [];
  return [...line('Canvases with no export yet', unusedCanvases(summary)), ...line('Left out', leftOut)];
}

function firstOf([first = '', ...others]: readonly string[]): string {
  return others.length > 0 ? `${first} and ${grouped(others.length)} more` : first;
}

function View({ state, data: { summary, headline, rows } }: Props<Data>): ReactElement {
  const { width, height } = state.size;
  const table: Block = {
    rank: 'list',
    hasGap: rows.length > 0,
    leastRows: rows.length > 0 ? Math.min(rows.length + 1, 3) : 0,
    draw: (room) => drawMapTable(rows, width, room),
  };
  const blocks = [
    withGap(essential(headline.isUpToDate ? doneLines(headline.text, width) : paragraph(headline.text, width))),
    table,
    extra(footnotes(summary, width, listNames), footnotes(summary, width, firstOf)),
    remarksBlock(noteRemarks(state, notesOf(summary)), height),
    questionBlock(state, 'What do you want to do?'),
    menuBlock(state),
    problemBlock(state),
  ];
  return <Frame state={state} title="Folder" blocks={blocks} />;
}

function showWholeFolder(state: State, { summary, rows }: Data): State {
  return showText(state, 'Details', (width) =>
    separated([
      drawMapTable(rows, width),
      footnotes(summary, width, (names) => names.join(', ')),
      ...notesInFull(notesOf(summary), false, width),
    ]),
  );
}

const screen: Screen<Data> = {
  about: [
    'To map old photos, make a canvas from some tiles, lay the photos on it in GIMP, and export it into this folder. Start the export’s name with the canvas’s, and add the year. Then update the map, and open layers.qlr in QGIS.',
    'The table lists each export by its era, which is the year in its name.',
  ],
  keys: [
    ...MENU_KEYS,
    {
      keys: ['tab', 'shift+tab'],
      label: 'Tab',
      hint: 'tiles',
      help: 'Goes to the list of tiles, which is step 1.',
      run: startWalk,
    },
    {
      keys: ['d'],
      label: 'd',
      when: (_, { summary, rows }) => rows.length + summary.pictures.length + notesOf(summary).notices.length > 0,
      hint: 'details',
      help: 'Shows the whole table, and every notice in full.',
      run: showWholeFolder,
    },
    { ...QUIT_KEY, keys: ['q', 'escape'], role: 'exit', help: 'Quits. So does Esc.' },
  ],
  menu: ({ items }) => items,
  View,
};

export function openFolderScreen(state: State): State {
  const summary = quickSurvey(state.job.matcher, settingsForFolder(state));
  const exports = exportRows(summary);
  const segments = segmentRows(summary);
  const items = menuFor(state, summary);
  const data = {
    summary,
    headline: headlineOf(summary, exports, segments),
    rows: sortedByEra([...exports, ...segments]),
    items,
  };
  const isEmpty = data.rows.length === 0 && summary.newTiles.length === 0;
  const suggested = items.indexOf(isEmpty ? MAKE_CANVAS : UPDATE);
  const menuCursor = dataIfOpen(state.page, screen) ? Math.min(state.page.menu.cursor, items.length - 1) : suggested;
  return show({ ...state, task: undefined }, screen, data, { menuCursor });
}
