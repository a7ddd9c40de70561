// The cells of a cut, and how many pixels each one gets.
import { InputError } from '../../common/errors.ts';
import { LIMITS } from '../../common/limits.ts';
import type { Size } from '../../geo/affine.ts';
import {
  equalLayout,
  fixedStrips,
  type Grid,
  type GridPosition,
  type Layout,
  scaleStrips,
  windowAt,
} from '../../geo/layout.ts';
import { dimensions, measure } from '../../geo/measure.ts';
import { sizeInMapUnits } from '../../geo/window.ts';
import type { Base } from '../../identify/cell.ts';
import type { Note } from '../../notes/notes.ts';

export interface CutLayout {
  /** The cells, in the base tile's pixels. */
  readonly layout: Layout;
  /** The size of the image that is made for a cell. */
  pixelsAt(at: GridPosition): Size;
  readonly notes: readonly Note[];
}

/** Cells of equal size, with a notice if their images had to be rounded to whole pixels. */
function equalCells(base: Base, grid: Grid, total: Size): CutLayout {
  const ideal = { width: total.width / grid.columns, height: total.height / grid.rows };
  const pixels = { width: Math.round(ideal.width), height: Math.round(ideal.height) };
  const mapSize = sizeInMapUnits(base.tile.affine, base.size);
  const sizes = [mapSize.width / grid.columns / pixels.width, mapSize.height / grid.rows / pixels.height].map((side) =>
    measure(side, base.crs?.unit),
  );
  const message = `A cell is ${dimensions(ideal)} pixels, rounded to ${dimensions(pixels)}: the true pixel size is ${sizes.join(' by ')}.`;
  const rounded = Math.abs(ideal.width - pixels.width) + Math.abs(ideal.height - pixels.height) > 1e-6;
  return {
    layout: equalLayout(base.size, grid),
    pixelsAt: () => pixels,
    notes: rounded ? [{ kind: 'rounded', message, files: [] }] : [],
  };
}

/** Cells as gdal_retile makes them: pieces of one size on whole pixels, with a smaller last column and row. */
function fixedCells(base: Base, piece: Size, overlap: number, { width, height }: Size): CutLayout {
  if (2 * overlap > Math.min(piece.width, piece.height)) {
    throw new InputError(
      `Pieces of ${dimensions(piece)} pixels cannot share ${overlap} pixels with their neighbours. The overlap is at most half of a piece.`,
    );
  }
  const columns = (width - overlap) / (piece.width - overlap);
  const rows = (height - overlap) / (piece.height - overlap);
  if (Math.max(columns, rows) > LIMITS.divisor) {
    throw new InputError(
      `Pieces of ${dimensions(piece)} pixels would make over ${LIMITS.divisor} columns or rows of ${base.tile.name}.`,
      { to: 'larger-pieces' },
    );
  }
  const inPixels = {
    columns: fixedStrips(width, piece.width, overlap),
    rows: fixedStrips(height, piece.height, overlap),
  };
  return {
    layout: {
      columns: scaleStrips(inPixels.columns, base.size.width / width),
      rows: scaleStrips(inPixels.rows, base.size.height / height),
    },
    pixelsAt(at) {
      const window = windowAt(inPixels, at);
      return { width: window.width, height: window.height };
    },
    notes: [],
  };
}

/**
 * The cells of a cut: pieces of `size` pixels if that is given, or else `grid`. `total` is the size in pixels of the
 * whole tile once it has been scaled.
 */
export function cutLayout(base: Base, total: Size, grid: Grid, size: Size | undefined, overlap = 0): CutLayout {
  const whole = { width: Math.max(1, Math.round(total.width)), height: Math.max(1, Math.round(total.height)) };
  if (size) return fixedCells(base, size, overlap, whole);
  const divides = whole.width % grid.columns === 0 && whole.height % grid.rows === 0;
  if (overlap === 0 && (divides || grid.columns === grid.rows)) return equalCells(base, grid, total);
  // Overlapping pieces, and a non-square grid that does not divide the tile evenly, are cut on whole pixels.
  const side = (length: number, parts: number): number => Math.ceil((length + (parts - 1) * overlap) / parts);
  return fixedCells(
    base,
    { width: side(whole.width, grid.columns), height: side(whole.height, grid.rows) },
    overlap,
    whole,
  );
}
