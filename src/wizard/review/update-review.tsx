// The review of an update: a line for each export and layer, saying what will happen and why.

import type { ReactElement } from 'react';
import type { UpdateChoices } from '../../choices/choices.ts';
import { count } from '../../common/text.ts';
import type { Note } from '../../notes/notes.ts';
import { type Part, partsOf } from '../../plan/plan.ts';
import { isSetAside, withOneQuietLine } from '../../plan/update/set-aside.ts';
import { crsLine } from '../../report/summary.ts';
import { nothingDueLine, partRow } from '../../report/table.ts';
import { listRows, type Scroll, shorten, TOP } from '../room.ts';
import { showText } from '../screens/text-page.tsx';
import { type Page, type Props, pageOf, type Screen, type State, update } from '../state.ts';
import { paragraph } from '../widgets.tsx';
import { ABOUT_DOUBTS, detailsKey, FILE_KEYS, LEAVE_KEYS, replanWith, viewKey, YES_KEY } from './keys.ts';
import { type Line, type List, listKeys, listRowsOf, placeIn, ReviewFrame } from './list.tsx';
import { showOneOfMany } from './one-of-many.tsx';
import { currentReview, detailsOf } from './review.ts';
import { askForTiles } from './say-tiles.ts';

interface Data extends Scroll {
  /** The pictures that are set aside have a line each. */
  readonly isUnfolded?: boolean;
  /** The line that the cursor is to be on once the plan has been made again. */
  readonly follows?: string;
}

interface PartLine extends Line {
  readonly part?: Part;
}

function boxOf({ action, idle, included }: Part): Line['box'] {
  if (idle === 'gone' || idle === 'left-out') return 'optional';
  if (action === 'none') return 'failed';
  return included ? 'in' : 'out';
}

function lineOf({ size }: State, part: Part): PartLine {
  const name = shorten(part.name, Math.floor(size.width / 3));
  const text = (width: number): string => partRow({ ...part, name }, Math.min(width, Math.floor(size.width / 3)));
  return { part, name: part.name, box: boxOf(part), notes: part.plan, isQuiet: isSetAside(part), text };
}

function foldedLine(parts: readonly Part[]): PartLine {
  const notes = { errors: [], doubts: [], notices: withOneQuietLine(parts.flatMap(({ plan }) => plan.notices)) };
  return { name: '', box: 'folded', notes, isQuiet: true, text: () => `${count(parts.length, 'picture')} set aside` };
}

/** Those that are set aside follow the other exports, in one line. */
function lines(state: State, { isUnfolded }: Data): PartLine[] {
  const parts = partsOf(currentReview(state).plan);
  const aside = parts.filter(isSetAside);
  const folds = aside.length > 1 && !isUnfolded;
  const linesOf = (some: readonly Part[]): PartLine[] => some.map((part) => lineOf(state, part));
  return [
    ...linesOf(parts.filter((part) => part.exports && !isSetAside(part))),
    ...(folds ? [foldedLine(aside)] : linesOf(aside)),
    ...linesOf(parts.filter((part) => !part.exports)),
  ];
}

function partAt(state: State, data: Data): Part | undefined {
  return lines(state, data)[data.cursor]?.part;
}

/** Its one picture, if it is an export that is here and not in slices. */
function exportAt(state: State, data: Data): string | undefined {
  const { files: [file, other] = [], state: its } = partAt(state, data)?.exports ?? {};
  return other === undefined && its !== 'gone' ? file : undefined;
}

/** A line may move once it is due, and the cursor goes with it. */
function following(state: State): State {
  const data = state.page.data as Data;
  return update(state, data, { follows: partAt(state, data)?.name });
}

function choose(state: State, change: UpdateChoices): State {
  return replanWith(following(state), { update: { ...state.settings.update, ...change } });
}

const list: List<Data> = {
  lines,
  room: ({ size }) => Math.max(1, listRows(size) - 3),
  tick(state, names, included) {
    const ticks = names.map((name) => [name, included] as const);
    return choose(state, { ticks: new Map([...(state.settings.update?.ticks ?? []), ...ticks]) });
  },
};

