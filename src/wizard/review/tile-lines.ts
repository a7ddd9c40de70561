// The lines on a review of many tiles or pictures: those that were planned, then those that could not be.

import type { Note, Notes } from '../../notes/notes.ts';
import { imageRow, tileRow } from '../../report/table.ts';
import type { Scroll } from '../room.ts';
import type { State } from '../state.ts';
import type { Line, List } from './list.tsx';
import { currentReview, isTicked, reviewOf } from './review.ts';

function failedLine(error: Note): Line {
  const name = error.tile ?? error.files[0] ?? '';
  const what = error.kind === 'not-found' ? 'not found' : 'cannot be planned';
  const notes = { errors: [error], doubts: [], notices: [] };
  return { name, box: 'failed', notes, text: (width) => `${name.padEnd(width)}  ${what}` };
}

function lines(state: State): Line[] {
  const { plan, ticks } = currentReview(state);
  const rowOf = plan.kind === 'images' ? imageRow : tileRow;
  const planned = plan.tiles.map(
    (tile): Line => ({
      name: tile.name,
      box: isTicked(state, ticks, tile) ? 'in' : 'out',
      notes: tile,
      text: (width) => rowOf(tile, width),
    }),
  );
  return [...planned, ...plan.errors.map(failedLine)];
}

function tick(state: State, names: readonly string[], included: boolean): State {
  const { source, plan, ticks } = currentReview(state);
  const changed = new Map([...ticks, ...names.map((name) => [name, included] as const)]);
  return { ...state, review: reviewOf(state, source, plan, changed) };
}

export function tileList(room: (state: State) => number): List<Scroll> {
  return { lines, room, tick };
}

/** The notes on the line that the cursor is on, after those on the whole plan. */
export function notesAtCursor(state: State, { cursor }: Scroll): Notes {
  const { errors = [], doubts = [], notices = [] } = lines(state)[cursor]?.notes ?? {};
  return { errors, doubts, notices: [...currentReview(state).plan.notices.filter(({ tile }) => !tile), ...notices] };
}
