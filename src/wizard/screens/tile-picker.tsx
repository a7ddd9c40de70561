import type { ReactElement } from 'react';
import stringWidth from 'string-width';
import { InputError } from '../../common/errors.ts';
import { count, grouped, printable } from '../../common/text.ts';
import { worldLines } from '../../geo/world-print.ts';
import { REMEDY, type Tile } from '../../plan/tile.ts';
import { listRows, shorten, windowTop } from '../layout.ts';
import { ALL_WAITING, offersAll } from '../step-keys.ts';
import { answerRows, stepTitle } from './answers.ts';
import { chosen, Frame, Input, type Props, paragraph, position, type Row, Rows } from './parts.tsx';

type Picker = Props<'base' | 'other'>;

const NUMBER_WIDTH = 14;
/** The first screen keeps to ASCII: measuring any other text loads Unicode tables, a fifth of the time to start. */
const MOVE = 'Up/Down move';

function describe({ state: { folder }, screen }: Picker, tile: Tile): Row {
  const placed = folder.tryPlace(tile);
  if (placed instanceof InputError) {
    return {
      text: `unreadable: ${placed.message.replace(tile.file, '').replace(/^,? /, '').replace(`. ${REMEDY}`, '')}`,
      color: 'red',
    };
  }
  if (screen.name === 'other')
    return {
      text: tile.name === screen.surveyor.base.tile.name ? 'the base' : `${screen.surveyor.whereIs(placed)} the base`,
    };
  const origin = worldLines(placed.affine, { width: 1, height: 1 })
    .slice(4)
    .map((value) => value.slice(0, NUMBER_WIDTH).padStart(NUMBER_WIDTH));
  const [images, waiting] = [folder.imagesOf(tile).length, folder.waiting(tile)];
  return {
    text: `${origin.join(' ')}  ${waiting > 0 ? `${grouped(waiting)} waiting` : images > 0 ? `${grouped(images)} done` : ''}`,
  };
}

export function TilePicker(props: Picker): ReactElement {
  const { state, screen, dispatch } = props;
  const { tiles, cursor, field } = screen;
  const room = listRows(state.size);
  const top = windowTop(screen, tiles.length, room);
  const shown = tiles.slice(top, top + room);
  const width = Math.min(
    Math.max(12, state.size.width - 50),
    Math.max(4, ...shown.map(({ name }) => stringWidth(printable(name)))),
  );
  const rows = shown.map((tile, i): Row => {
    const { text, ...style } = describe(props, tile);
    const name = shorten(tile.name, width);
    return {
      text: `${top + i === cursor ? '>' : ' '} ${name.padEnd(width + name.length - stringWidth(name))}  ${text}`,
      ...chosen(top + i === cursor),
      ...style,
    };
  });

  const isBase = screen.name === 'base';
  const all = isBase && offersAll(state, screen);
  const question = isBase
    ? [
        { text: `Which tile ${state.settings.cut ? 'is to be cut' : 'was divided'}?`, bold: true },
        ...paragraph(
          screen.best ? `Suggested: ${screen.best.name}, ${screen.why}.` : 'No tile here can be read.',
          state,
        ),
      ]
    : [
        ...answerRows(state, screen.axis),
        { text: `Which tile is ${screen.axis === 'across' ? 'beside' : 'below or above'} the base?`, bold: true },
      ];
  const heading = `  ${'Tile'.padEnd(width)}  ${isBase ? `${'X'.padStart(NUMBER_WIDTH)} ${'Y'.padStart(NUMBER_WIDTH)}  Segment images` : 'Lies'}`;
  const onAll = cursor === ALL_WAITING;
  const place =
    tiles.length === 0
      ? 'No tile matches.'
      : `${position(top, room, tiles.length)}${field.text ? ` (${count(state.folder.tiles.length, 'tile')} in all)` : ''}`;
  const leave = field.text ? 'Esc clear' : isBase ? 'Esc quit' : 'Esc back';
  return (
    <Frame
      state={state}
      title={stepTitle(state, isBase ? 'base' : screen.axis)}
      keys={[MOVE, 'Enter choose', all && 'Tab all waiting', leave, '? help']}
    >
      <Rows rows={[...(isBase ? [''] : []), ...question]} />
      <Input label="Filter:" field={field} placeholder="type part of a name" dispatch={dispatch} />
      <Rows
        rows={[
          all
            ? { text: `${onAll ? '>' : ' '} All waiting tiles (${grouped(screen.waiting.length)})`, ...chosen(onAll) }
            : '',
          { text: heading, dimColor: true },
          ...rows,
          { text: `  ${place}`, dimColor: true },
        ]}
      />
    </Frame>
  );
}
