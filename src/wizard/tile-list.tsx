// A list of tiles that can be filtered by typing: the first step, and "Another tile…".
import type { ReactElement } from 'react';
import stringWidth from 'string-width';
import { remember } from '../common/collections.ts';
import { InputError } from '../common/errors.ts';
import { count, fold, printable } from '../common/text.ts';
import { type PlacedTile, REMEDY, type Tile } from '../folder/tile.ts';
import { SCROLL_KEYS } from './bindings.ts';
import type { FolderMap } from './folder-map.tsx';
import { firstShown, listRows, moveTo, position, type Scroll, shorten, stride } from './room.ts';
import { type Binding, clearText, type Props, type State, typedText, update } from './state.ts';
import { highlighted, Input, type Row } from './widgets.tsx';

export interface TileList extends Scroll {
  readonly tiles: readonly Tile[];
  readonly map?: FolderMap;
}

export function roomInList({ size }: Pick<State, 'size'>, { map }: Pick<TileList, 'map'>): number {
  // The first step, which has the map, has more rows above its list too.
  return Math.max(1, listRows(size) - (map ? map.rows(size) + 2 : 0));
}

const foldedNames = new Map<readonly Tile[], string[]>();

/** The list as its filter leaves it, with the cursor on an exact match if there is one, else on `best`. */
export function filterTiles(state: State, best?: Tile): TileList {
  const { folder } = state.lookout;
  const names = remember(foldedNames, folder.tiles, () => folder.tiles.map(({ file }) => fold(file)));
  const wanted = fold(typedText(state));
  const tiles = folder.tiles.filter((_, i) => names[i]?.includes(wanted));
  const cursor = tiles.findIndex((tile) =>
    wanted ? tile.name.length === wanted.length && fold(tile.name) === wanted : tile === best,
  );
  return { tiles, cursor: Math.max(0, cursor), top: 0 };
}

export function tileAtCursor(state: State, { tiles, cursor }: TileList): Tile {
  const tile = tiles[cursor];
  if (!tile) throw new InputError(`No tile's name contains "${typedText(state)}". Esc clears the filter.`);
  return tile;
}

/** `rowsAbove` is how many rows of other kinds stand above the first tile. The cursor is negative on those. */
export function moveKey<D extends TileList>(rowsAbove: (state: State, data: D) => number = () => 0): Binding<D> {
  return {
    keys: SCROLL_KEYS,
    label: '↑↓',
    hint: () => 'move',
    help: 'move; so do PgUp, PgDn, Home and End. Type part of a name to filter the list.',
    run(state, data, key) {
      const room = roomInList(state, data);
      return update<Scroll>(
        state,
        data,
        moveTo(data, data.cursor + stride(key, room), data.tiles.length, room, 0 - rowsAbove(state, data)),
      );
    },
  };
}

export const CLEAR_FILTER_KEY: Binding<unknown> = {
  keys: ['escape'],
  label: 'Esc',
  when: ({ page }) => Boolean(page.field?.text),
  hint: () => 'clear',
  run: clearText,
};

/** `describe` gives what follows a tile's name, under `heading`. */
export function tileRows(
  state: State,
  list: TileList,
  heading: string,
  describe: (tile: Tile, placed: PlacedTile) => string,
): Row[] {
  const { tiles, cursor } = list;
  const room = roomInList(state, list);
  const top = firstShown(list, tiles.length, room);
  const shown = tiles.slice(top, top + room);
  const widest = Math.max(4, ...shown.map(({ name }) => stringWidth(printable(name))));
  const width = Math.min(Math.max(12, state.size.width - 50), widest);
  const rows = shown.map((tile, i): Row => {
    const here = top + i === cursor;
    const name = shorten(tile.name, width);
    const start = `${here ? '>' : ' '} ${name.padEnd(width + name.length - stringWidth(name))}  `;
    const placed = state.lookout.folder.tryPlace(tile);
    if (!(placed instanceof InputError)) return { text: start + describe(tile, placed), ...highlighted(here) };
    const cause = placed.message.replace(tile.file, '').replace(/^,? /, '').replace(`. ${REMEDY}`, '');
    return { text: `${start}unreadable: ${cause}`, ...highlighted(here), color: 'red' };
  });
  const inAll = typedText(state) ? ` (${count(state.lookout.folder.tiles.length, 'tile')} in all)` : '';
  const place = tiles.length === 0 ? 'No tile matches.' : position(top, room, tiles.length) + inAll;
  return [
    { text: `  ${'Tile'.padEnd(width)}  ${heading}`, dimColor: true },
    ...rows,
    { text: `  ${place}`, dimColor: true },
  ];
}

export function Filter({ state, dispatch }: Omit<Props<unknown>, 'data'>): ReactElement {
  return <Input label="Filter:" state={state} placeholder="type part of a name" dispatch={dispatch} />;
}
