// Every reading of a layer's names and sizes: an order for its numbers, and a layout that its pieces fit.
import { majority, unique } from '../common/collections.ts';
import type { Sighting } from '../folder/folder.ts';
import { LIMITS } from '../formats/file-types.ts';
import { type Affine, length, type Size, sizeKey } from '../geo/affine.ts';
import {
  equalLayout,
  type Grid,
  type GridPosition,
  type Layout,
  type Strip,
  sameGrid,
  scaleStrips,
  squareGrid,
  windowAt,
} from '../geo/layout.ts';
import { PLAIN_SCALES, roundPixelScales, sameScale } from '../geo/scale.ts';
import { type Window, windowOf } from '../geo/window.ts';
import type { Base } from './cell.ts';
import { hasShapeOf, withinAPixel } from './fit.ts';
import type { Order } from './schemes/scheme.ts';
import { type AxisFacts, axisFits, overlapsSuggested } from './strips.ts';

export interface Piece {
  readonly file: string;
  readonly numbers: readonly number[];
  readonly size?: Size;
  /** Where its own georeferencing puts it. */
  readonly placed?: Affine;
  readonly seen?: Sighting;
}

export interface Reading {
  readonly order: Order;
  readonly layout: Layout;
  /** Each piece's cell. */
  readonly positions: readonly GridPosition[];
  /** The pieces' pixels for each of the base's. */
  readonly scale: number;
  readonly overlap: number;
  /** `equal` pieces are stretched over equal cells. All others lie on whole pixels, the last perhaps `padded`. */
  readonly cut: 'equal' | 'whole-pixels' | 'padded';
  /** There is a piece at the tile's right edge, and one at its bottom edge. */
  readonly reachesEdges: boolean;
}

/** What the names and the options say. */
export interface Known {
  readonly grid?: Grid;
  readonly scale?: number;
  readonly overlap?: number;
}

/** One order, with each piece in its cell. Rows count from the bottom if the order does. */
interface Arrangement {
  readonly order: Order;
  readonly cells: readonly GridPosition[];
  readonly highest: Grid;
  readonly given: Partial<Grid>;
}

function arrangements(pieces: readonly Piece[], order: Order, grid?: Grid): Arrangement[] {
  const { running } = order;
  const perLines = !running ? [1] : grid ? [grid[running]] : Array.from({ length: LIMITS.divisor }, (_, i) => i + 1);
  return perLines.flatMap((perLine) => {
    const cells = pieces.map(({ numbers }) => order.at(numbers, perLine));
    const { columns, rows } = grid ?? squareGrid(LIMITS.divisor);
    if (cells.some(({ col, row }) => col < 1 || row < 1 || col > columns || row > rows)) return [];
    const highest = {
      columns: Math.max(...cells.map(({ col }) => col)),
      rows: Math.max(...cells.map(({ row }) => row)),
    };
    return { order, cells, highest, given: grid ?? (running ? { [running]: perLine } : {}) };
  });
}

/** One value for each column, or nothing if two pieces of a column differ. */
function sizesAlong(
  indices: readonly number[],
  sizes: readonly (number | undefined)[],
  count: number,
): (number | undefined)[] | undefined {
  const found = Array<number | undefined>(count).fill(undefined);
  for (const [i, size] of sizes.entries()) {
    const at = (indices[i] as number) - 1;
    if (size !== undefined && (found[at] ?? size) !== size) return undefined;
    found[at] ??= size;
  }
  return found;
}

/** Where georeferencing or pixels put a piece. */
function evidentWindow(base: Base, { size, placed, seen }: Piece): Window | undefined {
  const affine = seen?.affine ?? placed;
  return affine && size && windowOf(base.tile.affine, affine, size);
}

function flipped(strips: readonly Strip[], total: number): Strip[] {
  return strips.map(({ start, length }) => ({ start: total - start - length, length })).reverse();
}

function reading(
  base: Base,
  { order, cells }: Arrangement,
  layout: Layout,
  rest: Omit<Reading, 'order' | 'layout' | 'positions'>,
): Reading {
  if (!order.fromBottom) return { order, layout, positions: cells, ...rest };
  const positions = cells.map(({ col, row }) => ({ col, row: layout.rows.length + 1 - row }));
  return { order, layout: { ...layout, rows: flipped(layout.rows, base.size.height) }, positions, ...rest };
}

