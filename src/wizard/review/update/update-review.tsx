// The review of an update: where each export goes, and what changes on the map.

import type { ReactElement } from 'react';
import type { Note, Notes } from '../../../notes/notes.ts';
import { awaitsAnswer, type Part, type Plan, partsOf } from '../../../plan/plan.ts';
import { nothingDueLine } from '../../../report/table.ts';
import { NO_NOTES, noteRemarks } from '../../notes/note-lines.ts';
import { dataIfOpen, go, type Page, type Props, pageOf, type Screen, type State, updateData } from '../../state.ts';
import { doneLines } from '../../ui/blocks.ts';
import { Frame } from '../../ui/frame.tsx';
import { essential, extra, withGap } from '../../ui/layout.ts';
import { remarksBlock } from '../../ui/remarks.ts';
import { type Line, paragraph } from '../../ui/text.ts';
import { theme } from '../../ui/theme.ts';
import { capitalised, withBareNumbers } from '../../ui/words.ts';
import { askForTiles } from '../ask-for-tiles.ts';
import { closingBlock } from '../closing-question.ts';
import { coverageMapBlock } from '../coverage-map.ts';
import { showDetails } from '../details.ts';
import { showOneOfMany } from '../grid/one-of-many.tsx';
import {
  ABOUT_DOUBTS,
  CRS_KEY,
  detailsKey,
  KEEP_KEY,
  LEAVE_KEYS,
  PLACING_KEYS,
  pictureKey,
  replanWith,
  YES_KEY,
} from '../keys.ts';
import { currentReview } from '../review.ts';
import { type ListCursor, type TickList, tickListBlock, tickListKeys } from '../tick-list.ts';
import { askForPosition } from './position-question.tsx';
import { type PartRow, updateRows } from './update-rows.ts';

interface Data extends ListCursor {
  /** Whether the pictures that are set aside have a row each. */
  readonly isUnfolded?: boolean;
  /** The names of the rows when the page was opened. A row can move when the plan is made again. */
  readonly rowNames: readonly string[];
}

const list: TickList<Data> = {
  columns: [{ heading: 'Export' }, { heading: 'Goes on' }, { heading: 'Change' }],
  rows: (state, { isUnfolded }) => updateRows(state, isUnfolded),
  afterTicking: (state) => go(state, { to: 'replan' }),
};

function rowAt(state: State, { cursor, isUnfolded }: Data): PartRow | undefined {
  return updateRows(state, isUnfolded)[cursor];
}

function partAt(state: State, data: Data): Part | undefined {
  return rowAt(state, data)?.part;
}

/** The file of the export that the cursor is on. Undefined if it has been deleted, or is in slices. */
function exportAt(state: State, data: Data): string | undefined {
  const exports = partAt(state, data)?.exports;
  return exports?.files.length === 1 && exports.state !== 'gone' ? exports.files[0] : undefined;
}

/** The current row's notes, and then those that belong to no row. */
function notesToShow(plan: Plan, row: PartRow | undefined): Notes {
  const ofParts = new Set(partsOf(plan).flatMap((part) => [...part.plan.errors, ...part.plan.notices]));
  const isOfFolder = (note: Note): boolean => !ofParts.has(note) && note.kind !== 'export-gone';
  // The doubt about a position tells a script's user what to type. Here the row asks instead.
  const own = row?.part && awaitsAnswer(row.part) ? NO_NOTES : (row?.notes ?? NO_NOTES);
  return {
    errors: [...own.errors, ...plan.errors.filter(isOfFolder)],
    doubts: own.doubts,
    notices: [...own.notices, ...plan.notices.filter(isOfFolder)],
  };
}

/** What happens to the part, and then how its position is known. */
function sentencesOn(part: Part | undefined): string[] {
  if (!part) return [];
  if (awaitsAnswer(part)) return ['More than one position fits it. It stays off the map until you choose.'];
  if (part.idle === 'gone')
    return ['It was deleted or moved, but its layer is still there. Tick it to remove the layer.'];
  if (part.action === 'none') return [];
  return [`${capitalised(part.what)}.`, withBareNumbers(part.placementText ?? '')];
}

