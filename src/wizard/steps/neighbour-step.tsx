import type { ReactElement } from 'react';
import { type Extent, isNeighbour, type SizeSource, type TileSize } from '../../folder/tile-size.ts';
import { BESIDE, measure } from '../../geo/measure.ts';
import { type Axis, SIDES, type Side } from '../../geo/neighbours.ts';
import { sourceLabel } from '../../report/summary.ts';
import { answerRows, backFromStep, stepTitle, tileSizeOf } from '../answers.ts';
import { escapeKey, MENU_KEYS, QUIT_KEY } from '../bindings.ts';
import { shorten, TOP } from '../room.ts';
import { go, type Props, pageOf, type Screen, type Step, show } from '../state.ts';
import { Frame, Menu, paragraph, Rows } from '../widgets.tsx';
import { ABOUT_NEIGHBOURS, answerNeighbour, otherTileScreen } from './other-tile.tsx';
import { whyNeighbour } from './suggest.ts';

interface Data {
  readonly axis: Axis;
  readonly tileSize: TileSize;
  readonly offers: readonly Extent[];
  readonly index: number;
}

/** The base among its nearest tiles, with the highlighted answer in [brackets]. */
function diagram({ state, data: { tileSize, offers, index } }: Props<Data>): string[] {
  const width = Math.min(25, Math.floor((state.size.width - 4) / 3));
  const source = offers[index]?.source;
  const cell = (text: string, marked: boolean): string => {
    const name = shorten(text, width - 2);
    const label = marked ? `[${name}]` : name;
    return label.padStart(Math.floor((width + label.length) / 2)).padEnd(width);
  };
  const at = (side: Side): string => {
    const picked = source?.from === side ? source.tile : undefined;
    return cell((picked ?? tileSize.neighbours[side]?.tile)?.name ?? '(none)', picked !== undefined);
  };
  const [gap, edge] = [' '.repeat(width + 1), '-'.repeat(width)];
  const wide = `+${edge}+${edge}+${edge}+`;
  const middle = `|${at('left')}|${cell('BASE', source?.from === 'image')}|${at('right')}|`;
  return [`${gap}+${edge}+`, `${gap}|${at('up')}|`, wide, middle, wide, `${gap}|${at('down')}|`, `${gap}+${edge}+`];
}

function View(props: Props<Data>): ReactElement {
  const { state, data, dispatch } = props;
  const { axis, tileSize, offers, index } = data;
  const label = ({ source, distance, pixels, doubt }: Extent): string => {
    const size = measure(distance, tileSize.base.crs?.unit);
    if (source.tile && !isNeighbour(source))
      return `${source.tile.name}, in the same ${source.from}: ${size} (${pixels} pixels)`;
    if (!isNeighbour(source)) return `The base image's own size: ${size} (${pixels} pixels)`;
    return `${source.tile.name}: ${size} ${BESIDE[source.from]} the base${doubt ? ' (doubtful)' : ''}`;
  };
  const doubt = offers[index]?.doubt;
  const why = doubt && index > 0 ? `Doubt: ${doubt}` : whyNeighbour(tileSize, axis, offers[0]);
  const sure = !doubt && offers[0] && !offers[0].doubt;
  return (
    <Frame state={state} title={stepTitle(state, axis)}>
      <Rows
        rows={[
          ...answerRows(state, axis),
          '',
          { text: `Which tile is ${axis === 'across' ? 'to the right of' : 'below'} the base?`, bold: true },
        ]}
      />
      <Menu key={axis} labels={[...offers.map(label), 'Another tile…']} index={index} dispatch={dispatch} />
      <Rows rows={['', ...paragraph(why, state, sure ? {} : { color: 'magenta' }), '', ...diagram(props)]} />
    </Frame>
  );
}

const screen: Screen<Data> = {
  about: ABOUT_NEIGHBOURS,
  keys: [...MENU_KEYS, escapeKey((state, { axis }) => backFromStep(state, axis)), QUIT_KEY],
  highlight: (data, index) => ({ ...data, index }),
  select(state, { axis, tileSize, offers }, index) {
    const source = offers[index]?.source;
    if (source) return go(answerNeighbour(state, tileSize, axis, source), { to: 'after-step', step: axis });
    return show(state, otherTileScreen, { axis, tileSize, tiles: state.lookout.folder.tiles, ...TOP }, '');
  },
  View,
};

function sameSource(a: SizeSource | undefined, b: SizeSource): boolean {
  return a?.from === b.from && a.tile?.file === b.tile?.file;
}

export function neighbourStep(axis: Axis): Step {
  return {
    name: axis,
    label: axis === 'across' ? 'Right' : 'Down',
    answer: ({ [axis]: source }) => source && sourceLabel({ source }),
    open(state) {
      const tileSize = tileSizeOf(state);
      const offers = tileSize.offers(axis);
      const answer = state[axis];
      if (answer && !offers.some(({ source }) => sameSource(answer, source)))
        offers.push(tileSize.measure(axis, answer));
      const index = Math.max(
        0,
        offers.findIndex(({ source }) => sameSource(answer, source)),
      );
      return pageOf(screen, { axis, tileSize, offers, index });
    },
    isGiven: ({ job, isFirstTile }) => isFirstTile && SIDES[axis].some((side) => job.options[side] !== undefined),
    takeGiven(state) {
      const {
        job,
        lookout: { folder },
        isFirstTile,
      } = state;
      const source = isFirstTile ? job.neighbour(folder, axis) : undefined;
      return answerNeighbour(state, tileSizeOf(state), axis, source);
    },
  };
}
