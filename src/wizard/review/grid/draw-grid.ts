// Chooses the style of the review's grid: the roomiest one in which all of it fits.

import type { Size } from '../../../geo/affine.ts';
import type { GridPosition } from '../../../geo/layout.ts';
import type { Layer } from '../../../identify/cell.ts';
import type { Segment } from '../../../plan/plan.ts';
import { type Line, widestLine } from '../../ui/text.ts';
import { COMPACT_SHAPES, drawCompactGrid } from './compact-grid.ts';
import { type CellShape, cellShapes, cellsThatFit, drawFullGrid } from './full-grid.ts';
import { gridCellsOf } from './grid-cells.ts';

/** One row of full cells and its bottom border. */
export const LEAST_GRID_ROWS = 4;

/** A grid that fits whole in no style scrolls with the cursor. */
export function drawGrid(layer: Layer<Segment>, room: Size, cursor: GridPosition): Line[] {
  const cells = gridCellsOf(layer);
  const shapes = cellShapes(cells);
  for (const shape of shapes) {
    const { columns, rows } = cellsThatFit(shape, room);
    if (columns >= cells.columns && rows >= cells.rows) return drawFullGrid(cells, shape, room, cursor);
  }
  if (cells.isAligned && cells.rows < room.height && cells.columns < room.width) {
    for (const shape of COMPACT_SHAPES) {
      const lines = drawCompactGrid(cells, shape, cursor);
      if (lines.length <= room.height && widestLine(lines) <= room.width) return lines;
    }
  }
  return drawFullGrid(cells, shapes.at(-1) as CellShape, room, cursor);
}