function equalReadings(base: Base, pieces: readonly Piece[], arrangement: Arrangement, known: Known): Reading[] {
  const { given, highest } = arrangement;
  const sizes = pieces.flatMap(({ size }) => size ?? []);
  const [usual] = majority(sizes, sizeKey);
  const grid = { ...highest, ...given };
  const layout = equalLayout(base.size, grid);
  const cell = windowAt(layout, { col: 1, row: 1 });
  if (
    !usual ||
    known.overlap ||
    !sizes.every((size) => withinAPixel(size, usual)) ||
    !hasShapeOf(usual, base.tile.affine, cell)
  )
    return [];
  if (known.scale && Math.abs(cell.width * known.scale - usual.width) > 1) return [];
  // A cell of 120.75 pixels is exported as 121, and that is still the scale 1.
  const scale =
    known.scale ??
    PLAIN_SCALES.find((plain) => Math.abs(cell.width * plain - usual.width) < 1) ??
    usual.width / cell.width;
  return [
    reading(base, arrangement, layout, { scale, overlap: 0, cut: 'equal', reachesEdges: sameGrid(grid, highest) }),
  ];
}

function wholePixelReadings(base: Base, pieces: readonly Piece[], arrangement: Arrangement, known: Known): Reading[] {
  const { order, cells, highest, given } = arrangement;
  const [cols, rows] = [cells.map(({ col }) => col), cells.map(({ row }) => row)];
  const widths = sizesAlong(
    cols,
    pieces.map(({ size }) => size?.width),
    highest.columns,
  );
  const heights = sizesAlong(
    rows,
    pieces.map(({ size }) => size?.height),
    highest.rows,
  );
  if (!widths || !heights) return [];

  const windows = pieces.map((piece) => evidentWindow(base, piece));
  const evident = majority(
    pieces.flatMap(({ size }, i) => (size && windows[i] ? size.width / windows[i].width : [])),
    (scale) => scale.toPrecision(6),
  ).slice(0, 1);
  const summed =
    widths.reduce((sum: number, width) => sum + (width ?? Number.NaN) - (known.overlap ?? 0), known.overlap ?? 0) /
    base.size.width;
  const chosen = [...PLAIN_SCALES, ...roundPixelScales(length(base.tile.affine.across))];
  const scales = known.scale ? [known.scale] : [...chosen, ...evident, ...(summed ? [summed] : [])];

  return scales.flatMap((scale, index) => {
    if (scales.findIndex((other) => sameScale(other, scale)) < index) return [];
    const factsAlong = (
      sizes: AxisFacts['sizes'],
      indices: number[],
      side: number,
      start: (window: Window) => number,
      parts?: number,
    ): AxisFacts => {
      const starts = sizes.map((_, at) => {
        const along = windows.flatMap((window, i) => (window && indices[i] === at + 1 ? start(window) * scale : []));
        return majority(along, Math.round)[0];
      });
      // The legacy origin shifts every piece alike.
      const shift = starts.some((each) => each && Math.abs(each - Math.round(each)) > 0.01) ? (scale - 1) / 2 : 0;
      return { sizes, starts: starts.map((each) => each && each - shift), total: Math.round(side * scale), parts };
    };
    const { width, height } = base.size;
    const across = factsAlong(widths, cols, width, ({ x }) => x, given.columns);
    const down = factsAlong(
      heights,
      rows,
      height,
      (at) => (order.fromBottom ? height - at.y - at.height : at.y),
      given.rows,
    );
    const overlaps =
      known.overlap === undefined ? unique([0, ...[across, down].flatMap(overlapsSuggested)]) : [known.overlap];
    return overlaps.flatMap((overlap) =>
      axisFits(across, overlap).flatMap((x) =>
        axisFits(down, overlap).map((y) => {
          const layout = {
            columns: scaleStrips(x.strips, width / across.total),
            rows: scaleStrips(y.strips, height / down.total),
          };
          const cut = x.padded || y.padded ? 'padded' : 'whole-pixels';
          return reading(base, arrangement, layout, {
            scale,
            overlap,
            cut,
            reachesEdges: x.reachesEdge && y.reachesEdge,
          });
        }),
      ),
    );
  });
}

export function allReadings(base: Base, pieces: readonly Piece[], orders: readonly Order[], known: Known): Reading[] {
  return orders
    .flatMap((order) => arrangements(pieces, order, known.grid))
    .flatMap((each) => [...wholePixelReadings(base, pieces, each, known), ...equalReadings(base, pieces, each, known)]);
}

export function windowOfPiece({ layout, positions }: Reading, index: number): Window {
  return windowAt(layout, positions[index] as GridPosition);
}
