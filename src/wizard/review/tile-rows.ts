// The rows of a review of many tiles or pictures: those that were planned, and then those that could not be.

import { count } from '../../common/text.ts';
import type { Note, Notes } from '../../notes/notes.ts';
import { ruleOf } from '../../notes/notes.ts';
import type { TilePlan } from '../../plan/plan.ts';
import { NO_NOTES } from '../notes/note-lines.ts';
import type { State } from '../state.ts';
import type { Cell } from '../ui/table.ts';
import { currentReview, isTicked, withReview } from './review.ts';
import type { ListCursor, TickList, TickRow } from './tick-list.ts';

function failedRow(error: Note): TickRow {
  return {
    name: error.tile ?? error.files[0] ?? '',
    box: 'failed',
    notes: { ...NO_NOTES, errors: [error] },
    cells: () => [{ text: '' }, { text: error.kind === 'not-found' ? 'not found' : 'cannot be planned' }],
  };
}

/** What happens to a tile's world files, followed by the number of its doubts if it has any. */
export function withDoubtCount(change: string, { doubts, notices }: TilePlan): string {
  if (doubts.length > 0) return `${change}, ${count(doubts.length, 'doubt')}`;
  const faultyFiles = notices.filter((note) => ruleOf(note).check === 'fault').flatMap(({ files }) => files);
  return faultyFiles.length > 0 ? `${change}, ${count(faultyFiles.length, 'faulty file')}` : change;
}

/** `columns` are three: the name, a description, and the change. `cellsOf` gives the last two. */
export function tileTickList(
  columns: TickList<ListCursor>['columns'],
  cellsOf: (state: State, tile: TilePlan) => readonly Cell[],
): TickList<ListCursor> {
  return {
    columns,
    rows(state) {
      const { tiles, errors } = currentReview(state).plan;
      const planned = tiles.map(
        (tile): TickRow => ({
          name: tile.name,
          box: isTicked(state, tile) ? 'ticked' : 'unticked',
          notes: tile,
          cells: () => cellsOf(state, tile),
        }),
      );
      return [...planned, ...errors.map(failedRow)];
    },
    afterTicking(state) {
      const { source, plan } = currentReview(state);
      return withReview(state, source, plan);
    },
  };
}

/** The notes on the row that the cursor is on, and the notices on the whole plan. */
export function notesAtCursor(state: State, { cursor }: ListCursor): Notes {
  const { tiles, errors, notices } = currentReview(state).plan;
  const tile = tiles[cursor];
  const onWholePlan = notices.filter((note) => !note.tile);
  if (!tile) return { errors: errors.slice(cursor - tiles.length).slice(0, 1), doubts: [], notices: onWholePlan };
  return { errors: [], doubts: tile.doubts, notices: [...tile.notices, ...onWholePlan] };
}

/** The cursor of the page that was open before, if that was the same review and the row is still there. */
export function keptCursor(state: State, previous: ListCursor | undefined): ListCursor {
  const { tiles, errors } = currentReview(state).plan;
  return { cursor: Math.max(0, Math.min(previous?.cursor ?? 0, tiles.length + errors.length - 1)) };
}
