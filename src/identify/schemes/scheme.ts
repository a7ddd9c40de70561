import type { Grid, GridPosition } from '../../geo/layout.ts';

/** What a name says of its image. */
export interface NameParts extends GridPosition {
  /** `[LAYER-]BASE`, with the grid's numbers taken out. */
  readonly text: string;
  readonly grid?: Grid;
  /** How much a whole tile was enlarged. */
  readonly scale?: number;
  /** The digits in its column and row numbers. */
  readonly pad?: number;
  /** Why these numbers name no cell, if they do not. */
  readonly flaw?: string;
}

/** A way of naming segments. To add one, write it in this folder and put it in the list in `names.ts`. */
export interface NamingScheme {
  /** Its names hold only the tile's `COL-ROW`, and never the tile's own prefix. */
  readonly byKey?: boolean;
  /** No tile is ever named like this, so such a world file is a segment's even if its tile is not here. */
  readonly unmistakable?: boolean;
  read(stem: string): NameParts | undefined;
  write(base: string, grid: Grid, at: GridPosition, pad: number): string;
}
