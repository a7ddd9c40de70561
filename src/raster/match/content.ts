// The part of a picture that shows anything. A canvas may be mostly clear, or blank paper.

import { positionsIn } from '../../geo/layout.ts';
import { area, scaleWindow, type Window, wholeOf } from '../../geo/window.ts';
import { emptyGrey } from './grey.ts';
import type { Picture } from './picture.ts';

export interface Content {
  /** The box around it, in the picture's pixels. */
  readonly window: Window;
  /** How much of that box it fills. */
  readonly share: number;
}

const SIDE = 192;
/** In the thumbnail's pixels. */
const CELL = 4;
/** In grey levels: a cell that varies by no more is flat. */
const FLAT = 1;

/** Nothing for a picture that is flat all over. */
export async function contentOf(picture: Picture): Promise<Content | undefined> {
  const whole = wholeOf(picture.size);
  const step = Math.max(1, Math.sqrt(area(whole)) / SIDE);
  const [columns, rows] = [whole.width, whole.height].map((side) => Math.max(1, Math.round(side / step / CELL))) as [
    number,
    number,
  ];
  const { data, width } = await picture.draw(whole, emptyGrey({ width: columns * CELL, height: rows * CELL }), false);
  const busy = positionsIn({ columns, rows }).filter(({ col, row }) => {
    const first = CELL * ((row - 1) * width + col - 1);
    const levels = Array.from(
      { length: CELL ** 2 },
      (_, i) => data[first + Math.floor(i / CELL) * width + (i % CELL)]!,
    );
    return Math.max(...levels) - Math.min(...levels) > FLAT;
  });
  if (busy.length === 0) return undefined;
  const [cols, lines] = [busy.map(({ col }) => col), busy.map(({ row }) => row)];
  const [x, y] = [Math.min(...cols) - 1, Math.min(...lines) - 1];
  const box = { x, y, width: Math.max(...cols) - x, height: Math.max(...lines) - y };
  return {
    window: scaleWindow(box, { x: whole.width / columns, y: whole.height / rows }),
    share: busy.length / area(box),
  };
}
