// Finds the part of a picture that has any detail. A canvas may be mostly transparent, or blank paper.

import { positionsIn } from '../../geo/layout.ts';
import { area, scaleWindow, type Window, wholeOf } from '../../geo/window.ts';
import { emptyGrey } from './grey.ts';
import type { Picture } from './picture.ts';

export interface Content {
  /** The bounding box of the detail, in the picture's pixels. */
  readonly window: Window;
  /** The fraction of the bounding box that has detail. */
  readonly share: number;
}

const THUMBNAIL_SIDE = 192;
/** The side of a cell that is tested for detail, in thumbnail pixels. */
const CELL_SIDE = 4;
/** A cell has no detail if its grey levels differ by no more than this. */
const MAX_FLAT_RANGE = 1;

/** Where a picture has detail, or undefined if it has none. */
export async function contentOf(picture: Picture): Promise<Content | undefined> {
  const whole = wholeOf(picture.size);
  const step = Math.max(1, Math.sqrt(area(whole)) / THUMBNAIL_SIDE);
  const columns = Math.max(1, Math.round(whole.width / step / CELL_SIDE));
  const rows = Math.max(1, Math.round(whole.height / step / CELL_SIDE));
  const { data, width } = await picture.draw(
    whole,
    emptyGrey({ width: columns * CELL_SIDE, height: rows * CELL_SIDE }),
    false,
  );
  const detailedCells = positionsIn({ columns, rows }).filter(({ col, row }) => {
    const first = CELL_SIDE * ((row - 1) * width + col - 1);
    const levels = Array.from(
      { length: CELL_SIDE ** 2 },
      (_, i) => data[first + Math.floor(i / CELL_SIDE) * width + (i % CELL_SIDE)]!,
    );
    return Math.max(...levels) - Math.min(...levels) > MAX_FLAT_RANGE;
  });
  if (detailedCells.length === 0) return undefined;
  const detailedColumns = detailedCells.map(({ col }) => col);
  const detailedRows = detailedCells.map(({ row }) => row);
  const x = Math.min(...detailedColumns) - 1;
  const y = Math.min(...detailedRows) - 1;
  const box = { x, y, width: Math.max(...detailedColumns) - x, height: Math.max(...detailedRows) - y };
  return {
    window: scaleWindow(box, { x: whole.width / columns, y: whole.height / rows }),
    share: detailedCells.length / area(box),
  };
}
