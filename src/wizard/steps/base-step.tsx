import type { ReactElement } from 'react';
import { USUAL_CUT } from '../../choices/choices.ts';
import { batchCommand } from '../../commands/batch.ts';
import { updateCommand } from '../../commands/update.ts';
import { grouped, some } from '../../common/text.ts';
import { headerOf } from '../../folder/directory.ts';
import type { Folder } from '../../folder/folder.ts';
import { type PlacedTile, type Tile, tileHeader } from '../../folder/tile.ts';
import { readTileFacts } from '../../folder/tile-facts.ts';
import { worldLines } from '../../formats/world-write.ts';
import { planCutOfAll } from '../../plan/cut/plan-cut.ts';
import { planManyTiles } from '../../plan/segments/plan-with-pixels.ts';
import { freshSettings, stepTitle } from '../answers.ts';
import { escapeKey } from '../bindings.ts';
import { showFolderMenu } from '../exports-menu.ts';
import { FolderMap } from '../folder-map.tsx';
import { reviewCommand } from '../review/sources.ts';
import { showCanvasPicker } from '../screens/canvas-picker.tsx';
import type { MenuItem } from '../screens/prompts.tsx';
import { go, type PlanSource, type Props, pageOf, quit, type Screen, type State, type Step } from '../state.ts';
import {
  CLEAR_FILTER_KEY,
  Filter,
  filterTiles,
  moveKey,
  roomInList,
  type TileList,
  tileAtCursor,
  tileRows,
} from '../tile-list.tsx';
import { type Due, dueLabel, isAnythingDue, NOTHING_DUE, whatsDue } from '../whats-due.ts';
import { Frame, highlighted, paragraph, Rows, titled } from '../widgets.tsx';
import { suggestBase } from './suggest.ts';

interface Data extends TileList {
  readonly best?: Tile;
  readonly why: string;
  readonly map: FolderMap;
  readonly due: Due;
  /** Something is due and no segment is waiting, so it opens on bringing everything up to date. */
  readonly opensOnUpdate: boolean;
  readonly waiting: readonly Tile[];
}

/** A row above the first tile. */
interface ExtraRow extends MenuItem {
  readonly id: 'update' | 'canvas' | 'menu' | 'all';
}

const NUMBER_WIDTH = 14;

function offersAll(state: State, { waiting }: Data): boolean {
  return waiting.length > 1 && !state.page.field?.text && state.command.steps === 'all';
}

function backToList(state: State): State {
  return go(state, { to: 'step', step: 'base' });
}

function review(state: State, source: PlanSource): State {
  return go({ ...state, settings: freshSettings(state) }, { to: 'review', source });
}

function reviewAll(state: State, { waiting }: Data): State {
  return review(state, {
    command: batchCommand,
    plan: ({ lookout, settings }, watch) => planManyTiles(lookout, waiting, settings, watch),
    back: backToList,
  });
}

function reviewCutting(state: State): State {
  const plan: PlanSource['plan'] = ({ lookout: { folder }, settings }, watch) =>
    planCutOfAll(folder, settings, settings.cut ?? USUAL_CUT, watch);
  return review(state, { command: batchCommand, plan, back: backToList });
}

function extraRows(state: State, data: Data): ExtraRow[] {
  const { due, waiting } = data;
  if (state.page.field?.text) return [];
  if (state.command.steps === 'base') {
    return state.lookout.folder.tiles.length > 1 && !state.settings.cut?.mosaic
      ? [{ id: 'all', label: 'All tiles that are not cut yet', choose: reviewCutting }]
      : [];
  }
  const update = `Bring everything up to date${dueLabel(due) ? `: ${dueLabel(due)}` : ', for QGIS'}`;
  const all = `All waiting tiles (${grouped(waiting.length)})`;
  const rows: ExtraRow[] = [
    { id: 'update', label: update, choose: (from) => reviewCommand(from, updateCommand) },
    { id: 'menu', label: 'See the exports, check or undo', choose: (from) => showFolderMenu(from) },
    { id: 'canvas', label: 'Make a canvas, to paint on in GIMP', choose: showCanvasPicker },
    { id: 'all', label: all, choose: (from) => reviewAll(from, data) },
  ];
  return rows.filter(({ id }) => id !== 'all' || offersAll(state, data));
}

/** The cursor counts those rows back from the first tile, so the last of them is -1. */
function cursorOn(rows: readonly ExtraRow[], id: ExtraRow['id']): number {
  return rows.findIndex((row) => row.id === id) - rows.length;
}

/** The title, the question and the advice. */
function greeting(state: State, data: Data): [string, string, string] {
  const { best, why, due, waiting } = data;
  if (data.opensOnUpdate && data.cursor < 0) {
    const names = some([...due.exports.map(({ file }) => file), ...due.tiles, ...due.stale]);
    const advice = `Press Enter to review what is due${names ? ` for ${names}` : ''}.`;
    return [titled(state, 'What is due'), 'The map is not up to date.', advice];
  }
  const title = stepTitle(state, 'base');
  const suggestion = best ? `Suggested: ${best.name}, ${why}.` : 'No tile here can be read.';
  if (state.settings.cut) return [title, 'Which tile is to be cut?', suggestion];
  if (waiting.length > 0 || !best || state.command.steps !== 'all')
    return [title, 'Which tile was divided?', suggestion];
  const ways =
    'To lay old photos on the tiles, press ↑ and make a canvas. If you divide a tile yourself, choose it below.';
  return [title, 'Make a canvas, or place the segments of a tile?', ways];
}

