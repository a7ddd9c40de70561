// The grid with each X printed once above its column, and each Y once beside its row.
//
//                  18835200.05     18835680.05
//                          18835440.05     18835920.05
//                  +-------+-------+-------+-------+
//      -5627520.05 |> new  |  new  |       |       |

import type { GridPosition } from '../../../geo/layout.ts';
import { type Line, padEnd, padStart, spaces } from '../../ui/text.ts';
import { type Span, SYMBOL, theme } from '../../ui/theme.ts';
import { type GridCell, type GridCells, isAt, longest } from './grid-cells.ts';

export interface CompactShape {
  /** The width of a cell inside its borders. */
  readonly width: number;
  readonly hasRowBorders: boolean;
}

/** From the roomiest down. */
export const COMPACT_SHAPES: readonly CompactShape[] = [
  { width: 7, hasRowBorders: true },
  { width: 7, hasRowBorders: false },
  { width: 5, hasRowBorders: false },
];

/** An X is wider than its column, so neighbouring ones take turns among several lines. */
function columnLabels(cells: GridCells, margin: number, { width }: CompactShape, cursor: GridPosition): Line[] {
  const firstRow = cells.byRow[0] ?? [];
  const lineCount = Math.ceil((longest(cells, ({ x }) => x.length) + 1) / (width + 1));
  const lines: Line[] = [];
  for (const [index, { col, x }] of firstRow.entries()) {
    const paint = col === cursor.col ? theme.current : theme.strong;
    lines[index % lineCount] = [...padEnd(lines[index % lineCount] ?? [], margin + index * (width + 1)), paint(x)];
  }
  return lines;
}

function cellSpans(cell: GridCell, { width }: CompactShape, isCurrent: boolean): readonly Span[] {
  // The label is centred, except that the first column is kept for the pointer.
  const label = cell.word.slice(0, width - 1 - cell.mark.length) + cell.mark;
  const margin = Math.max(1, Math.floor((width - label.length) / 2));
  const text = (' '.repeat(margin - 1) + label).padEnd(width - 1);
  return isCurrent ? [theme.currentCell(SYMBOL.pointer + text)] : [spaces(1), cell.paintLabel(text)];
}

/** Only for a grid that `isAligned`. */
export function drawCompactGrid(cells: GridCells, shape: CompactShape, cursor: GridPosition): Line[] {
  const margin = longest(cells, ({ y }) => y.length) + 2;
  const border = [spaces(margin), theme.dim(`${`+${'-'.repeat(shape.width)}`.repeat(cells.columns)}+`)];
  const lines = [...columnLabels(cells, margin, shape, cursor), border];
  for (const [index, row] of cells.byRow.entries()) {
    const paint = index + 1 === cursor.row ? theme.current : theme.strong;
    const label = padStart([paint(row[0]?.y ?? ''), spaces(1)], margin);
    const drawnCells = row.flatMap((cell) => [...cellSpans(cell, shape, isAt(cell, cursor)), theme.dim('|')]);
    lines.push([...label, theme.dim('|'), ...drawnCells]);
    if (shape.hasRowBorders || index === cells.rows - 1) lines.push(border);
  }
  return lines;
}
