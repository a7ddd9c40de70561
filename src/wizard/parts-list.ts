// The list on a review of many tiles or images: those that were planned, then those that could not be.
import type { Notes } from '../notes/notes.ts';
import type { Plan } from '../plan/plan.ts';
import { imageRow, nameWidth, tileRow } from '../report/table.ts';
import { SCROLL_KEYS } from './bindings.ts';
import { highlighted, type Row } from './parts.tsx';
import { currentReview, isTicked, reviewOf } from './review.ts';
import { firstShown, moveTo, type Scroll, stride } from './room.ts';
import { type Binding, type State, update } from './state.ts';

export function partRows(state: State, scroll: Scroll, room: number): Row[] {
  const { plan, ticks } = currentReview(state);
  const { tiles, errors } = plan;
  const total = tiles.length + errors.length;
  const top = firstShown(scroll, total, room);
  const width = Math.max(
    nameWidth(tiles.slice(top, top + room)),
    ...errors.slice(0, room).map(({ tile, files }) => (tile ?? files[0] ?? '').length),
  );
  return Array.from({ length: Math.min(room, total - top) }, (_, i): Row => {
    const here = top + i === scroll.cursor;
    const tile = tiles[top + i];
    const mark = here ? '>' : ' ';
    if (!tile) {
      const error = errors[top + i - tiles.length];
      return {
        text: `${mark} [!] ${(error?.tile ?? error?.files[0])?.padEnd(width)}  ${error?.kind === 'not-found' ? 'not found' : 'cannot be planned'}`,
        ...highlighted(here),
        color: 'red',
      };
    }
    const text = `${mark} [${isTicked(state, ticks, tile) ? 'x' : ' '}] ${(plan.view === 'images' ? imageRow : tileRow)(tile, width)}`;
    return { text, ...highlighted(here), ...(tile.doubts.length > 0 && { color: 'magenta' }) };
  });
}

export function partKeys(roomFor: (state: State) => number): Binding<Scroll>[] {
  return [
    {
      keys: SCROLL_KEYS,
      label: '↑↓',
      hint: () => 'move',
      help: 'move; so do PgUp, PgDn, Home and End.',
      run(state, data, key) {
        const { tiles, errors } = currentReview(state).plan;
        const room = roomFor(state);
        return update(state, data, moveTo(data, data.cursor + stride(key, room), tiles.length + errors.length, room));
      },
    },
    {
      keys: [' '],
      label: 'Space',
      hint: () => 'in/out',
      help: 'leaves one out, or takes it in.',
      run(state, { cursor }) {
        const { source, plan, ticks } = currentReview(state);
        const tile = plan.tiles[cursor];
        if (!tile) return state;
        const changed = new Map(ticks).set(tile.name, !isTicked(state, ticks, tile));
        return { ...state, review: reviewOf(state, source, plan, changed) };
      },
    },
    {
      keys: ['*'],
      label: '*',
      when: (state) => currentReview(state).chosen.tiles.length < currentReview(state).plan.tiles.length,
      hint: () => 'all in',
      help: 'takes them all in, doubts and all.',
      run(state) {
        const { source, plan } = currentReview(state);
        return { ...state, review: reviewOf(state, source, plan, new Map(plan.tiles.map(({ name }) => [name, true]))) };
      },
    },
  ];
}

/** The notes on the row that the cursor is on. */
export function notesAtCursor({ tiles, errors, notices }: Plan, { cursor }: Scroll): Notes {
  const current = tiles[cursor];
  return {
    errors: current ? [] : errors.slice(cursor - tiles.length).slice(0, 1),
    doubts: current?.doubts ?? [],
    notices: [...notices.filter(({ tile }) => !tile), ...(current?.notices ?? [])],
  };
}
