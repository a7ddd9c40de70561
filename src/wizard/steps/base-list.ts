// Draws the list of tiles on step 1, with the map beside it.

import { InputError } from '../../common/errors.ts';
import type { Tile } from '../../folder/tile.ts';
import { worldLines } from '../../formats/world-write.ts';
import { length } from '../../geo/affine.ts';
import type { State } from '../state.ts';
import type { Block } from '../ui/layout.ts';
import { drawList, leastListRows } from '../ui/list.ts';
import type { Cell, Column } from '../ui/table.ts';
import { type Line, sideBySide, widestLine } from '../ui/text.ts';
import { theme } from '../ui/theme.ts';
import { CURSOR_MARK } from '../ui/tile-map.ts';
import { roundedCoordinates } from '../ui/words.ts';
import type { Filtered } from './tile-filter.ts';
import { nameCell, noMatchLines } from './tile-list.ts';
import type { TileMarks } from './tile-marks.ts';

export interface BaseList {
  readonly filtered: Filtered;
  readonly marks: TileMarks;
  /** The label of the row above the tiles, if there is one. */
  readonly allRow?: string;
  /** Counts that row too. */
  readonly cursor: number;
}

const COLUMNS: readonly Column[] = [
  { heading: 'Tile' },
  { heading: 'X', alignsRight: true, isOptional: true },
  { heading: 'Y', alignsRight: true, isOptional: true },
  { heading: 'Segments' },
];

const GAP_BEFORE_MAP = 4;
const NARROWEST_MAP = 13;

export function rowCount({ filtered, allRow }: BaseList): number {
  return filtered.tiles.length + (allRow ? 1 : 0);
}

/** The index among the filtered tiles of a row, by default the cursor's. It is -1 for the row above the tiles. */
export function tileIndex({ allRow, cursor }: BaseList, row = cursor): number {
  return allRow ? row - 1 : row;
}

function tileCells({ job }: State, list: BaseList, tile: Tile, isCurrent: boolean): Cell[] {
  const placed = job.scanned.tryPlace(tile);
  const origin =
    placed instanceof InputError
      ? ['', '']
      : roundedCoordinates(worldLines(placed.affine, { width: 1, height: 1 }).slice(4), length(placed.affine.across));
  return [
    nameCell(tile, list.filtered, isCurrent ? theme.current : theme.plain),
    ...origin.map((text) => ({ text, paint: isCurrent ? theme.plain : theme.dim })),
    list.marks.segmentsCell(tile),
  ];
}

function drawRows(state: State, list: BaseList, rows: number): Line[] {
  const rowAt = (row: number, isCurrent: boolean): Cell[] => {
    const tile = list.filtered.tiles[tileIndex(list, row)];
    if (tile) return tileCells(state, list, tile, isCurrent);
    return [{ text: list.allRow ?? '', paint: isCurrent ? theme.current : theme.plain, spansRow: true }];
  };
  return drawList(
    state,
    { columns: COLUMNS, count: rowCount(list), cursor: list.cursor, rowAt },
    state.size.width,
    rows,
  );
}

/** The list comes first. The map is drawn only in the columns that it leaves, and not while a problem is shown. */
function withMap(state: State, list: BaseList, lines: Line[], rows: number): Line[] {
  const mapStart = widestLine(lines) + GAP_BEFORE_MAP;
  const room = { width: state.size.width - mapStart, height: rows };
  if (state.problem || room.width < NARROWEST_MAP || state.job.scanned.tiles.length < 2) return lines;
  const tile = list.filtered.tiles[tileIndex(list)];
  const map = list.marks.map.draw(room, tile ? [[CURSOR_MARK, [tile.name]]] : []);
  return sideBySide(lines, map, mapStart);
}

export function baseListBlock(state: State, list: BaseList): Block {
  const count = rowCount(list);
  return {
    rank: 'list',
    leastRows: leastListRows(state, count),
    draw: (rows) => (count === 0 ? noMatchLines(state, rows) : withMap(state, list, drawRows(state, list, rows), rows)),
  };
}
