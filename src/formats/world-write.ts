import { type Affine, determinant, length, type Size } from '../geo/affine.ts';
import { shortest } from '../geo/decimal.ts';

/** The text of a world file's six lines, in the order A, D, B, E, C, F. */
export type WorldLines = readonly [string, string, string, string, string, string];

const MAX_SHIFT_PIXELS = 1e-6;

/** The six lines, each as short as it can be while no part of an image of `size` moves by a millionth of a pixel. */
export function worldLines(affine: Affine, size: Size): WorldLines {
  const { corner, across, down } = affine;
  const narrowest = Math.abs(determinant(affine)) / Math.hypot(length(across), length(down));
  // Three roundings add up on each of two axes.
  const share = (MAX_SHIFT_PIXELS * narrowest) / (3 * Math.SQRT2);
  const perColumn = share / Math.max(1, size.width);
  const perRow = share / Math.max(1, size.height);
  return [
    shortest(across.x, perColumn),
    shortest(across.y, perColumn),
    shortest(down.x, perRow),
    shortest(down.y, perRow),
    shortest(corner.x + (across.x + down.x) / 2, share),
    shortest(corner.y + (across.y + down.y) / 2, share),
  ];
}

export function worldText(lines: WorldLines): string {
  return `${lines.join('\n')}\n`;
}
