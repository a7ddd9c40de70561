// Shows the grid that the divisor on step 4 gives, and which of its cells have images.

import { count, grouped } from '../../common/text.ts';
import { length } from '../../geo/affine.ts';
import { roughly } from '../../geo/decimal.ts';
import { cellIndex, type Grid, sameGrid } from '../../geo/layout.ts';
import { DEFAULT_GRID } from '../../identify/arrange.ts';
import type { Base } from '../../identify/cell.ts';
import { identifyLayers, measuredBase } from '../answers.ts';
import type { State } from '../state.ts';
import { boxesSize, drawBoxes } from '../ui/boxes.ts';
import { type Block, important, withGap } from '../ui/layout.ts';
import { indent, type Line, lineWidth, sideBySide, widestLine } from '../ui/text.ts';
import { theme } from '../ui/theme.ts';
import { distance } from '../ui/words.ts';

/** For example `16 cells of 480 × 720 m`. */
export function cellsText({ size, tile, crs }: Base, { columns, rows }: Grid): string {
  const width = (size.width * length(tile.affine.across)) / columns;
  const height = (size.height * length(tile.affine.down)) / rows;
  return `${count(columns * rows, 'cell')} of ${roughly(width)} × ${distance(height, crs?.unit)}`;
}

/** Whether the cell at a column and row, counted from 0, has an image. */
type HasImage = (column: number, row: number) => boolean;

const BOX = { width: 3, height: 1 };
const IMAGE_SYMBOL = '#';
const GAP_BEFORE_TEXT = 5;

function asBoxes(grid: Grid, hasImage: HasImage): Line[] {
  return drawBoxes(grid, BOX, (column, row) => [[theme.strong(hasImage(column, row) ? IMAGE_SYMBOL : '')]]);
}

/** One character for each cell, for a grid that is too large for boxes. */
function asDots({ columns, rows }: Grid, hasImage: HasImage): Line[] {
  return Array.from({ length: rows }, (_, row) =>
    Array.from({ length: columns }, (_, column) =>
      hasImage(column, row) ? theme.strong(`${IMAGE_SYMBOL} `) : theme.dim('· '),
    ),
  );
}

export function divisorPreview(answered: State): Block[] {
  const { size, settings } = answered;
  const layers = settings.cut ? [] : identifyLayers(answered).layers;
  const grid = settings.grid ?? layers[0]?.grid ?? DEFAULT_GRID;
  const cells = layers.filter((layer) => sameGrid(layer.grid, grid)).flatMap((layer) => layer.cells);
  const withImages = new Set(cells.filter((cell) => cell.hasImage).map((cell) => cellIndex(grid, cell)));
  const hasImage: HasImage = (column, row) => withImages.has(cellIndex(grid, { col: column + 1, row: row + 1 }));

  const text: Line[] = [[theme.plain(cellsText(measuredBase(answered), grid))]];
  if (withImages.size > 0) {
    text.push([theme.strong(IMAGE_SYMBOL), theme.dim(` has an image (${grouped(withImages.size)})`)]);
    if (layers.length > 1) text.push([theme.dim(`  in any of ${layers.length} layers`)]);
  }
  const roomForGrid = size.width - 2 - GAP_BEFORE_TEXT - widestLine(text);
  const drawings: Line[][] = [];
  if (boxesSize(grid, BOX).width <= roomForGrid) drawings.push(asBoxes(grid, hasImage));
  if (2 * grid.columns <= roomForGrid) drawings.push(asDots(grid, hasImage));
  const forms = drawings.map((lines) => sideBySide(lines, text, lineWidth(lines[0] ?? []) + GAP_BEFORE_TEXT));
  const block = important(...[...forms, text.slice(0, 1)].map((lines) => indent(lines)));
  // It takes the rank of a list so that the reason for the suggestion, and the blank lines, keep their rows.
  return [withGap({ ...block, rank: 'list', leastRows: 1 })];
}
