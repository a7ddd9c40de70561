import type { Grid, GridPosition } from '../../geo/layout.ts';

/** The parts of a parsed file name. */
export interface NameParts {
  /** The name with its numbers taken out: `[LAYER-]TILE`. */
  readonly text: string;
  /** The numbers that identify the cell, in the order in which they appear in the name. */
  readonly numbers: readonly number[];
  /** The grid that the tile was divided into, if the name states it. */
  readonly grid?: Grid;
  /** The factor by which an undivided tile was enlarged, if the name states it. */
  readonly scale?: number;
  /** How many digits the shortest of `numbers` has in the name, counting leading zeros. */
  readonly digits?: number;
}

/** One way of numbering the cells of a grid, such as "row, then column, from 1". */
export interface Numbering {
  /** The `--pattern` that describes this numbering. */
  readonly pattern?: string;
  /** True if no known program numbers cells this way. It is then used only if georeferencing or a pixel match confirms it. */
  readonly unlikely?: boolean;
  /** True if rows are counted from the bottom, both in the name and in the position that is parsed from it. */
  readonly rowsFromBottom?: boolean;
  /**
   * Set if cells have a single running number. With `columns` it passes every column of a row before it starts the next
   * row; with `rows` it runs down each column in turn.
   */
  readonly runsAcross?: 'columns' | 'rows';
  /** The cell that these numbers mean. `cellsPerLine` is how many cells a running number passes before it wraps. */
  at(numbers: readonly number[], cellsPerLine: number): GridPosition;
  /** The stem of a cell's file, without any layer prefix. */
  write(base: string, grid: Grid, position: GridPosition, digits: number): string;
}

/** A way of naming segments. To add one, write it in this folder and put it in the list in `names.ts`. */
export interface NamingScheme {
  /**
   * Whose scheme it is: ours (`own`), the user's (`pattern`) or another program's (`foreign`). A name that fits a foreign
   * scheme is only a hint, because a tile or an unrelated picture may happen to be named the same way.
   */
  readonly kind: 'own' | 'pattern' | 'foreign';
  /** True if its names contain only the tile's `COL-ROW`, and never the tile's own prefix. */
  readonly usesColRow?: boolean;
  /** True if no tile is ever named this way. Such a file is a segment's even if its tile is not in the folder. */
  readonly unmistakable?: boolean;
  /** The ways in which its numbers could be meant, the most likely first. */
  readonly orders: readonly [Numbering, ...Numbering[]];
  /** Parses a file's stem. Undefined if the stem does not fit this scheme. */
  read(stem: string): NameParts | undefined;
}

/** The numbering "column, then row, from 1 at the top left". A name with no numbers means column 1, row 1. */
export function columnRowNumbering(write: Numbering['write']): Numbering {
  return { at: ([col = 1, row = 1]) => ({ col, row }), write };
}
