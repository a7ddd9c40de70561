import type { ReactElement } from 'react';
import { USUAL_CUT } from '../../choices/choices.ts';
import { batchCommand } from '../../commands/batch.ts';
import { updateCommand } from '../../commands/update.ts';
import { count, grouped, some } from '../../common/text.ts';
import { headerOf } from '../../folder/directory.ts';
import { type PlacedTile, type Tile, tileHeader } from '../../folder/tile.ts';
import { readTileFacts } from '../../folder/tile-facts.ts';
import { worldLines } from '../../formats/world-write.ts';
import type { ExportStatus } from '../../plan/exports/export-states.ts';
import { planCutOfAll } from '../../plan/plan-cut.ts';
import { planManyTiles } from '../../plan/plan-with-pixels.ts';
import { freshSettings, stepTitle } from '../answers.ts';
import { escapeKey } from '../bindings.ts';
import { FolderMap } from '../folder-map.tsx';
import { exportsDue, showFolderMenu, tallyOf } from '../folder-menu.ts';
import { Frame, highlighted, paragraph, Rows, titled } from '../parts.tsx';
import type { MenuItem } from '../screens/prompts.tsx';
import { reviewCommand } from '../sources.ts';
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
import { suggestBase } from './suggest.ts';

interface Data extends TileList {
  readonly best?: Tile;
  readonly why: string;
  readonly map: FolderMap;
  readonly due: readonly ExportStatus[];
  /** Exports are due and no segment is waiting, so it opens on bringing everything up to date. */
  readonly onlyExports: boolean;
  readonly waiting: readonly Tile[];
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

/** The rows above the first tile. */
function extraRows(state: State, data: Data): MenuItem[] {
  const { due, waiting } = data;
  if (state.page.field?.text) return [];
  if (state.command.steps === 'base') {
    return state.lookout.folder.tiles.length > 1 && !state.settings.cut?.mosaic
      ? [{ label: 'All tiles that are not cut yet', choose: reviewCutting }]
      : [];
  }
  return [
    {
      label: `Bring everything up to date${due.length > 0 ? `: ${count(due.length, 'export')} (${tallyOf(due)}), and QGIS` : ', for QGIS'}`,
      choose: (from) => reviewCommand(from, updateCommand),
    },
    { label: 'Make a canvas, see the exports, check or undo', choose: (from) => showFolderMenu(from) },
    ...(offersAll(state, data)
      ? [{ label: `All waiting tiles (${grouped(waiting.length)})`, choose: (from: State) => reviewAll(from, data) }]
      : []),
  ];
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
  const {
    lookout: { folder },
    settings,
  } = state;
  const { best, why, cursor } = data;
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
  const isOnExports = data.onlyExports && cursor < 0;
  const question = isOnExports
    ? 'There are exports to put on the map.'
    : `Which tile ${settings.cut ? 'is to be cut' : 'was divided'}?`;
  const suggestion = best ? `Suggested: ${best.name}, ${why}.` : 'No tile here can be read.';
  const advice = isOnExports
    ? `Press Enter to review what is due for ${some(data.due.map(({ file }) => file))}.`
    : suggestion;
  return (
    <Frame state={state} title={isOnExports ? titled(state, 'What is due') : stepTitle(state, 'base')}>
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

export const baseStep: Step = {
  name: 'base',
  label: 'Base',
  answer: ({ base }) => base?.name,
  open({ lookout, base, settings, size, command }) {
    const { folder } = lookout;
    const { tiles } = folder;
    const waiting = tiles.filter((tile) => folder.waiting(tile) > 0);
    const { best, why } = suggestBase(folder, waiting, settings.cut !== undefined);
    const cursor = Math.max(
      0,
      tiles.findIndex(({ name }) => name === (base ?? best)?.name),
    );
    const due = command.steps === 'all' ? exportsDue(lookout) : [];
    // An era of the tile's own size is placed by the walk. Any other may be a canvas.
    const isExport = (tile: Tile, file: string): boolean =>
      due.some((each) => each.file === file) && headerOf(folder.dir, file)?.width !== tileHeader(tile)?.width;
    const hasOnlyExports = (tile: Tile): boolean =>
      folder.imagesOf(tile).every(({ file }) => isExport(tile, file) || folder.image(file).hasPosition);
    const onlyExports = due.length > 0 && waiting.every(hasOnlyExports);
    const first = onlyExports && !base ? -2 - Number(waiting.length > 1) : cursor;
    const map = new FolderMap(folder, waiting);
    const top = cursor - Math.floor(roomInList({ size }, { map }) / 2);
    return pageOf(
      screen,
      { tiles, cursor: first, top: first < 0 ? 0 : top, best, why, waiting, map, due, onlyExports },
      '',
    );
  },
  task: (state, { data }) => ({ run: (watch) => (data as Data).map.findDoubts(freshSettings(state), watch) }),
  isGiven: ({ job, isFirstTile }) => isFirstTile && job.options.base !== undefined,
  takeGiven: (state) => withBase(state, state.job.tile(state.lookout.folder, state.job.options.base ?? '')),
};