function View({ state, data }: Props<Data>): ReactElement {
  const { plan } = currentReview(state);
  const parts = partsOf(plan);
  const { part, notes } = lines(state, data)[data.cursor] ?? {};
  const [tile] = part?.plan.tiles ?? [];
  const rows = [
    '',
    ...(parts.every(({ idle }) => idle) ? [nothingDueLine(plan)] : []),
    ...listRowsOf(list, state, data),
    { text: placeIn(list, state, data), dimColor: true },
    ...(part?.ground ? paragraph(part.ground, state) : []),
    ...(tile ? [crsLine(tile)] : []),
  ];
  const ofParts = new Set(parts.flatMap(({ plan: { errors, notices } }) => [...errors, ...notices]));
  // An export that has gone says so on its own line.
  const isOfFolder = (note: Note): boolean => !ofParts.has(note) && note.kind !== 'export-gone';
  const withRest = (kind: 'errors' | 'notices'): Note[] => [...(notes?.[kind] ?? []), ...plan[kind].filter(isOfFolder)];
  const shown = { errors: withRest('errors'), doubts: notes?.doubts ?? [], notices: withRest('notices') };
  return <ReviewFrame state={state} title="Bring everything up to date" rows={rows} notes={shown} />;
}

function isFolded(state: State, data: Data): boolean {
  return lines(state, data)[data.cursor]?.box === 'folded';
}

function isNewAndDue(state: State, data: Data): boolean {
  const { exports, action } = partAt(state, data) ?? {};
  return exportAt(state, data) !== undefined && exports?.state === 'new' && !exports.renamedFrom && action !== 'none';
}

const screen: Screen<Data> = {
  about: [
    'An export is a picture that you made from the tiles: a crop, a canvas, or its slices. A small one is placed whole. A large one is cut into segments, which QGIS draws faster.',
    'Lines marked [x] will be written, and one undo takes them all back. One with a doubt starts left out. A picture that is left out is set aside, until it changes or you tick it.',
    ABOUT_DOUBTS,
  ],
  keys: [
    YES_KEY,
    ...listKeys(list),
    {
      keys: ['enter'],
      label: 'Enter',
      hint: (state, data) =>
        isFolded(state, data) ? 'list them' : Boolean(partAt(state, data)?.plan.tiles[0]) && 'grid',
      help: 'shows the grid of origins, or lists the pictures that are set aside.',
      run(state, data) {
        if (isFolded(state, data)) return update(state, data, { isUnfolded: true });
        const { plan } = currentReview(state);
        const [tile] = partAt(state, data)?.plan.tiles ?? [];
        return tile ? showOneOfMany(state, plan.tiles.indexOf(tile)) : showText(state, 'Details', detailsOf(plan));
      },
    },
    {
      keys: ['p'],
      label: 'p',
      when: isNewAndDue,
      hint: (state, data) => (partAt(state, data)?.action === 'cut' ? 'place it whole' : 'cut it'),
      help: 'places a new export whole instead of cutting it, or the other way about.',
      run(state, data) {
        const [swapped, file] = [new Set(state.settings.update?.swapped), exportAt(state, data) as string];
        if (!swapped.delete(file)) swapped.add(file);
        return choose(state, { swapped });
      },
    },
    {
      keys: ['t'],
      label: 't',
      when: (state, data) => exportAt(state, data) !== undefined,
      hint: () => 'say its tiles',
      help: 'asks for this export’s top-left tile, and how many tiles it covers.',
      run: (state, data) =>
        askForTiles(following(state), exportAt(state, data) as string, partAt(state, data)?.plan.tiles[0]),
    },
    viewKey((state, data: Data) => partAt(state, data)?.plan.tiles[0]),
    ...FILE_KEYS,
    detailsKey(),
    ...LEAVE_KEYS,
  ],
  View,
};

export function updateReviewPage(state: State, earlier?: unknown): Page {
  const { follows, ...data }: Data = { ...TOP, ...(earlier as Data | undefined) };
  const all = lines(state, data);
  const followed = all.findIndex(({ name }) => name === follows);
  return pageOf(screen, {
    ...data,
    cursor: followed < 0 ? Math.min(data.cursor, Math.max(0, all.length - 1)) : followed,
  });
}
