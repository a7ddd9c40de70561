// Shares the window's rows among the blocks of a screen, by how much each block matters.

import type { ReactElement } from 'react';
import type { Line } from './text.ts';

/** A text field or a menu, and how many rows it takes. */
export interface Widget {
  readonly element: ReactElement;
  readonly length: number;
}

export type Content = readonly Line[] | Widget;

/** Blocks are given their rows in this order. A `list` scrolls, so it takes all that the first two leave. */
const RANKS = ['essential', 'important', 'list', 'extra'] as const;

export interface Block {
  readonly rank: (typeof RANKS)[number];
  /** The rows that are set aside for the block before any other block is drawn. */
  readonly leastRows?: number;
  /** Whether a blank line goes above the block, if there is room for one. */
  readonly hasGap?: boolean;
  /** Draws the block in at most `rows` rows. */
  draw(rows: number): Content;
}

/** In a window with fewer rows than this, a long list takes the blank lines between the blocks too. */
const ROWS_FOR_GAPS = 20;

/** A block that is always shown. */
export function essential(lines: readonly Line[]): Block {
  return { rank: 'essential', leastRows: lines.length, draw: () => lines };
}

/** A block that is shown whole, in the first of its forms that fits, or not at all. */
function wholeOrNothing(rank: Block['rank'], forms: readonly (readonly Line[])[]): Block {
  return { rank, draw: (rows) => forms.find((lines) => lines.length <= rows) ?? [] };
}

/** A block that is dropped only when the essential ones leave no room. Give its forms from the largest down. */
export function important(...forms: (readonly Line[])[]): Block {
  return wholeOrNothing('important', forms);
}

/** A decoration, which is shown only in rows that nothing else needs. Give its forms from the largest down. */
export function extra(...forms: (readonly Line[])[]): Block {
  return wholeOrNothing('extra', forms);
}

export function withGap(block: Block): Block {
  return { ...block, hasGap: true };
}

function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

/** The contents of the blocks, from the top of the window down, with their blank lines. */
export function layOut(blocks: readonly Block[], windowRows: number): Content[] {
  const drawn = new Map<Block, Content>();
  const gaps = new Set<Block>();
  const freeRows = (): number =>
    windowRows - gaps.size - sum(blocks.map((block) => drawn.get(block)?.length ?? block.leastRows ?? 0));
  const isShown = (block: Block): boolean => (drawn.get(block)?.length ?? block.leastRows ?? 0) > 0;
  const addGaps = (): void => {
    // The gaps nearest the keys at the bottom come first.
    for (const block of blocks.toReversed()) if (block.hasGap && isShown(block) && freeRows() > 0) gaps.add(block);
  };

  for (const rank of RANKS) {
    if (rank === 'extra' || (rank === 'list' && windowRows >= ROWS_FOR_GAPS)) addGaps();
    for (const block of blocks.filter((each) => each.rank === rank)) {
      const ownGap = rank === 'extra' && block.hasGap && !gaps.has(block) && freeRows() > 0 ? 1 : 0;
      drawn.set(block, block.draw(Math.max(0, freeRows() + (block.leastRows ?? 0) - ownGap)));
      if (ownGap > 0 && isShown(block)) gaps.add(block);
    }
  }
  const blankLine: Line = [];
  return blocks.flatMap((block) => [gaps.has(block) ? [blankLine] : [], drawn.get(block) ?? []]);
}
