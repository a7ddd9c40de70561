// The painted (not transparent) part of a picture, as a short list of rectangles.

import { minus, type Size } from '../../geo/affine.ts';
import { intersection, type Window, wholeOf } from '../../geo/window.ts';
import { type AlphaMap, alphaOfBlock, hasVisiblePixel } from './alpha-map.ts';

const MAX_CELLS_PER_SIDE = 128;

/** A coarse grid over a picture. A cell is painted if any pixel in it is. */
class PaintGrid {
  /** The side of a cell, in pixels. It is a power of two, so cells line up with the blocks of an alpha map. */
  readonly side: number;
  private readonly columns: number;
  private readonly cells: Uint8Array;

  constructor(private readonly size: Size) {
    this.side = 2 ** Math.max(0, Math.ceil(Math.log2(Math.max(size.width, size.height) / MAX_CELLS_PER_SIDE)));
    this.columns = Math.ceil(size.width / this.side);
    this.cells = new Uint8Array(this.columns * Math.ceil(size.height / this.side));
  }

  /** Marks the cell that holds this pixel. */
  paint(x: number, y: number): void {
    this.cells[Math.floor(y / this.side) * this.columns + Math.floor(x / this.side)] = 1;
  }

  /**
   * The painted cells as rectangles in pixels. Each run of painted cells in a row starts a rectangle, which grows
   * downwards while the rows below have the same run.
   */
  rectangles(): Window[] {
    const { side, columns, cells } = this;
    const rectangles: { x: number; y: number; width: number; height: number }[] = [];
    let above = new Map<string, (typeof rectangles)[number]>();
    for (let row = 0; row * columns < cells.length; row++) {
      const current: typeof above = new Map();
      for (let column = 0; column < columns; column++) {
        const start = column;
        while (column < columns && cells[row * columns + column]) column++;
        if (column === start) continue;
        const run = `${start}-${column}`;
        const rectangle = above.get(run) ?? {
          x: start * side,
          y: row * side,
          width: (column - start) * side,
          height: 0,
        };
        if (rectangle.height === 0) rectangles.push(rectangle);
        rectangle.height += side;
        current.set(run, rectangle);
      }
      above = current;
    }
    return rectangles.map((rectangle) => intersection(rectangle, wholeOf(this.size))!);
  }
}

/**
 * The rectangles that cover every pixel with an alpha of `minAlpha` or more. They overshoot by under 1/64 of the longer
 * side.
 */
export function paintedAreaOfAlpha(map: AlphaMap, size: Size, minAlpha: number): Window[] {
  const grid = new PaintGrid(size);
  let inflated: { pattern: number; alpha: Uint8Array } | undefined;
  for (const block of map.blocks) {
    // Most blocks are opaque, and so have the same pattern as the one before.
    if (inflated?.pattern !== block.pattern) inflated = { pattern: block.pattern, alpha: alphaOfBlock(map, block) };
    const { window } = block;
    for (let y = window.y; y < window.y + window.height; y += grid.side) {
      for (let x = window.x; x < window.x + window.width; x += grid.side) {
        const cell = intersection({ x, y, width: grid.side, height: grid.side }, window)!;
        if (hasVisiblePixel(inflated.alpha, { ...cell, ...minus(cell, window) }, minAlpha)) grid.paint(x, y);
      }
    }
  }
  return grid.rectangles();
}

/** The rectangles that cover every visible pixel of a JPEG's mask, which has one bit for each pixel. */
export function paintedAreaOfMask(bits: Uint8Array, size: Size): Window[] {
  const grid = new PaintGrid(size);
  for (let y = 0; y < size.height; y++) {
    for (let x = 0; x < size.width; x++) {
      const bit = y * size.width + x;
      const restOfByte = bits[Math.floor(bit / 8)]! >> (bit % 8);
      // Skip the rest of an empty byte, or the rest of a cell that has just been marked.
      if (restOfByte === 0) x += 7 - (bit % 8);
      else if (restOfByte & 1) {
        grid.paint(x, y);
        x += grid.side - 1 - (x % grid.side);
      }
    }
  }
  return grid.rectangles();
}
