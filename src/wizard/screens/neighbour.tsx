import type { ReactElement } from 'react';
import type { Side } from '../../geo/neighbours.ts';
import type { Measured } from '../../plan/steps.ts';
import { BESIDE, measure } from '../../plan/wording.ts';
import { shorten } from '../layout.ts';
import { whyNeighbour } from '../suggest.ts';
import { answerRows, stepTitle } from './answers.ts';
import { Frame, Menu, type Props, paragraph, Rows } from './parts.tsx';

/** The base among its nearest tiles, with the highlighted answer in [brackets]. */
function diagram({ state, screen: { surveyor, offers, index } }: Props<'neighbour'>): string[] {
  const width = Math.min(25, Math.floor((state.size.width - 4) / 3));
  const source = offers[index]?.source;
  const cell = (text: string, marked: boolean): string => {
    const name = shorten(text, width - 2);
    const label = marked ? `[${name}]` : name;
    return label.padStart(Math.floor((width + label.length) / 2)).padEnd(width);
  };
  const at = (side: Side): string => {
    const picked = typeof source === 'object' && source.side === side ? source.tile : undefined;
    return cell((picked ?? surveyor.neighbours[side]?.tile)?.name ?? '(none)', picked !== undefined);
  };
  const [gap, edge] = [' '.repeat(width + 1), '-'.repeat(width)];
  const wide = `+${edge}+${edge}+${edge}+`;
  const middle = `|${at('left')}|${cell('BASE', source === 'image')}|${at('right')}|`;
  return [`${gap}+${edge}+`, `${gap}|${at('up')}|`, wide, middle, wide, `${gap}|${at('down')}|`, `${gap}+${edge}+`];
}

export function Neighbour(props: Props<'neighbour'>): ReactElement {
  const { state, screen, dispatch } = props;
  const { axis, surveyor, offers, index } = screen;
  const label = ({ source, distance, pixels, doubt }: Measured): string => {
    const size = measure(distance, surveyor.base.crs?.unit);
    if (source === 'image') return `The base image's own size: ${size} (${pixels} pixels)`;
    return `${source.tile.name}: ${size} ${BESIDE[source.side]} the base${doubt ? ' (doubtful)' : ''}`;
  };
  const doubt = offers[index]?.doubt;
  const why = doubt && index > 0 ? `Doubt: ${doubt}` : whyNeighbour(surveyor, axis, offers[0]);
  const sure = !doubt && offers[0] && !offers[0].doubt;
  return (
    <Frame
      state={state}
      title={stepTitle(state, axis)}
      keys={['↑↓ move', 'Enter choose', 'Esc back', 'q quit', '? help']}
    >
      <Rows
        rows={[
          ...answerRows(state, axis),
          '',
          { text: `Which tile is ${axis === 'across' ? 'to the right of' : 'below'} the base?`, bold: true },
        ]}
      />
      <Menu labels={[...offers.map(label), 'Another tile…']} index={index} dispatch={dispatch} />
      <Rows rows={['', ...paragraph(why, state, sure ? {} : { color: 'yellow' }), '', ...diagram(props)]} />
    </Frame>
  );
}