/** Another base starts from the command line's answers again; the same one keeps the user's. */
function withBase(state: State, base: Tile): State {
  // A tile that cannot be read is refused here, on its own step.
  readTileFacts(state.lookout.folder.place(base));
  const changed = state.base && state.base.name !== base.name;
  return changed
    ? { ...state, base, across: undefined, down: undefined, settings: freshSettings(state) }
    : { ...state, base };
}

function View({ state, data, dispatch }: Props<Data>): ReactElement {
  const { folder } = state.lookout;
  const { cursor } = data;
  const describe = (tile: Tile, { affine }: PlacedTile): string => {
    const origin = worldLines(affine, { width: 1, height: 1 })
      .slice(4)
      .map((value) => value.slice(0, NUMBER_WIDTH).padStart(NUMBER_WIDTH));
    const [images, left] = [folder.imagesOf(tile).length, folder.waiting(tile)];
    const done = images > 0 ? `${grouped(images)} done` : '';
    return `${origin.join(' ')}  ${left > 0 ? `${grouped(left)} waiting` : done}`;
  };
  const heading = `${'X'.padStart(NUMBER_WIDTH)} ${'Y'.padStart(NUMBER_WIDTH)}  Segment images`;
  const extras = extraRows(state, data).map(({ label }, i, { length }) => ({
    text: `${cursor === i - length ? '>' : ' '} ${label}`,
    ...highlighted(cursor === i - length),
  }));
  const [title, question, advice] = greeting(state, data);
  return (
    <Frame state={state} title={title}>
      <Rows rows={['', { text: question, bold: true }, ...paragraph(advice, state)]} />
      <Filter state={state} dispatch={dispatch} />
      <Rows rows={[...(extras.length > 0 ? extras : ['']), ...tileRows(state, data, heading, describe)]} />
      {data.map.view(state.size, data.tiles[cursor])}
    </Frame>
  );
}

const screen: Screen<Data> = {
  about: [
    'The base is the downloaded tile that you scaled up and cut into segments. Each row shows the X and Y in its world file, and how many of its segment images still have no world file.',
    'The map shows the tiles where they lie, with north up. An export is a picture that you made from the tiles, such as a crop or a canvas. Press ↑ for the rows above the tiles.',
  ],
  keys: [
    moveKey((state, data) => extraRows(state, data).length),
    {
      keys: ['enter'],
      label: 'Enter',
      hint: () => 'choose',
      help: 'chooses.',
      run: (state, data) =>
        data.cursor < 0
          ? (extraRows(state, data).at(data.cursor)?.choose(state) ?? state)
          : go(withBase(state, tileAtCursor(state, data)), { to: 'after-step', step: 'base' }),
    },
    {
      keys: ['tab'],
      label: 'Tab',
      when: offersAll,
      hint: () => 'all waiting',
      help: 'reviews all waiting tiles at once, when there are several.',
      run: reviewAll,
    },
    CLEAR_FILTER_KEY,
    { ...escapeKey(quit, 'quit'), when: ({ page }) => !page.field?.text, help: 'clears the filter, or quits.' },
  ],
  typed: (state, data) => ({ ...data, ...filterTiles(state, data.best) }),
  View,
};

/** Is all that waits of this tile for `update`? An era of the tile's own size is placed by the walk. */
function hasOnlyExports(folder: Folder, tile: Tile, { exports }: Due): boolean {
  const isForUpdate = (file: string): boolean =>
    exports.some((each) => each.file === file) && headerOf(folder.dir, file)?.width !== tileHeader(tile)?.width;
  return folder.imagesOf(tile).every(({ file }) => isForUpdate(file) || folder.image(file).hasPosition);
}

export const baseStep: Step = {
  name: 'base',
  label: 'Base',
  answer: ({ base }) => base?.name,
  open(state) {
    const { lookout, base, settings, size, command } = state;
    const { folder } = lookout;
    const { tiles } = folder;
    const waiting = tiles.filter((tile) => folder.waiting(tile) > 0);
    const { best, why } = suggestBase(folder, waiting, settings.cut !== undefined);
    const cursor = Math.max(
      0,
      tiles.findIndex(({ name }) => name === (base ?? best)?.name),
    );
    const due = command.steps === 'all' ? whatsDue(lookout, settings) : NOTHING_DUE;
    const opensOnUpdate = isAnythingDue(due) && waiting.every((tile) => hasOnlyExports(folder, tile, due));
    const map = new FolderMap(folder, waiting);
    const top = cursor - Math.floor(roomInList({ size }, { map }) / 2);
    const data = { tiles, cursor, top, best, why, waiting, map, due, opensOnUpdate };
    const page = pageOf(screen, data, '');
    if (!opensOnUpdate || base) return page;
    return pageOf(screen, { ...data, cursor: cursorOn(extraRows({ ...state, page }, data), 'update'), top: 0 }, '');
  },
  task: (state, { data }) => ({ run: (watch) => (data as Data).map.findDoubts(freshSettings(state), watch) }),
  isGiven: ({ job, isFirstTile }) => isFirstTile && job.options.base !== undefined,
  takeGiven: (state) => withBase(state, state.job.tile(state.lookout.folder, state.job.options.base ?? '')),
};
