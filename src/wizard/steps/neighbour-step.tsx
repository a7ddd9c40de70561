// Steps 2 and 3: the neighbours that give the base's width and height.

import type { ReactElement } from 'react';
import { attempt, InputError, unlessError } from '../../common/errors.ts';
import { type Extent, isNeighbour, type SizeSource, type TileSize } from '../../folder/tile-size.ts';
import { type Axis, SIDES } from '../../geo/neighbours.ts';
import { tileSizeOf } from '../answers.ts';
import { MENU_KEYS, QUIT_KEY } from '../bindings.ts';
import { wizardMessage } from '../remedies.ts';
import { type Answer, type MenuItem, type Props, pageOf, type Screen, type Step } from '../state.ts';
import { doubtLines, explanationBlock, problemBlock, questionBlock } from '../ui/blocks.ts';
import { type Block, extra, withGap } from '../ui/layout.ts';
import { wholeSentences } from '../ui/text.ts';
import { menuBlock } from '../ui/widgets.tsx';
import { directionOf, distance } from '../ui/words.ts';
import { neighbourDiagram } from './neighbour-diagram.ts';
import { ABOUT_NEIGHBOURS, canGiveSize, chooseSource, showOtherTiles, withSource } from './other-tile.tsx';
import { answersBefore, previousStepKey, type StepAnswer, StepFrame } from './step-frame.tsx';
import { reasonForSize } from './suggest.ts';
import { unknownSizePage } from './unknown-size.tsx';

interface Data {
  readonly axis: Axis;
  readonly answers: readonly StepAnswer[];
  readonly tileSize: TileSize;
  /** The ways to tell the base's size, best first. */
  readonly offers: readonly Extent[];
  readonly hasOtherTiles: boolean;
}

const QUESTIONS = { across: 'Which tile is to the right of the base?', down: 'Which tile is below the base?' };

/** Where the size comes from, and how large it is. */
function describe({ base }: TileSize, axis: Axis, { source, distance: size }: Extent): Required<Answer> {
  const length = distance(size, base.crs?.unit);
  if (isNeighbour(source))
    return { value: source.tile.name, effect: `${length} ${directionOf(base.tile.affine, source.from)}` };
  const effect = `${length} ${axis === 'across' ? 'wide' : 'high'}`;
  if (source.tile) return { value: `The size of ${source.tile.name}`, effect };
  return { value: source.from === 'image' ? 'The base’s image' : 'The base’s segments', effect };
}

function menu({ axis, tileSize, offers, hasOtherTiles, answers }: Data): MenuItem[] {
  const items = offers.map((offer): MenuItem => {
    const { value, effect } = describe(tileSize, axis, offer);
    const label = isNeighbour(offer.source) ? value : `Use ${value.charAt(0).toLowerCase()}${value.slice(1)}`;
    const detail = offer.doubt ? `${effect}, in doubt` : effect;
    return { label, detail, choose: (state) => chooseSource(state, tileSize, axis, offer.source) };
  });
  const other: MenuItem = {
    label: 'Another tile',
    choose: (state) => showOtherTiles(state, { axis, tileSize, answers }),
  };
  return hasOtherTiles ? [...items, other] : items;
}

/** The doubt about the highlighted answer, if it has one, or else the reason for the suggestion. */
function reasonBlock({ state, data: { axis, offers } }: Props<Data>): Block {
  const [suggested] = offers;
  const doubt = offers[state.page.menu.cursor]?.doubt;
  if (!doubt) return explanationBlock(state, suggested && !suggested.doubt ? reasonForSize(axis, suggested) : '');
  const text = wizardMessage({ message: doubt });
  return {
    rank: 'important',
    leastRows: 2,
    draw: (rows) => wholeSentences(text, rows, (kept) => doubtLines(kept, state.size.width)),
  };
}

function View({ state, data }: Props<Data>): ReactElement {
  const { axis, answers, tileSize, offers } = data;
  const highlighted = offers[state.page.menu.cursor]?.source;
  const blocks = [
    questionBlock(state, QUESTIONS[axis]),
    menuBlock(state),
    problemBlock(state),
    withGap(extra(...neighbourDiagram(tileSize, highlighted, state.size.width))),
    withGap(reasonBlock({ state, data })),
  ];
  return <StepFrame state={state} step={axis} answers={answers} blocks={blocks} />;
}

const screen: Screen<Data> = {
  about: ABOUT_NEIGHBOURS,
  keys: [...MENU_KEYS, previousStepKey(({ axis }) => axis), QUIT_KEY],
  menu,
  View,
};

function isSameSource(a: SizeSource | undefined, b: SizeSource): boolean {
  return a?.from === b.from && a.tile?.file === b.tile?.file;
}

/** The usual ways to tell the size, and the `earlier` answer if it was another. The segments are the last resort. */
function offersFor(tileSize: TileSize, axis: Axis, earlier: SizeSource | undefined): Extent[] {
  const offers = tileSize.offers(axis);
  const isOffered = offers.some(({ source }) => isSameSource(earlier, source));
  if (offers.length > 0 && (isOffered || !earlier)) return offers;
  const another = attempt(() => tileSize.settle(axis, earlier));
  return another instanceof InputError ? offers : [...offers, another];
}

export function neighbourStep(axis: Axis): Step {
  return {
    name: axis,
    label: axis === 'across' ? 'Right' : 'Down',
    answer(state) {
      const tileSize = tileSizeOf(state);
      const extent = unlessError(attempt(() => tileSize.settle(axis, state[axis])));
      return extent ? describe(tileSize, axis, extent) : { value: 'Not known' };
    },
    open(state) {
      const tileSize = tileSizeOf(state);
      const answers = answersBefore(state, axis);
      const offers = offersFor(tileSize, axis, state[axis]);
      const { tiles } = state.job.scanned.allCorners;
      if (offers.length === 0 && !tiles.some((tile) => canGiveSize(tileSize, axis, tile)))
        return unknownSizePage(state, { axis, tileSize, answers });
      const earlierIndex = offers.findIndex(({ source }) => isSameSource(state[axis], source));
      const data = { axis, answers, tileSize, offers, hasOtherTiles: tiles.length > 1 };
      return pageOf(screen, data, { menuCursor: Math.max(0, earlierIndex) });
    },
    isGiven: ({ job, usesNamedTiles }) => usesNamedTiles && SIDES[axis].some((side) => job.options[side] !== undefined),
    takeGiven(state) {
      const { job, usesNamedTiles } = state;
      const source = usesNamedTiles ? job.neighbour(job.scanned, axis) : undefined;
      return withSource(state, tileSizeOf(state), axis, source);
    },
  };
}
