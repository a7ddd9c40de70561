// Fits a list of remarks, such as doubts and notices, into whatever rows are left. No sentence is ever cut off.

import { grouped } from '../../common/text.ts';
import type { Block } from './layout.ts';
import { type Line, spaces } from './text.ts';
import { theme } from './theme.ts';

export interface Remark {
  readonly full: readonly Line[];
  /** Stands in for the full text when there is no room for that. */
  readonly short?: readonly Line[];
  /** An urgent remark has rows set aside for it, before any list or grid is drawn. */
  readonly isUrgent?: boolean;
  /** An optional remark is dropped without a word when there is no room for it. */
  readonly isOptional?: boolean;
}

/** No more than this share of the window is set aside for urgent remarks. */
const LARGEST_SHARE = 1 / 5;

function shortForm({ short, full }: Remark): readonly Line[] {
  return short ?? full;
}

function rowsOf(remarks: readonly Remark[]): number {
  return remarks.reduce((rows, remark) => rows + shortForm(remark).length, 0);
}

/** As many short forms as fit, and a last line that says how many are not shown. */
function firstFew(remarks: readonly Remark[], rows: number): Line[] {
  const shown = [...remarks];
  while (shown.length > 0 && rowsOf(shown) > rows - 1) shown.pop();
  const hidden = remarks.slice(shown.length);
  const paint = hidden.some(({ isUrgent }) => isUrgent) ? theme.doubt : theme.dim;
  const more = `Press d to read ${grouped(hidden.length)} ${shown.length > 0 ? 'more ' : ''}note${hidden.length > 1 ? 's' : ''}.`;
  return [...shown.flatMap(shortForm), [spaces(2), paint(more)]].slice(0, rows);
}

/** Every remark gets its short form first. Rows that are then left go to full forms, from the top down. */
export function fitRemarks(remarks: readonly Remark[], rows: number): Line[] {
  const needed = remarks.filter(({ isOptional }) => !isOptional);
  let spareRows = rows - rowsOf(needed);
  if (spareRows < 0) return firstFew(needed, rows);

  const forms = new Map(needed.map((remark) => [remark, shortForm(remark)]));
  const give = (remark: Remark, lines: readonly Line[]): void => {
    const moreRows = lines.length - (forms.get(remark)?.length ?? 0);
    if (moreRows > spareRows) return;
    forms.set(remark, lines);
    spareRows -= moreRows;
  };
  for (const remark of remarks) if (remark.isUrgent) give(remark, remark.full);
  for (const remark of remarks) if (remark.isOptional) give(remark, shortForm(remark));
  for (const remark of remarks) give(remark, remark.full);
  return remarks.flatMap((remark) => forms.get(remark) ?? []);
}

/** The screen must have a `d` key that shows the remarks in full. */
export function remarksBlock(remarks: readonly Remark[], windowRows: number): Block {
  const urgentRows = rowsOf(remarks.filter(({ isUrgent }) => isUrgent));
  const hasOthers = remarks.some(({ isUrgent, isOptional }) => !isUrgent && !isOptional);
  return {
    rank: 'extra',
    hasGap: true,
    leastRows: Math.min(urgentRows + (hasOthers ? 1 : 0), Math.floor(windowRows * LARGEST_SHARE)),
    draw: (rows) => fitRemarks(remarks, rows),
  };
}
