// Finds the windows that overlap, among many.

import { area, intersection, type Window } from './window.ts';

export interface Overlap<T> {
  /** The item that comes first in the list. */
  readonly first: T;
  readonly second: T;
  readonly sharedArea: number;
}

/** Every pair of items whose windows overlap. It sweeps from left to right, so that most pairs are never compared. */
export function overlapsAmong<T extends { readonly window: Window }>(items: readonly T[]): Overlap<T>[] {
  const fromLeft = items.map((item, index) => ({ item, index })).sort((a, b) => a.item.window.x - b.item.window.x);
  const overlaps: Overlap<T>[] = [];
  for (const [position, left] of fromLeft.entries()) {
    const { window } = left.item;
    for (let next = position + 1; next < fromLeft.length; next++) {
      const right = fromLeft[next];
      if (!right || right.item.window.x >= window.x + window.width) break;
      const sharedArea = area(intersection(window, right.item.window));
      if (sharedArea === 0) continue;
      const [first, second] = left.index < right.index ? [left.item, right.item] : [right.item, left.item];
      overlaps.push({ first, second, sharedArea });
    }
  }
  return overlaps;
}
