// ASCII boxes on a grid. Neighbouring boxes share their borders, and a place with no box is left open.

import type { Size } from '../../geo/affine.ts';
import type { Grid } from '../../geo/layout.ts';
import { centre, type Line, spaces } from './text.ts';
import { type Span, theme } from './theme.ts';

/** The lines inside the box at a column and row, counted from 0; or undefined if there is no box there. */
export type BoxContents = (column: number, row: number) => readonly Line[] | undefined;

/** The size of a whole drawing whose boxes are `inside` within their borders. */
export function boxesSize({ columns, rows }: Grid, inside: Size): Size {
  return { width: columns * (inside.width + 1) + 1, height: rows * (inside.height + 1) + 1 };
}

/** Each box's lines are centred in it. */
export function drawBoxes({ columns, rows }: Grid, inside: Size, contentsAt: BoxContents): Line[] {
  const contents = Array.from({ length: rows }, (_, row) =>
    Array.from({ length: columns }, (_, column) => contentsAt(column, row)),
  );
  const hasBox = (column: number, row: number): boolean => contents[row]?.[column] !== undefined;

  const borderAbove = (row: number): Line => {
    const hasEdge = (column: number): boolean => hasBox(column, row - 1) || hasBox(column, row);
    let text = '';
    for (let column = 0; column <= columns; column++) {
      text += hasEdge(column - 1) || hasEdge(column) ? '+' : ' ';
      if (column < columns) text += (hasEdge(column) ? '-' : ' ').repeat(inside.width);
    }
    return [theme.dim(text)];
  };

  const lineWithin = (row: number, lineIndex: number): Line => {
    const spans: Span[] = [];
    for (let column = 0; column <= columns; column++) {
      spans.push(hasBox(column - 1, row) || hasBox(column, row) ? theme.dim('|') : spaces(1));
      if (column === columns) break;
      const lines = contents[row]?.[column] ?? [];
      const firstLine = Math.floor((inside.height - lines.length) / 2);
      spans.push(...centre(lines[lineIndex - firstLine] ?? [], inside.width));
    }
    return spans;
  };

  const lines: Line[] = [];
  for (let row = 0; row < rows; row++) {
    lines.push(borderAbove(row));
    for (let lineIndex = 0; lineIndex < inside.height; lineIndex++) lines.push(lineWithin(row, lineIndex));
  }
  return [...lines, borderAbove(rows)];
}
