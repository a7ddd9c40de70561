// Asks where an export lies, when more than one position fits it.

import type { ReactElement } from 'react';
import type { Candidate, PositionQuestion } from '../../../identify/placement/candidate.ts';
import type { Part } from '../../../plan/plan.ts';
import { destinationLabel } from '../../../report/destination.ts';
import { escapeKey, goBack, MENU_KEYS } from '../../bindings.ts';
import { showExport } from '../../picture/scenes.ts';
import { type MenuItem, type Page, type Props, type Screen, type State, show } from '../../state.ts';
import { explanationBlock, problemBlock, questionBlock } from '../../ui/blocks.ts';
import { Frame } from '../../ui/frame.tsx';
import { withGap } from '../../ui/layout.ts';
import { menuBlock } from '../../ui/widgets.tsx';
import { askForTiles } from '../ask-for-tiles.ts';
import { coverageMapBlock } from '../coverage-map.ts';
import { replanWith } from '../keys.ts';

interface Data {
  readonly part: Part;
  readonly candidates: readonly Candidate[];
  /** The export's file. Undefined if it is in slices. */
  readonly file?: string;
  readonly from: Page;
}

function candidateAtCursor({ page }: State, { candidates }: Data): Candidate | undefined {
  return candidates[page.menu.cursor];
}

/** Choosing a position also ticks the export's row, unless the export has some other doubt. */
function choose(state: State, { part, from }: Data, { id }: Candidate): State {
  const { update, spans } = state.settings;
  const answers = new Map(update?.answers).set(part.name, id);
  const otherSpans = new Map(spans);
  otherSpans.delete(part.name);
  return replanWith({ ...state, page: from }, { update: { ...update, answers }, spans: otherSpans });
}

function menu(data: Data): MenuItem[] {
  const { part, candidates, file } = data;
  const items: MenuItem[] = candidates.map((candidate) => ({
    label: destinationLabel({ ...candidate, canvas: candidate.label }),
    choose: (state) => choose(state, data, candidate),
  }));
  if (file === undefined) return items;
  const elsewhere = (state: State): State => askForTiles({ ...state, page: data.from }, file, part.plan.tiles[0]);
  return [...items, { label: 'Somewhere else', choose: elsewhere }];
}

function View({ state, data }: Props<Data>): ReactElement {
  const candidate = candidateAtCursor(state, data);
  const blocks = [
    questionBlock(state, `Where does ${data.part.name} go?`),
    menuBlock(state),
    problemBlock(state),
    withGap(explanationBlock(state, candidate?.reason ?? 'You will be asked which tiles it covers.')),
    coverageMapBlock(state, candidate?.tiles ?? []),
  ];
  return <Frame state={state} title="Choose a position" blocks={blocks} />;
}

const screen: Screen<Data> = {
  about: [
    'More than one position fits this export, and only you know which is right. Press v to see it over the tiles in each. Your answer is remembered for later exports with this name.',
  ],
  keys: [
    ...MENU_KEYS,
    {
      keys: ['v'],
      label: 'v',
      when: (state, data) => data.file !== undefined && candidateAtCursor(state, data) !== undefined,
      hint: 'picture',
      help: 'Shows the export in this position, over the tiles.',
      run: (state, data) =>
        showExport(state, data.file as string, (candidateAtCursor(state, data) as Candidate).geoTransform),
    },
    escapeKey(goBack),
  ],
  menu,
  View,
};

export function askForPosition(state: State, part: Part, { candidates, answer }: PositionQuestion): State {
  const files = part.exports?.files ?? [];
  const file = files.length === 1 ? files[0] : undefined;
  const menuCursor = Math.max(
    0,
    candidates.findIndex(({ id }) => id === answer),
  );
  return show(state, screen, { part, candidates, file, from: state.page }, { menuCursor });
}
