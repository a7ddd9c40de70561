// Step 1: the tile that was divided.

import type { ReactElement } from 'react';
import { DEFAULT_CUT } from '../../choices/choices.ts';
import { batchCommand } from '../../commands/batch.ts';
import { grouped } from '../../common/text.ts';
import type { Tile } from '../../folder/tile.ts';
import { readTileFacts } from '../../folder/tile-facts.ts';
import { planCutOfAll } from '../../plan/cut/plan-cut.ts';
import { planManyTiles } from '../../plan/segments/plan-with-pixels.ts';
import { settingsForNewTile } from '../answers.ts';
import { escapeKey, moveKey } from '../bindings.ts';
import {
  draftField,
  go,
  type PlanSource,
  type Props,
  pageOf,
  quit,
  type Screen,
  type State,
  type Step,
} from '../state.ts';
import { explanationBlock, questionBlock } from '../ui/blocks.ts';
import { withGap } from '../ui/layout.ts';
import { type BaseList, baseListBlock, rowCount, tileIndex } from './base-list.ts';
import { StepFrame } from './step-frame.tsx';
import { suggestBase } from './suggest.ts';
import { filterTiles } from './tile-filter.ts';
import { bestMatchIndex, CLEAR_FILTER_KEY, filterBlock, tileAt } from './tile-list.ts';
import { TileMarks } from './tile-marks.ts';

interface Data extends BaseList {
  /** The tile that the cursor starts on. */
  readonly suggested?: Tile;
  readonly reason: string;
}

function isCutting({ command }: State): boolean {
  return command.steps === 'base';
}

/** The label of the row above the tiles, which takes many of them at once. Undefined if there is no such choice. */
function allRowLabel(state: State, { waiting }: TileMarks): string | undefined {
  if (!isCutting(state)) return waiting.length > 1 ? `All ${grouped(waiting.length)} waiting tiles` : undefined;
  const cutsOwnImages = state.job.scanned.tiles.length > 1 && !state.settings.cut?.mosaic;
  return cutsOwnImages ? 'All tiles that are not cut yet' : undefined;
}

const planWaitingTiles: PlanSource['plan'] = ({ job, settings }, watch) =>
  planManyTiles(job.matcher, new TileMarks(job.scanned).waiting, settings, watch);

const planUncutTiles: PlanSource['plan'] = ({ job, settings }, watch) =>
  planCutOfAll(job.scanned, settings, settings.cut ?? DEFAULT_CUT, watch);

function reviewAll(state: State): State {
  const source: PlanSource = {
    command: batchCommand,
    plan: isCutting(state) ? planUncutTiles : planWaitingTiles,
    back: (later) => go(later, { to: 'step', step: 'base' }),
  };
  return go({ ...state, settings: settingsForNewTile(state) }, { to: 'review', source });
}

/** Another tile starts from the command line's answers again. The same tile keeps the answers given for it. */
function withBase(state: State, base: Tile): State {
  // This throws for a tile that cannot be read, so that it is refused on its own step.
  readTileFacts(state.job.scanned.place(base));
  if (!state.base || state.base.name === base.name) return { ...state, base };
  const drafts = { base: state.drafts.base ?? '' };
  return { ...state, base, across: undefined, down: undefined, drafts, settings: settingsForNewTile(state) };
}

function choose(state: State, data: Data): State {
  const index = tileIndex(data);
  if (index < 0) return reviewAll(state);
  return go(withBase(state, tileAt(data.filtered, index)), { to: 'after-step', step: 'base' });
}

/** The list as the filter's text leaves it, with the cursor on `preferred` if that is in it. */
function listFor(state: State, marks: TileMarks, text: string, preferred: Tile | undefined): BaseList {
  const filtered = filterTiles(state.job.scanned, text);
  const allRow = text === '' ? allRowLabel(state, marks) : undefined;
  const preferredIndex = filtered.tiles.findIndex(({ name }) => name === preferred?.name);
  const index = preferredIndex >= 0 ? preferredIndex : bestMatchIndex(filtered);
  return { filtered, marks, allRow, cursor: index + (allRow ? 1 : 0) };
}

function View({ state, data }: Props<Data>): ReactElement {
  const question = isCutting(state) ? 'Which tile do you want to cut?' : 'Which tile did you divide?';
  const reason = state.page.field?.text ? '' : data.reason;
  const blocks = [
    questionBlock(state, question),
    filterBlock(state, data.filtered),
    withGap(baseListBlock(state, data)),
    withGap(explanationBlock(state, reason)),
  ];
  return <StepFrame state={state} step="base" answers={[]} blocks={blocks} />;
}

/** Tab's hint says what is on the folder screen, if the window is wide enough for that. */
const WIDTH_FOR_LONG_HINT = 74;

const screen: Screen<Data> = {
  about: [
    'Choose the downloaded tile that you scaled up and cut into segments. It is called the base. Each row shows the X and Y in the tile’s world file, and how many of its segment images still need one. The map has north at the top.',
    'To filter the list, type any parts of a name, in any order. You can also paste a path, or the name of a segment image.',
  ],
  keys: [
    moveKey((_, data) => rowCount(data)),
    { keys: ['enter'], label: 'Enter', hint: 'choose', role: 'answer', help: 'Chooses the tile.', run: choose },
    {
      keys: ['tab', 'shift+tab'],
      label: 'Tab',
      when: (state) => !isCutting(state),
      hint: ({ size }) => (size.width >= WIDTH_FOR_LONG_HINT ? 'canvas, update, undo' : 'folder'),
      help: 'Opens the folder screen, where you can make a canvas, update the map, check the folder or undo a write.',
      run: (state) => go(state, { to: 'folder' }),
    },
    CLEAR_FILTER_KEY,
    { ...escapeKey(quit, 'quit'), role: undefined, when: ({ page }) => !page.field?.text, help: 'Quits.' },
  ],
  afterTyping(state, data) {
    const text = state.page.field?.text.trim() ?? '';
    return { ...data, ...listFor(state, data.marks, text, text === '' ? data.suggested : undefined) };
  },
  View,
};

export const baseStep: Step = {
  name: 'base',
  label: 'Base',
  answer: ({ base }) => ({ value: base?.name ?? '' }),
  open(state) {
    const folder = state.job.scanned;
    const marks = new TileMarks(folder);
    const { tile: suggested, reason } = suggestBase(folder, marks.waiting, state.settings.cut !== undefined);
    const field = draftField(state, 'base');
    const text = field.text?.trim() ?? '';
    const list = listFor(state, marks, text, state.base ?? (text === '' ? suggested : undefined));
    return pageOf(screen, { ...list, suggested, reason }, field);
  },
  task: (state, { data }) => ({ run: (watch) => (data as Data).marks.findDoubts(settingsForNewTile(state), watch) }),
  isGiven: ({ job, usesNamedTiles }) => usesNamedTiles && job.options.base !== undefined,
  takeGiven: (state) => withBase(state, state.job.tile(state.job.scanned, state.job.options.base ?? '')),
};