function View({ state, data }: Props<Data>): ReactElement {
  const { width, height } = state.size;
  const { plan } = currentReview(state);
  const row = rowAt(state, data);
  const isNothingDue = partsOf(plan).every(({ idle }) => idle);
  const sentences = sentencesOn(row?.part);
  const dimmed = (texts: readonly string[]): Line[] => paragraph(texts.join(' ').trim(), width, theme.dim);
  const blocks = [
    withGap(essential(isNothingDue ? doneLines(nothingDueLine(plan), width) : [])),
    tickListBlock(list, state, data),
    remarksBlock(noteRemarks(state, notesToShow(plan, row)), height),
    withGap(extra(dimmed(sentences), dimmed(sentences.slice(0, 1)))),
    coverageMapBlock(state, row?.box === 'question' ? [] : (row?.part?.destination?.tiles ?? [])),
  ];
  return <Frame state={state} title="Update the map" blocks={blocks} closing={closingBlock(state)} />;
}

function enterHint(state: State, data: Data): string | undefined {
  const row = rowAt(state, data);
  if (row?.box === 'folded') return 'list them';
  if (row?.part?.question) return row.box === 'question' ? 'choose' : 'choose again';
  return row?.part?.plan.tiles[0] && 'grid';
}

function pressEnter(state: State, data: Data): State {
  const row = rowAt(state, data);
  if (row?.box === 'folded') {
    return updateData(state, data, { isUnfolded: true, rowNames: updateRows(state, true).map(({ name }) => name) });
  }
  if (row?.part?.question) return askForPosition(state, row.part, row.part.question);
  const { plan } = currentReview(state);
  const tile = row?.part?.plan.tiles[0];
  return tile ? showOneOfMany(state, plan.tiles.indexOf(tile)) : showDetails(state, plan);
}

function isNewAndDue(state: State, data: Data): boolean {
  const { exports, action } = partAt(state, data) ?? {};
  return exportAt(state, data) !== undefined && exports?.state === 'new' && !exports.renamedFrom && action !== 'none';
}

function swapPlacingAndCutting(state: State, data: Data): State {
  const { update } = state.settings;
  const file = exportAt(state, data) as string;
  const swapped = new Set(update?.swapped);
  if (swapped.has(file)) swapped.delete(file);
  else swapped.add(file);
  return replanWith(state, { update: { ...update, swapped } });
}

const screen: Screen<Data> = {
  about: [
    'An export is a picture that you made from the tiles: a painted canvas, a crop of one, or its slices. A small one is placed whole. A large one is cut into segments, which QGIS draws faster.',
    'Rows marked [x] will be written, and one undo takes them all back. A row marked [?] waits for you to choose its position. A new picture that you leave unticked is set aside until it changes or you tick it.',
    ABOUT_DOUBTS,
  ],
  keys: [
    YES_KEY,
    ...tickListKeys(list),
    {
      keys: ['enter'],
      label: 'Enter',
      hint: enterHint,
      help: 'Asks for the position of a row marked [?]. On another row, shows its grid of origins.',
      run: pressEnter,
    },
    pictureKey((state, data) => partAt(state, data)?.plan.tiles[0]),
    {
      keys: ['t'],
      label: 't',
      when: (state, data) => exportAt(state, data) !== undefined,
      hint: 'name its tiles',
      help: 'Asks for the export’s top-left tile, and how many tiles it covers.',
      run: (state, data) => askForTiles(state, exportAt(state, data) as string, partAt(state, data)?.plan.tiles[0]),
    },
    {
      keys: ['p'],
      label: 'p',
      when: isNewAndDue,
      help: 'Places a new export whole instead of cutting it, or the other way round.',
      run: swapPlacingAndCutting,
    },
    ...PLACING_KEYS,
    KEEP_KEY,
    CRS_KEY,
    detailsKey(),
    ...LEAVE_KEYS,
  ],
  View,
};

/** A new review starts on its first question. One that was planned again keeps the cursor on the same row. */
export function updateReviewPage(state: State, previous?: Page): Page {
  const earlier = dataIfOpen(previous, screen);
  const rows = updateRows(state, earlier?.isUnfolded);
  const wanted = earlier
    ? rows.findIndex(({ name }) => name === earlier.rowNames[earlier.cursor])
    : rows.findIndex(({ box }) => box === 'question');
  const cursor = wanted >= 0 ? wanted : Math.max(0, Math.min(earlier?.cursor ?? 0, rows.length - 1));
  return pageOf(screen, { cursor, isUnfolded: earlier?.isUnfolded, rowNames: rows.map(({ name }) => name) });
}
