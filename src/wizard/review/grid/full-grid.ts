// The grid with X and Y in every cell.
//
//     +>1,1 new ---------+ 2,1 no image ----+
//     | X 18835200.05    | X 18835680.05    |
//     | Y -5627520.05    | Y -5627520.05    |
//     +------------------+------------------+

import type { Size } from '../../../geo/affine.ts';
import { type GridPosition, gridLabel } from '../../../geo/layout.ts';
import { firstVisible } from '../../ui/scrolling.ts';
import { type Line, padEnd, textWidth } from '../../ui/text.ts';
import { SYMBOL, theme } from '../../ui/theme.ts';
import { type GridCell, type GridCells, isAt, longest } from './grid-cells.ts';

export interface CellShape {
  /** The width inside the borders. */
  readonly width: number;
  /** Whether the cell has a third line, with the name of its image. */
  readonly showsImage: boolean;
}

/** Four cells of this width and their borders fit 80 columns. */
const USUAL_WIDTH = 18;

/** The shapes that a cell can have, from the roomiest down. */
export function cellShapes(cells: GridCells): CellShape[] {
  const narrowest = longest(cells, ({ x, y, label }) => Math.max(x.length + 4, y.length + 4, label.length + 2));
  const usual = Math.max(USUAL_WIDTH, narrowest);
  const forImage = longest(cells, ({ image }) => textWidth(image));
  const withImage = forImage > 0 ? [{ width: Math.max(usual, forImage + 2), showsImage: true }] : [];
  return [...withImage, { width: usual, showsImage: false }, { width: narrowest, showsImage: false }];
}

/** How many columns and rows of cells fit in `room`. */
export function cellsThatFit({ width, showsImage }: CellShape, room: Size): { columns: number; rows: number } {
  const linesPerRow = showsImage ? 4 : 3;
  return { columns: Math.floor((room.width - 1) / (width + 1)), rows: Math.floor((room.height - 1) / linesPerRow) };
}

/** The cell's top border, and then the lines inside it. */
function cellLines(cell: GridCell, { width, showsImage }: CellShape, isCurrent: boolean): Line[] {
  const { label, x, y, image, paintLabel, paintNumber } = cell;
  const dashes = ` ${'-'.repeat(width - label.length - 2)}`;
  const lines: Line[] = [
    [theme.plain(isCurrent ? SYMBOL.pointer : ' '), paintLabel(label), theme.dim(dashes)],
    [theme.dim(' X '), paintNumber(x)],
    [theme.dim(' Y '), paintNumber(y)],
  ];
  if (showsImage) lines.push([theme.dim(` ${image}`)]);
  const padded = lines.map((line) => padEnd(line, width));
  return isCurrent ? padded.map((line) => [theme.currentCell(line.map(({ text }) => text).join(''))]) : padded;
}

function rowLines(row: readonly GridCell[], shape: CellShape, cursor: GridPosition): Line[] {
  const drawnCells = row.map((cell) => cellLines(cell, shape, isAt(cell, cursor)));
  return Array.from({ length: drawnCells[0]?.length ?? 0 }, (_, index) => {
    const border = theme.dim(index === 0 ? '+' : '|');
    return [...drawnCells.flatMap((lines) => [border, ...(lines[index] ?? [])]), border];
  });
}

function range(noun: string, first: number, shown: number): string {
  return shown === 1 ? `${noun} ${first + 1}` : `${noun}s ${first + 1}-${first + shown}`;
}

/** Draws the cells around the cursor that fit in `room`. If that is not all of them, the bottom border says which. */
export function drawFullGrid(cells: GridCells, shape: CellShape, room: Size, cursor: GridPosition): Line[] {
  const fit = cellsThatFit(shape, room);
  const columns = Math.max(1, Math.min(cells.columns, fit.columns));
  const rows = Math.max(1, Math.min(cells.rows, fit.rows));
  const left = firstVisible(cursor.col - 1, cells.columns, columns);
  const top = firstVisible(cursor.row - 1, cells.rows, rows);
  const lines = cells.byRow
    .slice(top, top + rows)
    .flatMap((row) => rowLines(row.slice(left, left + columns), shape, cursor));

  const border = `${`+${'-'.repeat(shape.width)}`.repeat(columns)}+`;
  if (columns === cells.columns && rows === cells.rows) return [...lines, [theme.dim(border)]];
  const where = ` ${range('column', left, columns)}, ${range('row', top, rows)} of ${gridLabel(cells)} `;
  return [...lines, [theme.dim('+'), theme.plain(where), theme.dim(border.slice(where.length + 1))]];
}
