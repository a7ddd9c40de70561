import type { Grid, GridPosition } from '../../geo/layout.ts';

/** What a name says of its image. */
export interface NameParts {
  /** `[LAYER-]BASE`, with the numbers taken out. */
  readonly text: string;
  /** Those that tell which cell, as they stand in the name. */
  readonly numbers: readonly number[];
  readonly grid?: Grid;
  /** How much a whole tile was enlarged. */
  readonly scale?: number;
  /** The digits in each of `numbers`. */
  readonly digits?: number;
}

/** One meaning that the numbers in a name can have. */
export interface Numbering {
  /** The `--pattern` that says so. */
  readonly pattern?: string;
  /** Only georeferencing or pixels can show that this is the one. */
  readonly unlikely?: boolean;
  /** `at` then counts rows from the bottom. */
  readonly rowsFromBottom?: boolean;
  /** There is one number, which runs on from line to line: along rows, or down columns. */
  readonly runsAcross?: 'columns' | 'rows';
  /** `perLine` is how many cells a running number passes before it starts the next line. */
  at(numbers: readonly number[], perLine: number): GridPosition;
  write(base: string, grid: Grid, at: GridPosition, digits: number): string;
}

/** A way of naming segments. To add one, write it in this folder and put it in the list in `names.ts`. */
export interface NamingScheme {
  /** A `foreign` one is another program's way, which is only a hint: a tile or any other picture may be named like it. */
  readonly kind: 'own' | 'pattern' | 'foreign';
  /** Its names hold only the tile's `COL-ROW`, and never the tile's own prefix. */
  readonly usesColRow?: boolean;
  /** No tile is ever named like this, so such a world file is a segment's even if its tile is not here. */
  readonly unmistakable?: boolean;
  readonly orders: readonly [Numbering, ...Numbering[]];
  read(stem: string): NameParts | undefined;
}

/** The column and then the row, from 1 at the top left. With no numbers, the whole tile. */
export function columnRowNumbering(write: Numbering['write']): Numbering {
  return { at: ([col = 1, row = 1]) => ({ col, row }), write };
}
