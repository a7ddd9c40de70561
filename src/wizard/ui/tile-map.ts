// A map of the folder's tiles, with a mark on some of them. It is drawn as large as its room allows.

import { remember, unique } from '../../common/collections.ts';
import type { PlacedTile } from '../../folder/tile.ts';
import type { Size } from '../../geo/affine.ts';
import type { Grid } from '../../geo/layout.ts';
import { boxesSize, drawBoxes } from './boxes.ts';
import { type Line, textWidth } from './text.ts';
import { type Paint, SYMBOL, theme } from './theme.ts';
import { positionTiles, type TilePositions } from './tile-positions.ts';

export interface Mark {
  readonly symbol: string;
  /** What the legend says of it. A mark with no meaning is left out of the legend. */
  readonly meaning?: string;
  readonly paint: Paint;
}

export const CURSOR_MARK: Mark = { symbol: SYMBOL.pointer, paint: theme.current };
/** A tile with no mark, on a map that is too small for boxes. */
const DOT: Mark = { symbol: '·', paint: theme.dim };
const NO_TILE: Mark = { symbol: ' ', paint: theme.dim };

/** Marks and the names of their tiles. Where tiles share a place, the later mark shows. */
export type Marking = readonly (readonly [Mark, readonly string[]])[];

interface Place {
  readonly name: string;
  readonly mark?: Mark;
}

/** What is at each place of a map, by row and then by column. */
type Places = (Place | undefined)[][];

export class TileMap {
  private readonly positions: TilePositions;
  private readonly longestName: number;
  /** The places with the permanent marks on them, by the size that they were drawn at. */
  private readonly placesBySize = new Map<string, Places>();

  /** The `permanent` marks are laid out once, which keeps the cursor quick among thousands of tiles. */
  constructor(
    tiles: readonly PlacedTile[],
    private readonly permanent: Marking = [],
  ) {
    this.positions = positionTiles(tiles);
    this.longestName = tiles.reduce((longest, { name }) => Math.max(longest, textWidth(name)), 0);
  }

  /** Sets one tile's place. On a grid that is smaller than the map's own, neighbouring tiles share a place. */
  private put(places: Places, grid: Grid, name: string, mark?: Mark): void {
    const position = this.positions.byName.get(name);
    if (!position) return;
    const whole = this.positions.grid;
    const row = places[Math.floor((position.row * grid.rows) / whole.rows)];
    if (row) row[Math.floor((position.column * grid.columns) / whole.columns)] = { name, mark };
  }

  private putAll(places: Places, grid: Grid, marking: Marking): Places {
    for (const [mark, names] of marking) for (const name of names) this.put(places, grid, name, mark);
    return places;
  }

  /** The tile and the mark at each position of the grid. The `temporary` marks, such as the cursor, go on a copy. */
  private placesOn(grid: Grid, temporary: Marking): Places {
    const background = remember(this.placesBySize, `${grid.columns} ${grid.rows}`, () => {
      const places: Places = Array.from({ length: grid.rows }, () => Array.from({ length: grid.columns }));
      for (const name of this.positions.byName.keys()) this.put(places, grid, name);
      return this.putAll(places, grid, this.permanent);
    });
    const copy = background.map((row) => [...row]);
    return this.putAll(copy, grid, temporary);
  }

  /** The inside of the largest box that lets the whole map fit, or undefined if none does. */
  private boxFor(room: Size): (Size & { showsName?: boolean }) | undefined {
    const boxes = [
      { width: this.longestName + 4, height: 4, showsName: true },
      { width: this.longestName + 2, height: 2, showsName: true },
      { width: 5, height: 1 },
      { width: 3, height: 1 },
    ];
    return boxes.find((inside) => {
      const { width, height } = boxesSize(this.positions.grid, inside);
      return width <= room.width && height <= room.height;
    });
  }

  private drawAsBoxes(box: Size & { showsName?: boolean }, temporary: Marking): Line[] {
    const { grid } = this.positions;
    const places = this.placesOn(grid, temporary);
    return drawBoxes(grid, box, (column, row) => {
      const place = places[row]?.[column];
      if (!place) return undefined;
      const paint = place.mark?.paint ?? theme.dim;
      const symbol = [paint(place.mark?.symbol ?? '')];
      return box.showsName ? [[paint(place.name)], symbol] : [symbol];
    });
  }

  private drawAsDots(room: Size, temporary: Marking): Line[] {
    const whole = this.positions.grid;
    const grid = { columns: Math.min(whole.columns, room.width), rows: Math.min(whole.rows, room.height) };
    // A character is about twice as high as it is wide.
    const gap = 2 * grid.columns <= room.width ? ' ' : '';
    return this.placesOn(grid, temporary).map((row) =>
      Array.from(row, (place) => {
        const { symbol, paint } = place ? (place.mark ?? DOT) : NO_TILE;
        return paint(symbol + gap);
      }),
    );
  }

  private legend(temporary: Marking): Line[] {
    const inUse = [...this.permanent, ...temporary].filter(([{ meaning }, names]) => meaning && names.length > 0);
    const marks = unique(inUse.map(([mark]) => mark));
    return marks.map(({ symbol, meaning, paint }) => [paint(symbol), theme.dim(` ${meaning}`)]);
  }

  /** The map above a legend of the marks in use. Empty if there is no room for both. */
  draw(room: Size, temporary: Marking): Line[] {
    const legend = this.legend(temporary);
    const mapRoom = { width: room.width, height: room.height - legend.length };
    if (mapRoom.height < Math.min(3, this.positions.grid.rows)) return [];
    const box = this.boxFor(mapRoom);
    return [...(box ? this.drawAsBoxes(box, temporary) : this.drawAsDots(mapRoom, temporary)), ...legend];
  }
}
