// Lists every arrangement that a layer's names and sizes allow. Each has a numbering, and a layout that the pieces fit.
import { groupBy, isDefined, majority, unique } from '../common/collections.ts';
import { LIMITS } from '../common/limits.ts';
import type { TileFacts } from '../folder/tile-facts.ts';
import { type Affine, length, type Size, sizeKey } from '../geo/affine.ts';
import { hasShapeOf, withinAPixel } from '../geo/fit.ts';
import {
  equalLayout,
  flipStrips,
  type Grid,
  type GridPosition,
  type Layout,
  sameGrid,
  scaleStrips,
  squareGrid,
  windowAt,
} from '../geo/layout.ts';
import type { PixelMatch } from '../geo/pixel-match.ts';
import { PLAIN_SCALES, roundPixelScales, sameScale } from '../geo/scale.ts';
import { type Window, windowOf } from '../geo/window.ts';
import type { Numbering } from '../names/schemes/scheme.ts';
import type { Base } from './cell.ts';
import { type AxisFacts, axisFits, suggestedOverlaps } from './strips.ts';

/** One image that covers part of a tile, with the evidence for where it lies. */
export interface Piece {
  readonly file: string;
  /** The numbers in the file name that identify its cell. */
  readonly numbers: readonly number[];
  readonly size?: Size;
  /** The geotransform from the piece's own world file or tags, if it has one. */
  readonly placed?: Affine;
  readonly pixelMatch?: PixelMatch;
}

/**
 * An arrangement: one way in which some pieces could make up their tile.
 *
 * @example `T_1_2.jpg` is 128 pixels wide, and T is 500. In one arrangement it is row 1, column 2 at ×1, where the
 * columns are 128, 128, 128 and 116 wide. In another it is column 1, row 2.
 */
export interface Arrangement {
  readonly order: Numbering;
  readonly layout: Layout;
  /** The cell of each piece, in the order of the pieces. */
  readonly positions: readonly GridPosition[];
  /** How many of the pieces' pixels span one pixel of the tile. */
  readonly scale: number;
  /** How many pixels neighbouring pieces share. */
  readonly overlap: number;
  /**
   * How the tile was cut. `equal` pieces are stretched over equal cells. The other kinds start on whole pixels, and
   * with `padded` the last piece runs past the tile's edge.
   */
  readonly cut: 'equal' | 'whole-pixels' | 'padded';
  /** True if there is a piece at the tile's right edge, and one at its bottom edge. */
  readonly reachesEdges: boolean;
}

/** The parts of a layout that the file names or the user's options state. */
export interface KnownLayout {
  readonly grid?: Grid;
  readonly scale?: number;
  readonly overlap?: number;
}

/** The cell of each piece under one numbering. Rows count from the bottom if the numbering's rows do. */
interface CellAssignment {
  readonly order: Numbering;
  readonly cells: readonly GridPosition[];
  /** The highest column and the highest row that have a piece. */
  readonly highest: Grid;
  /** The numbers of columns and rows, as far as the known grid or the numbering fixes them. */
  readonly given: Partial<Grid>;
}

/**
 * The ways to give each piece a cell under one numbering. A running number on an unknown grid gives one for each
 * possible line length. Those that put a piece outside the grid are left out.
 */
function cellAssignments(pieces: readonly Piece[], order: Numbering, grid?: Grid): CellAssignment[] {
  const { runsAcross } = order;
  const allLineLengths = (): number[] => Array.from({ length: runsAcross ? LIMITS.divisor : 1 }, (_, i) => i + 1);
  const lineLengths = runsAcross && grid ? [grid[runsAcross]] : allLineLengths();
  return lineLengths.flatMap((cellsPerLine) => {
    const cells = pieces.map(({ numbers }) => order.at(numbers, cellsPerLine));
    const { columns, rows } = grid ?? squareGrid(LIMITS.divisor);
    if (cells.some(({ col, row }) => col < 1 || row < 1 || col > columns || row > rows)) return [];
    const highest = {
      columns: Math.max(...cells.map(({ col }) => col)),
      rows: Math.max(...cells.map(({ row }) => row)),
    };
    return { order, cells, highest, given: grid ?? (runsAcross ? { [runsAcross]: cellsPerLine } : {}) };
  });
}

/** The size of each column (or row), from its pieces' sizes. Undefined if two pieces in one of them differ. */
function sizesAlong(
  indices: readonly number[],
  sizes: readonly (number | undefined)[],
  count: number,
): (number | undefined)[] | undefined {
  const sizeByIndex = Array<number | undefined>(count).fill(undefined);
  for (const [i, size] of sizes.entries()) {
    const at = (indices[i] as number) - 1;
    if (size !== undefined && (sizeByIndex[at] ?? size) !== size) return undefined;
    sizeByIndex[at] ??= size;
  }
  return sizeByIndex;
}

/** The window of the tile that an exact pixel match gives a piece, or else the one that its georeferencing gives. */
function knownWindowOf(base: Base, { size, placed, pixelMatch }: Piece): Window | undefined {
  const affine = pixelMatch && pixelMatch.near === undefined ? pixelMatch.affine : placed;
  return affine && size && windowOf(base.tile.affine, affine, size);
}

/** Makes an arrangement whose rows count from the top, flipping them if the numbering counts from the bottom. */
function buildArrangement(
  base: Base,
  { order, cells }: CellAssignment,
  layout: Layout,
  rest: Omit<Arrangement, 'order' | 'layout' | 'positions'>,
): Arrangement {
  if (!order.rowsFromBottom) return { order, layout, positions: cells, ...rest };
  const positions = cells.map(({ col, row }) => ({ col, row: layout.rows.length + 1 - row }));
  return { order, layout: { ...layout, rows: flipStrips(layout.rows, base.size.height) }, positions, ...rest };
}

/** The arrangement that stretches each piece over one cell of an equal grid. Empty if the sizes do not allow it. */
function equalCellArrangements(
  base: Base,
  pieces: readonly Piece[],
  assignment: CellAssignment,
  known: KnownLayout,
): Arrangement[] {
  const { given, highest } = assignment;
  const sizes = pieces.map(({ size }) => size).filter(isDefined);
  const [commonestSize] = majority(sizes, sizeKey);
  const grid = { ...highest, ...given };
  const layout = equalLayout(base.size, grid);
  const cell = windowAt(layout, { col: 1, row: 1 });
  if (
    !commonestSize ||
    known.overlap ||
    !sizes.every((size) => withinAPixel(size, commonestSize)) ||
    !hasShapeOf(commonestSize, base.tile.affine, cell)
  )
    return [];
  if (known.scale && Math.abs(cell.width * known.scale - commonestSize.width) > 1) return [];
  // A cell of 120.75 pixels is exported as 121, and that is still the scale 1.
  const scale =
    known.scale ??
    PLAIN_SCALES.find((plain) => Math.abs(cell.width * plain - commonestSize.width) < 1) ??
    commonestSize.width / cell.width;
  return [
    buildArrangement(base, assignment, layout, {
      scale,
      overlap: 0,
      cut: 'equal',
      reachesEdges: sameGrid(grid, highest),
    }),
  ];
}

/** What is known along one axis before a scale is assumed. `starts` and `side` are in tile pixels. */
interface UnscaledAxisFacts extends Omit<AxisFacts, 'total'> {
  readonly side: number;
}

/**
 * The size and the commonest known start of each column (or row), from one index, size and start for each piece.
 * Undefined if two pieces in one column differ in size.
 */
function measureAxis(
  indices: readonly number[],
  sizes: readonly (number | undefined)[],
  starts: readonly (number | undefined)[],
  count: number,
): Pick<UnscaledAxisFacts, 'sizes' | 'starts'> | undefined {
  const sizeByIndex = sizesAlong(indices, sizes, count);
  if (!sizeByIndex) return undefined;
  const knownStarts = starts
    .map((start, i) => (start === undefined ? undefined : { start, index: indices[i] }))
    .filter(isDefined);
  const startsByIndex = groupBy(knownStarts, ({ index }) => index);
  const commonestStart = (index: number): number | undefined =>
    majority(startsByIndex.get(index) ?? [], ({ start }) => start.toFixed(2))[0]?.start;
  return { sizes: sizeByIndex, starts: sizeByIndex.map((_, i) => commonestStart(i + 1)) };
}

/**
 * Converts an axis from tile pixels to the pieces' pixels. Undefined if the pieces are too small to cover the tile
 * at this scale, even allowing for overlap or padding.
 *
 * @example A tile of 500 at ×2 is 1,000 in all, which four parts of at most 128 cannot fill.
 */
function atScale({ sizes, starts, side, parts }: UnscaledAxisFacts, scale: number): AxisFacts | undefined {
  const total = Math.round(side * scale);
  const largest = sizes.reduce((most: number, size) => Math.max(most, size ?? 0), 0);
  const hasOnlyLastPiece = sizes.findIndex(Boolean) === sizes.length - 1;
  if (parts && !hasOnlyLastPiece && total > parts * (largest + 1)) return undefined;
  const scaled = starts.map((start) => start && start * scale);
  // If the starts are not whole pixels, assume the legacy origin, which shifts every piece by the same amount.
  const shift = scaled.some((start) => start && Math.abs(start - Math.round(start)) > 0.01) ? (scale - 1) / 2 : 0;
  return { sizes, starts: scaled.map((start) => start && start - shift), total, parts };
}

/**
 * The arrangements in which the tile was scaled and then cut on whole pixels. Each likely scale is tried, and so is
 * the scale at which the columns' widths add up to the tile.
 */
function wholePixelArrangements(
  base: Base,
  pieces: readonly Piece[],
  windows: readonly (Window | undefined)[],
  assignment: CellAssignment,
  known: KnownLayout,
  likelyScales: readonly number[],
): Arrangement[] {
  const { order, cells, highest, given } = assignment;
  const { width, height } = base.size;
  const top = (at: Window): number => (order.rowsFromBottom ? height - at.y - at.height : at.y);
  const columns = measureAxis(
    cells.map(({ col }) => col),
    pieces.map(({ size }) => size?.width),
    windows.map((at) => at?.x),
    highest.columns,
  );
  const rows =
    columns &&
    measureAxis(
      cells.map(({ row }) => row),
      pieces.map(({ size }) => size?.height),
      windows.map((at) => at && top(at)),
      highest.rows,
    );
  if (!columns || !rows) return [];
  const knownOverlap = known.overlap ?? 0;
  const scaleFromWidths =
    columns.sizes.reduce((sum: number, size) => sum + (size ?? Number.NaN) - knownOverlap, knownOverlap) / width;
  const isExtraScale =
    scaleFromWidths > 0 && !known.scale && !likelyScales.some((scale) => sameScale(scale, scaleFromWidths));

  return (isExtraScale ? [...likelyScales, scaleFromWidths] : likelyScales).flatMap((scale) => {
    const across = atScale({ sizes: columns.sizes, starts: columns.starts, side: width, parts: given.columns }, scale);
    const down = across && atScale({ sizes: rows.sizes, starts: rows.starts, side: height, parts: given.rows }, scale);
    if (!across || !down) return [];
    const overlaps =
      known.overlap === undefined ? unique([0, ...[across, down].flatMap(suggestedOverlaps)]) : [known.overlap];
    return overlaps.flatMap((overlap) =>
      axisFits(across, overlap).flatMap((x) =>
        axisFits({ ...down, numberedFromEnd: order.rowsFromBottom }, overlap).map((y) => {
          const layout = {
            columns: scaleStrips(x.strips, width / across.total),
            rows: scaleStrips(y.strips, height / down.total),
          };
          const cut = x.padded || y.padded ? 'padded' : 'whole-pixels';
          return buildArrangement(base, assignment, layout, {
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

/** The commonest scale among the pieces that have a known position, or undefined if none has one. */
export function scaleFromPositions(base: Base, pieces: readonly Piece[]): number | undefined {
  const scales = pieces
    .map((piece) => {
      const window = knownWindowOf(base, piece);
      return piece.size && window && piece.size.width / window.width;
    })
    .filter(isDefined);
  const [scale] = majority(scales, (each) => each.toPrecision(6));
  return scale && (PLAIN_SCALES.find((plain) => sameScale(scale, plain)) ?? scale);
}

/** The scales that people usually export a tile at: plain factors, and those that give a round pixel size. */
export function commonScales({ tile }: TileFacts): number[] {
  return [...PLAIN_SCALES, ...roundPixelScales(length(tile.affine.across))];
}

/**
 * Every arrangement that fits the pieces' names and sizes, at the given scales or the one that their positions show.
 */
export function possibleArrangements(
  base: Base,
  pieces: readonly Piece[],
  orders: readonly Numbering[],
  known: KnownLayout,
  scales = commonScales(base),
): Arrangement[] {
  const windows = pieces.map((piece) => knownWindowOf(base, piece));
  const observedScale = scaleFromPositions(base, pieces);
  const withObserved =
    observedScale && !scales.some((scale) => sameScale(scale, observedScale)) ? [...scales, observedScale] : scales;
  const likelyScales = known.scale ? [known.scale] : withObserved;
  // An unlikely numbering is tried only if some piece has a position that could confirm it.
  const possibleOrders = pieces.some(({ pixelMatch, placed }) => pixelMatch ?? placed)
    ? orders
    : orders.filter(({ unlikely }) => !unlikely);
  return possibleOrders
    .flatMap((order) => cellAssignments(pieces, order, known.grid))
    .flatMap((assignment) => [
      ...wholePixelArrangements(base, pieces, windows, assignment, known, likelyScales),
      ...equalCellArrangements(base, pieces, assignment, known),
    ]);
}

/** The window of the tile that an arrangement gives to the piece at this index. */
export function windowOfPiece({ layout, positions }: Arrangement, index: number): Window {
  return windowAt(layout, positions[index] as GridPosition);
}
